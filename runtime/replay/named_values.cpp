#include "runtime/replay/named_values.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/state/value.hpp"
#include "stc/memory.hpp"

#include <cstring>

namespace stc::rt {
namespace {

bool pointsIntoStack(const Variable& variable, const unsigned char* bytes) {
  constexpr Address deepestStack = 64 << 20;
  Address address = 0;
  if (variable.type->kind == Kind::Pointer ||
      (variable.type->kind == Kind::Unsigned && variable.size() == 4)) {
    std::memcpy(&address, bytes, sizeof address);
  }
  return stackStart - address < deepestStack;
}

} // namespace

const std::vector<Variable>& allValues() {
  static const std::vector<Variable> all = [] {
    std::vector<Variable> values;
    for (const Variable& root : rootVariables()) {
      walk(root, [&](const Variable& part) {
        if (!part.isAggregate()) {
          values.push_back(part);
        }
        return Visit::Enter;
      });
    }
    std::ranges::stable_sort(values, {}, &Variable::offset);
    return values;
  }();
  return all;
}

std::vector<const Variable*> valuesOverlapping(const Slot& slot) {
  const std::vector<Variable>& values = allValues();
  static const uint32_t largest = values.empty() ? 0 : std::ranges::max(values, {}, &Variable::size).size();
  std::vector<const Variable*> found;
  for (auto value = std::ranges::lower_bound(values, slot.offset - std::min(slot.offset, largest), {},
                                             &Variable::offset);
       value != values.end() && value->offset < slot.offset + slot.size(); ++value) {
    if (value->overlaps(slot)) {
      found.push_back(&*value);
    }
  }
  return found;
}

uint32_t endOfVariables() {
  uint32_t end = 0;
  for (const Variable& root : rootVariables()) {
    end = std::max(end, root.offset + root.size());
  }
  return end;
}

std::string firstDifferenceFrom(const unsigned char* recorded) {
  if (std::memcmp(program.state, recorded, program.stateSize) == 0) {
    return "";
  }
  // Another C++ compiler may leave other bytes in padding and after a string's end, and may place local
  // variables elsewhere. None of that is a value.
  for (const Variable& variable : allValues()) {
    const unsigned char* other = recorded + variable.offset;
    if (variable.isSameValue(variable.address(), other) ||
        (pointsIntoStack(variable, variable.address()) && pointsIntoStack(variable, other))) {
      continue;
    }
    const std::string present = formatValue(variable);
    const std::string wanted = formatValue(variable, other);
    if (present != wanted || variable.type->kind == Kind::Pointer) {
      return concat(quoted(variable.name), " is ", quoted(present), ", and was ", quoted(wanted));
    }
  }
  const uint32_t end = endOfVariables();
  const bool restAgrees = std::memcmp(program.state + end, recorded + end, program.stateSize - end) == 0;
  return restAgrees ? "" : "the memory that __NEW gave differs";
}

} // namespace stc::rt
