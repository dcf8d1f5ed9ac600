#include "verify/scenario.hpp"

#include "runtime/shared/times.hpp"
#include "text/csv.hpp"
#include "text/join.hpp"
#include "verify/search/random_walk.hpp"

#include <algorithm>

namespace stc::verify {
namespace {

std::string timeText(const ir::Type& type, Number value) {
  static const std::map<ir::TypeKind, TimeKind> kinds{{ir::TypeKind::Duration, TimeKind::Duration},
                                                      {ir::TypeKind::Date, TimeKind::Date},
                                                      {ir::TypeKind::TimeOfDay, TimeKind::TimeOfDay},
                                                      {ir::TypeKind::DateAndTime, TimeKind::DateAndTime}};
  const TimeText text =
      formatTime(kinds.at(type.kind), static_cast<std::int64_t>(value * type.tick), TimeStyle::Literal);
  return fmt::format("{}{}", type.is(ir::TypeKind::Duration) ? "T#" : "", text.view());
}

/// As a scenario reads it.
std::string valueText(const ir::Type& type, Number value) {
  if (type.is(ir::TypeKind::Bool)) {
    return value != 0 ? "TRUE" : "FALSE";
  }
  if (type.isReal()) {
    const double real = decodeReal(value);
    return type.size == 4 ? fmt::format("{}", static_cast<float>(real)) : fmt::format("{}", real);
  }
  if (!type.enumerators.empty()) {
    const auto found = std::ranges::find(type.enumerators, value, &ir::Enumerator::value);
    return (found == type.enumerators.end() ? type.enumerators.front() : *found).name;
  }
  if (type.is(ir::TypeKind::Char) && value > ' ' && value < '\x7F') {
    return {static_cast<char>(value)};
  }
  return type.isTime() ? timeText(type, value) : ir::toString(value);
}

/// What is written where the model's variable has that value.
Number writtenValue(const OutsideWrite& write, Number value) {
  if (!write.analog) {
    return value;
  }
  const double real = decodeReal(value);
  const bool isInRange = real >= write.analog->lowest && real <= write.analog->highest;
  return isInRange ? value : encodeReal(write.analog->substitute, write.value->sort);
}

} // namespace

std::vector<std::string> Scenario::columns() const {
  std::vector<std::string> names;
  for (const auto& [cycle, row] : writes) {
    for (const auto& [name, value] : row) {
      if (std::ranges::count(names, name) == 0) {
        names.push_back(name);
      }
    }
  }
  return names;
}

std::string Scenario::csv() const {
  const std::vector<std::string> names = columns();
  std::string text = "cycle";
  for (const std::string& name : names) {
    text += "," + csvCell(name);
  }
  auto rows = writes;
  rows[lastCycle];
  for (const auto& [cycle, row] : rows) {
    text += fmt::format("\n{}", cycle);
    for (const std::string& name : names) {
      const auto found = std::ranges::find(row, name, [](const auto& write) { return write.first; });
      text += "," + (found == row.end() ? "" : csvCell(found->second));
    }
  }
  return text + '\n';
}

std::vector<std::string> Scenario::story(std::int64_t tick) const {
  constexpr std::ptrdiff_t linesAtEachEnd = 5;
  constexpr std::size_t mostInLine = 8;
  std::vector<std::string> lines;
  for (const auto& [cycle, row] : writes) {
    std::vector<std::string> parts;
    for (const auto& [name, value] : std::span(row).first(std::min(row.size(), mostInLine))) {
      parts.push_back(fmt::format("{} := {}", name, value));
    }
    lines.push_back(
        fmt::format("{}: {}{}", describeCycle(cycle, tick), join(parts),
                    row.size() > mostInLine ? fmt::format(" and {} more", row.size() - mostInLine) : ""));
  }
  if (const std::ptrdiff_t omitted = std::ssize(lines) - 2 * linesAtEachEnd; omitted > 1) {
    const auto gap = lines.erase(lines.begin() + linesAtEachEnd, lines.end() - linesAtEachEnd);
    lines.insert(gap, fmt::format("... changes in {} more cycles ...", omitted));
  }
  return lines;
}

std::vector<Scenario> scenariosOf(const Model& model, const Finding& finding) {
  std::unordered_map<std::uint32_t, Number> values;
  const auto valueOf = [&](Term variable) {
    const auto found = values.find(variable->id);
    return found == values.end() ? restingValue(variable) : found->second;
  };
  std::vector<Scenario> runs(1);
  std::map<const OutsideWrite*, std::string> standing;
  Number cycle = 0;
  auto change = finding.changes.begin();
  for (std::uint32_t step = 0; step < finding.steps; ++step) {
    for (; change != finding.changes.end() && change->step == step; ++change) {
      values[change->variableId] = change->value;
    }
    for (const OutsideWrite& write : model.writes) {
      std::string text = valueText(*write.leaf.type, writtenValue(write, valueOf(write.value)));
      const auto [last, isFirst] =
          standing.try_emplace(&write, write.initial ? valueText(*write.leaf.type, *write.initial) : "");
      const bool isNeeded = write.isWritten != nullptr
                                ? valueOf(write.isWritten) != 0
                                : last->second != text || (write.isOverwritten && !isFirst);
      if (isNeeded) {
        runs.back().writes[static_cast<std::int64_t>(cycle)].emplace_back(write.leaf.name, text);
        last->second = std::move(text);
      }
    }
    cycle = std::min<Number>(cycle + valueOf(model.wait), INT64_MAX - 1);
    runs.back().lastCycle = static_cast<std::int64_t>(cycle++);
    if (valueOf(model.restarts) != 0 && step + 1 < finding.steps) {
      runs.emplace_back();
      standing.clear();
      cycle = 0;
    }
  }
  return runs;
}

std::string describeCycle(std::int64_t cycle, std::int64_t tick) {
  return fmt::format("cycle {}, at {}", cycle,
                     formatTime(TimeKind::Duration, cycle * tick, TimeStyle::Literal).view());
}

} // namespace stc::verify
