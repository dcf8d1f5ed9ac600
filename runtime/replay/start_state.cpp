#include "runtime/replay/start_state.hpp"

#include "runtime/os/error.hpp"
#include "runtime/replay/named_values.hpp"
#include "runtime/replay/recorded_calls.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/carry_over.hpp"
#include "runtime/state/retain/format.hpp"
#include "runtime/state/saved_charts.hpp"
#include "stc/memory.hpp"
#include "stc/protocol.hpp"

#include <cstring>

namespace stc::rt {
namespace {

// A start state is this line, and then lines that start with the words below.
constexpr std::string_view startMark = "stc start state 1";
/// A retain store.
constexpr std::string_view valuesWord = "values";
/// A pointer's name, the outermost and the innermost variable at its target, and how far into that it points.
constexpr std::string_view pointerWord = "pointer";
/// The layout's hash, and the bytes after the variables. Pointers into them follow as raw bytes.
constexpr std::string_view arenaWord = "arena";

/// Single values and arrays of them, as `carryOver` takes them.
std::vector<Variable> carriedVariables() {
  std::vector<Variable> variables;
  for (const Variable& root : rootVariables()) {
    walk(root, [&](const Variable& variable) {
      const Slot first = ValueRow(variable).first;
      if (first.isAggregate()) {
        return Visit::Enter;
      }
      if (first.type->kind != Kind::Pointer && (variable.flags & flag::constant) == 0) {
        variables.push_back(variable);
      }
      return Visit::Skip;
    });
  }
  return variables;
}

Bytes initialState() {
  Bytes other(program.state, program.state + program.stateSize);
  initialiseAlone();
  std::swap_ranges(other.begin(), other.end(), program.state);
  return other;
}

std::string savedValues(const Bytes& initial) {
  const auto hasChanged = [&](const Variable& variable) {
    return !variable.isSameValue(variable.address(), &initial[variable.offset]);
  };
  // An SFC is carried over whole, or it could not tell that it has been edited.
  const auto isOfChart = [](const Variable& variable) {
    return SavedCharts::isChartState(variable.name) || variable.name.ends_with(".X");
  };
  std::vector<Variable> variables = carriedVariables();
  const bool chartsHaveRun = std::ranges::any_of(
      variables, [&](const Variable& variable) { return isOfChart(variable) && hasChanged(variable); });
  std::erase_if(variables, [&](const Variable& variable) {
    return !hasChanged(variable) && !(chartsHaveRun && isOfChart(variable));
  });
  if (variables.empty()) {
    return "";
  }
  const Selection selection(std::move(variables));
  Bytes copy(selection.size());
  selection.capture(copy.data());
  return protocol::encode({std::string(valuesWord), encodeStore(selection, copy.data(), 0)});
}

Address addressIn(const Slot& pointer) {
  Address address = 0;
  std::memcpy(&address, pointer.address(), sizeof address);
  return address;
}

std::string savedPointer(const Variable& pointer) {
  const uint32_t offset = addressIn(pointer) - stateStart;
  std::string outermost;
  Variable innermost;
  for (const Variable& root : rootVariables()) {
    walk(root, [&](const Variable& part) {
      if (offset - part.offset >= part.size()) {
        return Visit::Skip;
      }
      if (variableAtPath(part.name)) {
        outermost = outermost.empty() && part.offset == offset ? part.name : outermost;
        innermost = part;
      }
      return Visit::Enter;
    });
    if (innermost.type != nullptr) {
      break;
    }
  }
  const uint32_t rest = innermost.type == nullptr ? addressIn(pointer) : offset - innermost.offset;
  return protocol::encode({std::string(pointerWord), pointer.name, outermost, innermost.name, concat(rest)});
}

/// Returns what is lost, if anything.
std::string loadPointer(const protocol::Fields& line, bool hasArena) {
  const std::optional<Variable> pointer = variableAtPath(line[1]);
  if (!pointer || pointer->type->kind != Kind::Pointer) {
    return "";
  }
  const std::optional<Variable> outermost = line[2].empty() ? std::nullopt : variableAtPath(line[2]);
  const std::optional<Variable> innermost = line[3].empty() ? std::nullopt : variableAtPath(line[3]);
  Address address = parseNumber<Address>(line[4]).value_or(0);
  // A pointer does not say whether it means a structure or its first member, so they must still coincide.
  const bool isFound = line[3].empty() ? hasArena || !isArenaAddress(address)
                                       : innermost && (!outermost || outermost->offset == innermost->offset);
  address = isFound ? address + (innermost ? stateStart + innermost->offset : 0) : 0;
  std::memcpy(pointer->address(), &address, sizeof address);
  return isFound
             ? ""
             : concat("the target of ", quoted(line[1]), " has not survived the edit, so it starts as null");
}

} // namespace

std::string saveStartState() {
  const Bytes initial = initialState();
  std::string lines = savedValues(initial);
  if (const uint32_t end = endOfVariables();
      !std::equal(initial.begin() + end, initial.end(), program.state + end)) {
    lines += protocol::encode({std::string(arenaWord), ownRecordingHeader().layoutHash,
                               std::string(program.state + end, program.state + program.stateSize)});
  }
  for (const Variable& value : allValues()) {
    if (value.type->kind == Kind::Pointer && !value.isSameValue(value.address(), &initial[value.offset])) {
      lines += savedPointer(value);
    }
  }
  return lines.empty() ? "" : concat(startMark, '\n', lines);
}

std::vector<std::string> loadStartState(std::string_view saved) {
  initialiseAlone();
  std::vector<std::string> losses;
  bool hasArena = false;
  for (const std::string_view text : split(saved, '\n')) {
    const protocol::Fields line = protocol::decode(text);
    const Store store = line[0] == valuesWord && line.size() == 2 ? decodeStore(line[1]) : Store();
    if (store.condition == Store::Condition::Whole) {
      std::vector<SavedVariable> kept = store.variables;
      std::erase_if(kept, [](const SavedVariable& variable) {
        return !variableAtPath(variable.name) && !SavedCharts::isChartState(variable.name);
      });
      std::ranges::move(carryOver(kept, carriedVariables()).losses, std::back_inserter(losses));
    } else if (line[0] == arenaWord && line.size() == 3) {
      const uint32_t end = endOfVariables();
      hasArena = line[1] == ownRecordingHeader().layoutHash && line[2].size() == program.stateSize - end;
      std::copy_n(line[2].begin(), hasArena ? line[2].size() : 0, program.state + end);
    } else if (line[0] == pointerWord && line.size() == 5) {
      losses.push_back(loadPointer(line, hasArena));
    } else if (!text.empty() && text != startMark) {
      throw Error("the start state is damaged, or from a later stc; write the test again");
    }
  }
  std::erase(losses, "");
  return losses;
}

} // namespace stc::rt
