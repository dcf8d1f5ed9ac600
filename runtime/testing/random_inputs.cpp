#include "runtime/testing/random_inputs.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/write_check.hpp"
#include "stc/settings.hpp"

#include <algorithm>
#include <array>

namespace stc::rt {
namespace {

bool canDrive(const Variable& variable) {
  const Kind kind = variable.type->kind;
  const bool hasValues = kind == Kind::Bool || kind == Kind::Signed || kind == Kind::Unsigned ||
                         kind == Kind::Real || kind == Kind::Duration || kind == Kind::Enum;
  return hasValues && (variable.flags & flag::constant) == 0;
}

std::vector<std::string> defaultDriven() {
  std::vector<std::string> names;
  for (const Point& input : program.inputs) {
    names.emplace_back(input.name);
  }
  for (const Variable& root : program.inputs.count == 0 ? rootVariables() : std::vector<Variable>()) {
    if ((root.flags & flag::instance) == 0) {
      continue;
    }
    for (uint32_t index = 0; index < root.type->count; ++index) {
      if (const Member& member = program.members[root.type->first + index];
          (member.flags & flag::inputPin) != 0) {
        names.push_back(concat(root.name, '.', member.name));
      }
    }
  }
  return names;
}

} // namespace

BrokenAssumptions checkAssumptions() {
  brokenAssumptions = {};
  if (program.checkAssumptions != nullptr) {
    program.checkAssumptions();
  }
  return brokenAssumptions;
}

RandomInputs::RandomInputs(uint64_t seed, const std::vector<std::string>& names) : generator_(seed) {
  for (Variable& column : findColumns(names.empty() ? defaultDriven() : names)) {
    const std::string problem = concat("--random drives only variables that are BOOLs, numbers, durations or "
                                       "enumerations, and ",
                                       quoted(column.name), " is none");
    if (canDrive(column)) {
      columns_.push_back(std::move(column));
    } else if (names.empty()) {
      warn(problem);
    } else {
      throw Error(problem, Exit::Usage);
    }
  }
  if (columns_.empty()) {
    throw Error("--random finds no inputs to drive; name some variables with --drive", Exit::Usage);
  }
}

void RandomInputs::beforeScan(int64_t cycle) {
  // Busy phases try combinations; calm ones let timers run out.
  if (cycle >= phaseEnd_) {
    constexpr uint64_t paces = 11;
    const uint64_t first = below(paces);
    pace_ = uint64_t{2} << std::min(first, below(paces));
    phaseEnd_ = cycle + 20 + static_cast<int64_t>(pace_);
  }
  for (uint32_t index = 0; index < columns_.size(); ++index) {
    if (below(pace_) == 0) {
      change(index, cycle, checkAssumptions().count);
    }
  }
  meetAssumptions(cycle);
}

void RandomInputs::change(uint32_t column, int64_t cycle, uint32_t mostBroken) {
  const Variable& variable = columns_[column];
  const Write write{variable, parseValue(variable, textFor(variable))};
  if (!WriteCheck({&write, 1}).passes()) {
    return;
  }
  const Bytes before(variable.address(), variable.address() + variable.size());
  variable.store(write.value.data());
  // Now and then a change that breaks one more stays, since some inputs can only change together.
  constexpr uint64_t odds = 8;
  if (checkAssumptions().count > mostBroken && below(odds) != 0) {
    variable.store(before.data());
    return;
  }
  // A scenario has one value for each variable and scan.
  auto earlier = history_.rbegin();
  while (earlier != history_.rend() && earlier->cycle == cycle && earlier->column != column) {
    ++earlier;
  }
  if (earlier != history_.rend() && earlier->cycle == cycle) {
    earlier->value = write.value;
  } else {
    history_.push_back({cycle, column, write.value});
  }
}

void RandomInputs::meetAssumptions(int64_t cycle) {
  constexpr int mostAttempts = 200'000;
  for (int attempt = 0;; ++attempt) {
    const BrokenAssumptions broken = checkAssumptions();
    if (broken.count == 0) {
      return;
    }
    if (attempt == mostAttempts) {
      throw Error(concat("--random finds no inputs for cycle ", cycle, " that meet the assumption ",
                         quoted(broken.text), "; loosen it, or let a plant model write those inputs"),
                  Exit::BadInput, concat(broken.site.place->file, ':', broken.site.line()));
    }
    change(below(columns_.size()), cycle, broken.count);
  }
}

/// Limits and small numbers find more faults than an even spread does.
int64_t RandomInputs::integerOf(const Type& type) {
  const uint64_t span = static_cast<uint64_t>(type.high) - static_cast<uint64_t>(type.low);
  const auto anywhere =
      static_cast<int64_t>(type.low + (span == UINT64_MAX ? generator_() : below(span + 1)));
  const uint64_t digits = 1 + below(uint64_t{type.size} * 8 - 1);
  const auto scaled = static_cast<int64_t>(below(uint64_t{1} << digits));
  const auto small = static_cast<int64_t>(below(20)) - 3;
  const std::array choices{type.low, type.high, int64_t{0}, small, small, scaled, scaled, -scaled, anywhere};
  const int64_t choice = choices[below(choices.size())];
  return holds(type, choice) ? choice : anywhere;
}

/// Only what its module can deliver: the ends of the range, what lies between, and the value of a broken
/// wire.
double RandomInputs::valueOf(const Analog& analog) {
  const uint64_t counts = int64_t{analog.rawHigh} - analog.rawLow + 1;
  const double anywhere = analog.valueFor(static_cast<int32_t>(analog.rawLow + below(counts)));
  const std::array choices{analog.lowest(), analog.highest(), analog.substitute,
                           anywhere,        anywhere,         anywhere};
  return choices[below(choices.size())];
}

std::string RandomInputs::textFor(const Variable& column) {
  const Type& type = *column.type;
  for (const Analog& analog : settings.hardware.analogs) {
    if (type.kind == Kind::Real && !analog.output && analog.offset == column.offset) {
      const double value = valueOf(analog);
      const auto shortValue = static_cast<float>(value);
      return analog.isLong ? formatValue(type, &value) : formatValue(type, &shortValue);
    }
  }
  switch (type.kind) {
  case Kind::Bool:
    return formatValue(column) == "0" ? "1" : "0";
  case Kind::Enum:
    return program.enumerators[type.first + below(type.count)].name;
  case Kind::Duration:
    return concat(below(uint64_t{1} << below(16)));
  case Kind::Real: {
    const std::string_view sign = below(4) == 0 ? "-" : "";
    const uint64_t whole = below(uint64_t{1} << below(16));
    return concat(sign, whole, below(2) == 0 ? ".0" : concat('.', below(100)));
  }
  default:
    const int64_t value = integerOf(type);
    return type.kind == Kind::Signed ? concat(value) : concat(static_cast<uint64_t>(value));
  }
}

} // namespace stc::rt
