// A PLC's command line.
#pragma once

#include "runtime/record/flight_recorder.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/sim/trace.hpp"
#include "runtime/start/plc.hpp"
#include "runtime/state/retain/retainer.hpp"

#include <span>

namespace stc::rt {

struct Options {
  bool help = false;
  bool version = false;
  bool simulate = false;
  bool safeOutputs = false;

  /// It follows from `duration` when that is given.
  std::optional<int64_t> cycles;
  std::optional<int64_t> duration;
  std::string inputs;
  std::optional<std::vector<std::string>> watch;
  TraceRows rows = TraceRows::All;
  std::string portLog;
  std::optional<int64_t> scanLimit;
  /// The date and time of a simulation's first scan.
  std::optional<int64_t> clock;

  std::string hal;
  std::vector<std::string> bases;
  std::string socket;
  std::string retain;
  std::string record;
  bool cold = false;
  bool holdOnFault = false;

  /// The control socket of the PLC that this executable is to replace.
  std::string change;
  bool dryRun = false;
  bool takeOver = false;
  /// The remote outputs that a killed PLC was to make safe for its successor, as a line of the protocol.
  std::string retire;
  /// As they were given, without `--take-over`.
  std::vector<std::string> arguments;

  /// The last one that a SimulationHook has taken.
  std::string hookOption;

  /// What the options name. Each throws an Error.
  [[nodiscard]] Scenario readScenario() const;
  [[nodiscard]] std::vector<Variable> traceColumns() const;
  /// Null when the program retains nothing.
  [[nodiscard]] std::unique_ptr<Retainer> openRetainer() const;
  /// Null when the run is not recorded. It has not touched its file yet.
  [[nodiscard]] std::unique_ptr<FlightRecorder> makeRecorder() const;
};

/// Throws an Error for wrong usage.
Options parseOptions(std::span<char*> words, SimulationHook* hook);
/// The same, without the check that they go together.
Options parseOptionWords(std::span<char*> words, SimulationHook* hook = nullptr);
std::string helpText();

/// The two ways to run.
Exit simulate(const Options& options, SimulationHook* hook);
Exit runInRealTime(const Options& options);

} // namespace stc::rt
