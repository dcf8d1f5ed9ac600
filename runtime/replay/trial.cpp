#include "runtime/replay/trial.hpp"

#include "runtime/os/files.hpp"
#include "runtime/os/guard.hpp"
#include "runtime/replay/rerun.hpp"
#include "runtime/replay/script.hpp"
#include "runtime/replay/start_state.hpp"
#include "runtime/replay/timeline.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <cstdio>
#include <cstdlib>
#include <set>
#include <span>

namespace stc::rt {
namespace {

class EditedRun {
public:
  /// Returns the exit status once there is a verdict.
  std::optional<Exit> perform(const protocol::Fields& line) {
    const std::string& word = line.front();
    if (word == script::program) {
      meetRecordedProgram(line.at(1), std::span(line).subspan(2));
    } else if (word == script::load) {
      rerun_.abandonScans();
      std::ranges::for_each(loadStartState(line.at(1)), [&](const std::string& loss) { warnOnce(loss); });
    } else if (word == script::set) {
      std::ranges::for_each(patchesOf(line), [&](const Patch& patch) { rerun_.write(patch); });
    } else if (word == script::force) {
      rerun_.setForces(patchesOf(line));
    } else if (word == script::begin) {
      begin(line.at(1), numberIn(line.at(2)));
    } else if (word == script::end) {
      return end(line.at(1));
    } else if (word == script::output) {
      expect(line.at(1), line.at(2));
    } else if (word == script::compare) {
      return compare(numberIn(line.at(1)), numberIn(line.at(3)));
    } else if (word == script::fault) {
      say("the edited program gets through the scans up to this fault, which ends the trial: " + line.at(1));
    } else if (word == script::finish) {
      if (outputs_.empty()) {
        warn("no output was compared; name some variables with --watch");
      }
      say("no output differs in " + line.at(1));
      return Exit::Fine;
    }
    return std::nullopt;
  }

private:
  struct Output {
    Variable variable;
    std::string recorded;
    /// The bytes that were last found to read as `recorded`.
    Bytes agreeing;
  };

  static int64_t numberIn(const std::string& field) { return parseNumber<int64_t>(field).value_or(0); }
  static void say(const std::string& text) { writeAll(STDOUT_FILENO, text + '\n'); }

  void warnOnce(const std::string& text) {
    if (warnings_.insert(text).second) {
      warn(text);
    }
  }

  void meetRecordedProgram(const std::string& layoutHash, std::span<const std::string> inputs) {
    rerun_.calls().setRecordedLayout(layoutHash);
    for (const Variable& input : variablesOf(program.inputs)) {
      if (std::ranges::none_of(inputs, [&](const std::string& name) { return sameName(name, input.name); })) {
        warn(concat("the input ", quoted(input.name),
                    " is not in the recording, so it keeps its initial value"));
      }
    }
  }

  /// Null when the edit has removed it.
  const Variable* variableNamed(const std::string& name) {
    auto [entry, isNew] = variables_.try_emplace(name);
    if (isNew && namesVariable(name)) {
      entry->second = findValue(name);
    } else if (isNew) {
      warn(concat("the edited program has no ", quoted(name), ", so its recorded values are left out"));
    }
    return entry->second ? &*entry->second : nullptr;
  }

  Patches patchesOf(const protocol::Fields& line) {
    Patches patches;
    for (std::size_t index = 1; index + 1 < line.size(); index += 2) {
      if (const Variable* variable = variableNamed(line[index])) {
        try {
          const Bytes value = parseValue(*variable, line[index + 1]);
          patches.push_back({variable->offset, variable->bit, std::string(value.begin(), value.end())});
        } catch (const Error& error) {
          throw Error(
              concat("a recorded value does not fit ", quoted(line[index]), " any more: ", error.what()));
        }
      }
    }
    return patches;
  }

  void begin(const std::string& name, int64_t clock) {
    const std::optional<uint32_t> entry = entryNamed(name);
    if (!entry) {
      throw Error(concat("the edited program has no task ", quoted(name),
                         "; a trial runs the recorded scans, so the tasks must keep their names"));
    }
    rerun_.begin(*entry, clock);
  }

  std::optional<Exit> end(const std::string& results) {
    if (!results.empty()) {
      warnOnce("externals, files and the calendar give their recorded results, whatever they are asked");
    }
    if (const std::optional<FaultReport> fault = rerun_.end(results)) {
      print(*fault);
      say(lastCycle_ ? concat("the edited program faults in the scan after cycle ", *lastCycle_)
                     : "the edited program faults in its first scan");
      return Exit::Fault;
    }
    return std::nullopt;
  }

  void expect(const std::string& name, const std::string& value) {
    if (const Variable* variable = variableNamed(name)) {
      const auto [position, isNew] = positions_.try_emplace(name, outputs_.size());
      outputs_.resize(outputs_.size() + (isNew ? 1 : 0));
      outputs_[position->second] = {*variable, value};
    }
  }

  std::optional<Exit> compare(int64_t cycle, int64_t calendar) {
    lastCycle_ = cycle;
    std::string differences;
    for (Output& output : outputs_) {
      const Variable& variable = output.variable;
      if (!output.agreeing.empty() && variable.isSameValue(variable.address(), output.agreeing.data())) {
        continue;
      }
      if (const std::string value = formatValue(variable); value != output.recorded) {
        differences += concat("\n  ", variable.name, " is ", value, ", and was ", output.recorded);
      }
      output.agreeing.assign(variable.address(), variable.address() + variable.size());
    }
    if (differences.empty()) {
      return std::nullopt;
    }
    say(concat("the first difference is in cycle ", cycle, ", at ", formatCalendar(calendar), ':',
               differences));
    return Exit::BadInput;
  }

  Rerun rerun_;
  std::map<std::string, std::optional<Variable>> variables_;
  std::vector<Output> outputs_;
  std::map<std::string, std::size_t> positions_;
  std::set<std::string> warnings_;
  std::optional<int64_t> lastCycle_;
};

/// Nothing at the end of the input, also for a line that is cut short.
std::optional<std::string> readLine() {
  std::string line;
  for (int character = std::getchar(); character != EOF; character = std::getchar()) {
    if (character == '\n') {
      return line;
    }
    line += static_cast<char>(character);
  }
  return std::nullopt;
}

} // namespace

Exit runTrial() {
  EditedRun trial;
  while (const std::optional<std::string> line = readLine()) {
    if (const std::optional<Exit> verdict = trial.perform(protocol::decode(*line))) {
      printNotes();
      return *verdict;
    }
  }
  // The replay that tells the script has failed, and has said why.
  return Exit::BadInput;
}

} // namespace stc::rt
