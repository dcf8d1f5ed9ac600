#include "verify/replay.hpp"

#include "report/waveform.hpp"
#include "runtime/shared/text.hpp"
#include "text/failure.hpp"
#include "text/join.hpp"
#include "toolchain/process.hpp"

#include <algorithm>
#include <fstream>

namespace stc::verify {
namespace {

namespace fs = std::filesystem;

/// About a minute of simulation.
constexpr std::int64_t mostCycles = 2'000'000'000;
constexpr std::string_view invariantMark = "invariant violated: ";

/// From `file:line: fault: message (cycle 7)`. False when there is no such line.
bool readFault(std::string_view output, Replay& replay) {
  constexpr std::string_view mark = ": fault: ";
  for (const std::string_view line : split(output, '\n')) {
    const std::size_t at = line.find(mark);
    if (at == std::string_view::npos) {
      continue;
    }
    const std::string_view place = line.substr(0, at);
    replay.file = place.substr(0, place.rfind(':'));
    replay.line = parseNumber<std::uint32_t>(place.substr(place.rfind(':') + 1)).value_or(0);
    replay.message = line.substr(at + mark.size());
    // The fault may come during a wait, before the end of the run.
    constexpr std::string_view cycleMark = "cycle ";
    if (const std::size_t cycleAt = replay.message.rfind(cycleMark); cycleAt != std::string::npos) {
      const std::string_view digits = std::string_view(replay.message).substr(cycleAt + cycleMark.size());
      Scenario& last = replay.runs.back();
      last.lastCycle = parseNumber<std::int64_t>(digits.substr(0, digits.find(')'))).value_or(last.lastCycle);
      last.writes.erase(last.writes.upper_bound(last.lastCycle), last.writes.end());
      replay.message =
          replay.message.substr(0, cycleAt - 2) + (replay.message[cycleAt - 1] == '(' ? "" : ")");
    }
    return true;
  }
  return false;
}

std::string_view lastLine(std::string_view output) {
  output = trim(output);
  return output.substr(output.rfind('\n') + 1);
}

} // namespace

std::optional<std::string> Replayer::simulate(std::span<const Scenario> runs,
                                              const std::vector<std::string>& options) {
  const project::TemporaryFolder folder(folder_.path());
  toolchain::ProcessResult result;
  for (const Scenario& run : runs) {
    project::writeFile(folder.path() / "inputs.csv", run.csv());
    toolchain::Words command{fs::absolute(simulator_), "--sim", "--last", "--inputs",
                             folder.path() / "inputs.csv"};
    const bool isLast = &run == &runs.back();
    toolchain::append(command, isLast ? options : toolchain::Words{"--property", "0"});
    if (request_.compilation.checked.hasRetain) {
      toolchain::append(command, {"--retain", folder.path() / "store"});
    }
    result = toolchain::runCaptured(command);
    if ((!isLast && result.status != 0) ||
        result.output.find(": warning: assumption broken: ") != std::string::npos) {
      return std::nullopt;
    }
  }
  return std::move(result.output);
}

bool Replayer::confirms(Replay& replay, const Expectation& expected, bool alone,
                        std::vector<std::string> options) {
  toolchain::append(options, alone ? toolchain::Words{"--property", std::to_string(expected.property)}
                                   : toolchain::Words{});
  toolchain::append(options,
                    expected.flag.empty() ? toolchain::Words{} : toolchain::Words{"--watch", expected.flag});
  const std::optional<std::string> output = simulate(replay.runs, options);
  if (!output) {
    return false;
  }
  const bool hasFaulted = readFault(*output, replay);
  const bool isInvariant = replay.message.starts_with(invariantMark);
  if (expected.isFault) {
    return hasFaulted && !isInvariant;
  }
  if (expected.property == 0) {
    return expected.flag.empty() ? hasFaulted || output->find("error: ") == std::string::npos
                                 : !hasFaulted && lastLine(*output).ends_with(",1");
  }
  // A fault in an assertion's own expression counts against it.
  const ir::Property& property = request_.compilation.checked.program->properties.at(expected.property - 1);
  const bool isOnItsLine =
      replay.line == property.where.line && property.where.file->path.ends_with(replay.file);
  return hasFaulted && (isInvariant ? alone || isOnItsLine : isOnItsLine && !property.isGoal);
}

Replay Replayer::replay(std::vector<Scenario> runs, const Expectation& expected) {
  Replay replay{.runs = std::move(runs)};
  if (simulator_.empty() && buildFailure_.empty()) {
    try {
      simulator_ = request_.buildSimulator();
    } catch (const Failure& failure) {
      buildFailure_ = split(failure.what(), '\n').front();
    }
  }
  const std::int64_t cycles = std::ranges::max(replay.runs, {}, &Scenario::lastCycle).lastCycle;
  if (!buildFailure_.empty()) {
    replay.obstacle = "a run was found, but there is no simulator to confirm it: " + buildFailure_;
  } else if (cycles > mostCycles) {
    replay.obstacle =
        fmt::format("a run of {} cycles was found, which is too long for the simulator to confirm", cycles);
  } else {
    replay.isConfirmed = confirms(replay, expected, true);
  }
  return replay;
}

/// The last run, which first writes what the earlier ones have left in the retained variables.
std::optional<Scenario> Replayer::asOneRun(const Replay& replay, const std::vector<std::string>& retained) {
  const fs::path recording = folder_.path() / "retained";
  simulate(std::span(replay.runs).first(replay.runs.size() - 1),
           {"--property", "0", "--watch", join(retained, ","), "--waveform", recording});
  std::ifstream stream(recording);
  const std::optional<draw::Waveform> waveform = report::readWaveform(stream);
  if (!waveform) {
    return std::nullopt;
  }
  Scenario run = replay.runs.back();
  auto& first = run.writes[0];
  for (const draw::Signal& signal : waveform->signals) {
    if (std::ranges::count(first, signal.name, [](const auto& write) { return write.first; }) == 0) {
      first.emplace_back(signal.name, signal.changes.back().value);
    }
  }
  return run;
}

Counterexample Replayer::document(const Replay& replay, const Expectation& expected,
                                  const std::vector<std::string>& shown,
                                  const std::vector<std::string>& retained) {
  Replay plain = replay;
  if (replay.runs.size() > 1 && !retained.empty()) {
    if (std::optional<Scenario> run = asOneRun(replay, retained)) {
      Replay single{.runs{std::move(*run)}};
      plain = confirms(single, expected, true) ? single : replay;
    }
  }
  Counterexample example;
  std::ranges::transform(plain.runs, std::back_inserter(example.scenarios), &Scenario::csv);
  // Each replay of an endless scan takes seconds.
  if (plain.message.starts_with("watchdog")) {
    return example;
  }
  if (Replay withAll = plain; !confirms(withAll, expected, false)) {
    example.property = expected.property;
  }
  std::vector<std::string> columns = plain.runs.back().columns();
  std::ranges::copy_if(shown, std::back_inserter(columns),
                       [&](const std::string& name) { return std::ranges::count(columns, name) == 0; });
  const fs::path recording = folder_.path() / fmt::format("recording-{}", expected.property);
  std::vector<std::string> options{"--waveform", recording};
  toolchain::append(options,
                    columns.empty() ? toolchain::Words{} : toolchain::Words{"--watch", join(columns, ",")});
  confirms(plain, expected, true, options);
  std::ifstream stream(recording);
  if (const std::optional<draw::Waveform> waveform = report::readWaveform(stream)) {
    example.diagram = draw::waveformAsSvg(*waveform, request_.compilation.project.name);
  }
  return example;
}

} // namespace stc::verify
