// The request for the values on a drawing's wires.
#include "runtime/servers/control/wires.hpp"

#include "runtime/servers/control/listing.hpp"
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

#include <algorithm>
#include <bit>

namespace stc::rt {
namespace {

constexpr uint32_t mostTaps = 1'000'000;

uint32_t tapNumberIn(const std::string& text, uint32_t highest) {
  const std::optional<uint32_t> number = parseNumber<uint32_t>(text);
  if (!number || *number > highest) {
    throw Error(concat(quoted(text), " is no number from 0 to ", highest));
  }
  return *number;
}

std::string textOfTap(const TapValue& value) {
  Type type = program.types[value.type];
  if (type.kind == Kind::String || type.kind == Kind::WideString) {
    type.size = value.bytes.size();
  }
  return formatValue(type, value.bytes.data()) + (value.isCut ? "…" : "");
}

} // namespace

WireRequest::WireRequest(std::span<const std::string> arguments) : pou(arguments[0]) {
  if (pou.size() > TapSlot::longestName) {
    throw Error(concat("the name of a watched POU has at most ", TapSlot::longestName, " bytes"));
  }
  instance = arguments[1] == "-" ? 0 : stateStart + findVariable(arguments[1]).offset;
  highest = tapNumberIn(arguments[2], mostTaps);
  for (const std::string& number : arguments.subspan(3)) {
    numbers.push_back(tapNumberIn(number, highest));
  }
  values.resize(numbers.size());
}

const TapSlot::Room* WireRequest::newRoom() const {
  const std::size_t size = std::bit_ceil(highest + 1);
  return new TapSlot::Room(new std::array<TapValue, 2>[size], size);
}

void WireRequest::read(const TapSlot& slot, uint32_t run, int64_t time) {
  if (!fitsInto(slot) || !slot.ranAt) {
    return;
  }
  age = time - *slot.ranAt;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    if (const TapValue& value = (*slot.room)[numbers[index]][run % 2]; value.run == run) {
      values[index] = value;
    }
  }
}

std::vector<protocol::Fields> WireRequest::rows() const {
  std::vector<protocol::Fields> all{{age ? concat(*age) : ""}};
  for (const std::optional<TapValue>& value : values) {
    const std::string kind(value ? kindName(program.types[value->type]) : "");
    all.push_back({kind, value ? textOfTap(*value) : ""});
  }
  return all;
}

void Requests::wires(Client& client, Arguments arguments) {
  WireRequest request(arguments);
  TapSlot* slot = nullptr;
  bool fits = false;
  execute([&] {
    const Scheduler& scheduler = controller_->scheduler();
    slot = &watchTaps(request.pou, request.instance, scheduler.programTime());
    fits = request.fitsInto(*slot);
    request.read(*slot, scheduler.isScanning() ? slot->run - 1 : slot->run, scheduler.programTime());
  });
  if (!fits) {
    // The main thread must not allocate.
    execute([slot, room = request.newRoom()] {
      slot->room = room;
      slot->ranAt.reset();
    });
  }
  client.addRows(request.rows());
}

} // namespace stc::rt
