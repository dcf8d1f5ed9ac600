// The request for the values on a drawing's wires.
#include "runtime/realtime/tap_slots.hpp"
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

/// It is never freed. Sizes double, so all of a slot's rooms take less than twice its largest.
const TapSlot::Room* newRoom(uint32_t highestTap) {
  const std::size_t size = std::bit_ceil(highestTap + 1);
  return new TapSlot::Room(new std::array<TapValue, 2>[size], size);
}

std::string textOfTap(const TapValue& value) {
  Type type = program.types[value.type];
  if (type.kind == Kind::String || type.kind == Kind::WideString) {
    type.size = value.bytes.size();
  }
  return formatValue(type, value.bytes.data()) + (value.isCut ? "…" : "");
}

} // namespace

void Requests::wires(Client& client, Arguments arguments) {
  const std::string& pou = arguments[0];
  if (pou.size() > TapSlot::longestName) {
    throw Error(concat("the name of a watched POU has at most ", TapSlot::longestName, " bytes"));
  }
  const Address instance = arguments[1] == "-" ? 0 : stateStart + findVariable(arguments[1]).offset;
  const uint32_t highest = tapNumberIn(arguments[2], mostTaps);
  std::vector<uint32_t> numbers;
  for (const std::string& number : arguments.subspan(3)) {
    numbers.push_back(tapNumberIn(number, highest));
  }

  std::vector<std::optional<TapValue>> values(numbers.size());
  std::optional<int64_t> age;
  TapSlot* slot = nullptr;
  bool fits = false;
  execute([&] {
    const Scheduler& scheduler = controller_->scheduler();
    slot = &watchTaps(pou, instance, scheduler.programTime());
    fits = slot->room != nullptr && slot->room->size() > highest;
    if (!fits || !slot->ranAt) {
      return;
    }
    age = scheduler.programTime() - *slot->ranAt;
    const uint32_t run = scheduler.isScanning() ? slot->run - 1 : slot->run;
    for (std::size_t index = 0; index < numbers.size(); ++index) {
      if (const TapValue& value = (*slot->room)[numbers[index]][run % 2]; value.run == run) {
        values[index] = value;
      }
    }
  });
  if (!fits) {
    // The main thread must not allocate.
    execute([slot, room = newRoom(highest)] {
      slot->room = room;
      slot->ranAt.reset();
    });
  }

  client.output += protocol::encode({"=", age ? concat(*age) : ""});
  for (const std::optional<TapValue>& value : values) {
    const std::string kind(value ? kindName(program.types[value->type]) : "");
    client.output += protocol::encode({"=", kind, value ? textOfTap(*value) : ""});
  }
}

} // namespace stc::rt
