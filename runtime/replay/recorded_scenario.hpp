// Scenario tests that are made from a recording. Their inputs have a column `(action)`, which says what ran
// when, so they repeat a real-time run with its overruns and interruptions. docs/recording.md has the form.
#pragma once

#include "runtime/core/fault.hpp"
#include "runtime/replay/timeline.hpp"
#include "runtime/sim/csv.hpp"

namespace stc::rt {

namespace recorded_scenario {
inline constexpr std::string_view timeHeading = "time_ms";
inline constexpr std::string_view actionHeading = "(action)";
inline constexpr std::string_view resultsHeading = "(results)";
} // namespace recorded_scenario

/// Writes `name.inputs.csv`, `name.expected.csv`, and `name.start` unless the stretch starts from the initial
/// values. Throws an Error, also when one of them exists.
void writeRecordedScenario(const Timeline& timeline, StepRange stretch, const std::vector<Variable>& outputs,
                           const std::string& name, bool hadPlant);

bool isRecordedScenario(const CsvTable& inputs);
/// Calls `check` after the last scan at each time, and ends when that returns false. Returns the fault that
/// has ended it, if any. Throws an Error.
std::optional<FaultReport> playRecordedScenario(const CsvTable& inputs,
                                                const std::function<bool(int64_t time)>& check);

} // namespace stc::rt
