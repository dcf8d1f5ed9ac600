#include "runtime/state/saved_charts.hpp"

#include "runtime/shared/text.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

/// `main.$chart$` of `main.$chart$running`
std::string_view chartPrefixOf(std::string_view name) {
  return name.substr(0, name.rfind('$') + 1);
}

bool hasPresentValue(const SavedVariable& saved, const std::optional<Variable>& present) {
  return present && present->size() == saved.values.size() &&
         std::equal(present->address(), present->address() + present->size(), saved.valueAt(0));
}

std::vector<std::string> activeStepsOf(const SavedVariable& isActive) {
  std::vector<std::string> steps;
  for (uint32_t index = 0; index < isActive.count && index < isActive.enumerators.size(); ++index) {
    if (*isActive.valueAt(index) != 0) {
      steps.push_back(isActive.enumerators[index].first);
    }
  }
  return steps;
}

bool hasStep(const Variable& isActive, std::string_view name) {
  return std::ranges::any_of(ValueRow(isActive).elementNames,
                             [&](const Enumerator& step) { return sameName(step.name, name); });
}

/// "the chart of `main.filler`", with the action's name if the chart is one.
std::string describeChart(std::string_view runningName) {
  const std::string_view prefix = chartPrefixOf(runningName);
  const std::size_t mark = prefix.rfind("$chart$");
  const std::string_view action = prefix.substr(mark + std::string_view("$chart$").size());
  return concat("the SFC ", action.empty() ? "" : quoted(action.substr(0, action.find('$'))) + ' ', "of ",
                quoted(prefix.substr(0, prefix.rfind('.', mark))));
}

} // namespace

SavedCharts::SavedCharts(std::span<const SavedVariable> saved) {
  std::map<std::string_view, const SavedVariable*> byName;
  for (const SavedVariable& variable : saved) {
    if (isChartState(variable.name) && variable.count > 0) {
      byName.emplace(variable.name, &variable);
    }
  }
  for (const auto& [name, fingerprint] : byName) {
    const std::string_view prefix = chartPrefixOf(name);
    const auto running =
        name.ends_with("$fingerprint") ? variableAtPath(concat(prefix, "running")) : std::nullopt;
    if (!running) {
      continue;
    }
    const auto before = [&](std::string_view role) {
      const auto found = byName.find(concat(prefix, role));
      return found == byName.end() ? nullptr : found->second;
    };
    const auto present = [&](std::string_view role) {
      return variableAtPath(concat(chartPrefixOf(running->name), role));
    };
    const bool keepsBranches =
        before("branches") != nullptr && hasPresentValue(*before("branches"), present("branches"));
    if (hasPresentValue(*fingerprint, present("form")) && (keepsBranches || before("branches") == nullptr)) {
      continue;
    }
    EditedChart& chart = edited_.emplace(prefix, EditedChart{*running}).first->second;
    const std::optional<Variable> steps = present("isActive");
    if (before("branches") == nullptr || before("isActive") == nullptr || !steps) {
      chart.obstacle = "the earlier release of stc that saved it did not name its steps";
      continue;
    }
    chart.obstacle = keepsBranches ? "" : "its simultaneous sequences have changed";
    for (const std::string& step : activeStepsOf(*before("isActive"))) {
      chart.activeSteps += concat(chart.activeSteps.empty() ? "" : ", ", quoted(step));
      if (!hasStep(*steps, step)) {
        chart.obstacle = concat("its active step ", quoted(step), " is gone");
      }
    }
  }
}

bool SavedCharts::isChartState(std::string_view name) {
  return name.find("$chart") != std::string_view::npos;
}

bool SavedCharts::isOutdated(const SavedVariable& variable) const {
  return edited_.contains(chartPrefixOf(variable.name)) &&
         (variable.isArray() || variable.name.ends_with("$branches") ||
          variable.name.ends_with("$fingerprint"));
}

void SavedCharts::resume(const std::function<bool(const Variable&)>& isTarget,
                         CarryOverReport& report) const {
  for (const auto& [prefix, chart] : edited_) {
    if (!isTarget(chart.running) || *chart.running.address() == 0) {
      continue;
    }
    const std::string subject = describeChart(chart.running.name) + " has been edited";
    if (chart.obstacle.empty()) {
      report.notes.push_back(
          concat(subject, ", and goes on at ", chart.activeSteps.empty() ? "no step" : chart.activeSteps));
    } else {
      *chart.running.address() = 0;
      // First, because only the first few losses are shown.
      report.losses.insert(report.losses.begin(),
                           concat(subject, " and cannot keep its step, because ", chart.obstacle,
                                  "; it starts from its initial step"));
    }
  }
}

} // namespace stc::rt
