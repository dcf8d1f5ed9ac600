// The executable that `stc replay` runs: the program, with a recording in place of its world.
#include "runtime/os/files.hpp"
#include "runtime/replay/narrator.hpp"
#include "runtime/replay/recorded_scenario.hpp"
#include "runtime/replay/replay_server.hpp"
#include "runtime/replay/trial.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/sim/simulator.hpp"
#include "runtime/start/options.hpp"
#include "runtime/testing/replay_trace.hpp"

#include <map>
#include <utility>

namespace stc::rt {
namespace {

/// The words of `stc replay` that a PLC does not have. stc has checked which go together.
class ReplayWords {
public:
  /// Leaves the others in `rest`.
  ReplayWords(std::span<char*> words, std::vector<char*>& rest) {
    const auto flags = {"--info", "--tell", "--try", "--hold-on-fault"};
    const auto withValues = {"--recording", "--from", "--to", "--scenario", "--socket", "--waveform"};
    for (auto word = words.begin(); word != words.end(); ++word) {
      const std::string name = *word;
      if (std::ranges::count(flags, name) > 0) {
        values_[name] = name;
      } else if (std::ranges::count(withValues, name) > 0 && word + 1 != words.end()) {
        values_[name] = *++word;
      } else {
        rest.push_back(*word);
      }
    }
  }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  std::string operator[](const std::string& name) const { return has(name) ? values_.at(name) : ""; }

private:
  std::map<std::string, std::string> values_;
};

/// What a test or a trial compares.
std::vector<Variable> comparedOutputs(const Options& options) {
  return options.watch || program.outputs.count == 0 ? options.traceColumns() : variablesOf(program.outputs);
}

void tellScript(const Timeline& timeline, StepRange stretch, const Options& options) {
  constexpr std::size_t worthSending = 65536;
  std::string pending;
  narrate(timeline, stretch, comparedOutputs(options), [&](const protocol::Fields& line) {
    pending += protocol::encode(line);
    if (pending.size() >= worthSending || line.front() == script::finish) {
      // The trial ends at its first difference.
      if (!writeAll(STDOUT_FILENO, std::exchange(pending, {}))) {
        exitNow(Exit::Fine);
      }
    }
  });
}

void warnOfLosses(const Timeline& timeline, StepRange stretch) {
  if (stretch.first == 1 && !timeline.hasItsStart()) {
    warn(concat("the scans before cycle ", timeline.timeOf(1).cycle, " are overwritten or lost"));
  }
  for (const Timeline::Incident& incident : timeline.incidents()) {
    if (incident.isLoss && incident.step > stretch.first &&
        (incident.step <= stretch.last || stretch.last == timeline.steps())) {
      warn(incident.text);
    }
  }
  if (stretch.last == timeline.steps() && !timeline.hasItsEnd()) {
    warn("the recording has no end: the PLC is still running, was killed, or lost its power");
  }
}

Exit replay(std::span<char*> arguments) {
  std::vector<char*> traceWords;
  const ReplayWords words(arguments, traceWords);
  const Options options = parseOptionWords(traceWords);
  catchCrashes();
  limitProcessorTime(options.scanLimit.value_or(defaultScanLimit));
  if (words.has("--try")) {
    return runTrial();
  }
  const Recording recording(words["--recording"]);
  recording.requireOwnProgram();
  const Timeline timeline(recording);
  if (words.has("--info")) {
    return writeAll(STDOUT_FILENO, timeline.summary()) ? Exit::Fine : Exit::BadInput;
  }
  StepRange stretch = timeline.find(words["--from"], words["--to"]);
  if (options.cycles) {
    stretch = timeline.shortened(stretch, *options.cycles);
  }
  if (stretch.last < stretch.first) {
    throw Error("a replay needs one cycle at least", Exit::Usage);
  }
  warnOfLosses(timeline, stretch);

  if (words.has("--tell")) {
    tellScript(timeline, stretch, options);
  } else if (words.has("--scenario")) {
    writeRecordedScenario(timeline, stretch, comparedOutputs(options), words["--scenario"],
                          recording.header().build != "plc");
  } else if (words.has("--socket")) {
    serveReplay(timeline, stretch, words["--socket"]);
  } else {
    return printReplayTrace(timeline, stretch, Trace(options.traceColumns(), options.rows),
                            words["--waveform"]);
  }
  return Exit::Fine;
}

} // namespace
} // namespace stc::rt

int main(int argc, char** argv) {
  using namespace stc::rt;
  try {
    return static_cast<int>(replay(std::span(argv, argc).subspan(1)));
  } catch (const Error& error) {
    print(error);
    return static_cast<int>(error.status());
  } catch (const std::exception& problem) {
    print(Error(problem.what()));
    return static_cast<int>(Exit::BadInput);
  }
}
