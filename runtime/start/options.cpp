#include "runtime/start/options.hpp"

#include "runtime/shared/suggestion.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/sim/clock_column.hpp"
#include "stc/hal/base.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace stc::rt {
namespace {

[[noreturn]] void wrongUsage(const std::string& text) {
  throw Error(text, Exit::Usage);
}

void setCycles(Options& options, const std::string& value) {
  options.cycles = parseNumber<int64_t>(value);
  if (options.cycles.value_or(-1) < 0) {
    wrongUsage(concat("--cycles takes a whole number from 0, not ", quoted(value)));
  }
}

void setDuration(Options& options, const std::string& value) {
  options.duration = readTimeSpan(value);
  if (!options.duration) {
    wrongUsage(concat("--for takes a duration with its unit, such as 90s, not ", quoted(value)));
  }
}

void addWatch(Options& options, const std::string& value) {
  std::vector<std::string>& names = options.watch ? *options.watch : options.watch.emplace();
  std::ranges::move(splitNames(value), std::back_inserter(names));
}

void setRows(Options& options, TraceRows rows) {
  if (options.rows != TraceRows::All && options.rows != rows) {
    wrongUsage("--last and --changes exclude each other");
  }
  options.rows = rows;
}

void setScanLimit(Options& options, const std::string& value) {
  const TimeReading limit = readTime(TimeKind::Duration, value);
  options.scanLimit = limit.value;
  if (!limit.problem.empty() || limit.value <= 0) {
    wrongUsage(concat("--scan-limit takes a duration such as 500ms, not ", quoted(value)));
  }
}

void setClock(Options& options, const std::string& value) {
  const TimeReading time = readTime(TimeKind::DateAndTime, value);
  options.clock = time.value;
  if (!time.problem.empty()) {
    wrongUsage(concat("--clock takes a date and time such as 2026-03-01-06:30:00, not ", quoted(value)));
  }
}

void addBases(Options& options, const std::string& value) {
  const bool isPath = value.find('/') != std::string::npos;
  for (const std::string& base : isPath ? std::vector{value} : splitNames(value)) {
    if (!hal::portAddress(base) && !hal::resourceFile(base)) {
      wrongUsage(concat("--base ", quoted(base), " is no place for a card; ", hal::baseForms));
    }
    options.bases.push_back(base);
  }
}

template <bool Options::*Flag>
void setFlag(Options& options, const std::string& /*value*/) {
  options.*Flag = true;
}

template <std::string Options::*Text>
void setText(Options& options, const std::string& value) {
  options.*Text = value;
}

struct OptionRule {
  std::string_view name;
  /// Empty for a flag.
  std::string_view value;
  std::string_view help;
  void (*apply)(Options& options, const std::string& value);
};

constexpr auto optionRules = std::to_array<OptionRule>({
    {"--sim", "", "Scan on a virtual clock, as fast as possible, never touching hardware",
     setFlag<&Options::simulate>},
    {"--cycles", "N", "End after N cycles", setCycles},
    {"--for", "TIME", "End after this time on the program's clock, such as 90s", setDuration},
    {"--inputs", "FILE", "CSV of values to write: a `cycle` or `time` column, then variables",
     setText<&Options::inputs>},
    {"--watch", "A,B", "The trace's columns; by default every input and output", addWatch},
    {"--last", "", "Print only the trace's last row",
     [](Options& options, const std::string&) { setRows(options, TraceRows::Last); }},
    {"--changes", "", "Print only the rows that differ from the one before",
     [](Options& options, const std::string&) { setRows(options, TraceRows::Changes); }},
    {"--port-log", "FILE", "With --sim: run the card's driver on a model, and log each access",
     setText<&Options::portLog>},
    {"--scan-limit", "TIME", "With --sim: the processor time that one scan may use (5s)", setScanLimit},
    {"--clock", "DT", "With --sim: the date and time of the first scan (1970-01-01-00:00:00)", setClock},
    {"--hal", "NAME", "The driver: none, pci8255, 8255, or one that stc.toml sets up",
     setText<&Options::hal>},
    {"--base", "ADDRESS", "Where a card is, such as 0xE800 or 0000:03:00.0; once for each card", addBases},
    {"--socket", "PATH", "Listen for `stc ctl` and the monitor", setText<&Options::socket>},
    {"--retain", "FILE", "Keep RETAIN variables in this file", setText<&Options::retain>},
    {"--cold", "", "Start retained variables from their initial values", setFlag<&Options::cold>},
    {"--record", "FILE", "Keep all that the run depends on, for `stc replay`", setText<&Options::record>},
    {"--hold-on-fault", "", "After a fault, stay for inspection with outputs safe",
     setFlag<&Options::holdOnFault>},
    {"--safe-outputs", "", "Only make the outputs safe, as after a PLC was killed",
     setFlag<&Options::safeOutputs>},
    {"--change", "SOCKET", "Replace the program of the PLC that listens there, between two scans",
     setText<&Options::change>},
    {"--dry-run", "", "With --change: only list what would be kept, new, dropped and converted",
     setFlag<&Options::dryRun>},
    {"--take-over", "", "What that PLC then starts this executable with", setFlag<&Options::takeOver>},
    {"--retire", "NAMES", "What its successor starts it with, if it dies before dropped outputs are safe",
     setText<&Options::retire>},
    {"--version", "", "Print the project's name and the hash of its sources", setFlag<&Options::version>},
    {"--help", "", "Print this", setFlag<&Options::help>},
});

[[noreturn]] void unknownOption(std::string_view name) {
  NearestName nearest(name);
  for (const OptionRule& rule : optionRules) {
    nearest.consider(rule.name);
  }
  const std::string hint = nearest.suggestion();
  wrongUsage(concat("there is no option ", quoted(name), hint.empty() ? "; --help lists them" : hint));
}

bool sameFile(const std::string& left, const std::string& right) {
  struct stat one {};
  struct stat other {};
  return stat(left.c_str(), &one) == 0 && stat(right.c_str(), &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

void checkCombination(const Options& options) {
  const auto require = [](bool holds, std::string_view text) {
    if (!holds) {
      wrongUsage(std::string(text));
    }
  };
  require(!options.dryRun || !options.change.empty(), "--dry-run needs --change SOCKET");
  const auto isOption = [](const std::string& word) { return word.starts_with("--"); };
  require(options.change.empty() ||
              std::ranges::count_if(options.arguments, isOption) <= (options.dryRun ? 2 : 1),
          "--change takes no other options; the new program gets those of the running one");
  if (options.simulate) {
    require(!options.safeOutputs, "--safe-outputs drives the hardware, which --sim never does");
    require(!sameFile(options.portLog, options.inputs),
            "--port-log would replace the scenario; choose another name");
    require(options.cycles || !options.inputs.empty(),
            "--sim needs --cycles N, --for TIME, or --inputs FILE to run to its last row");
    require(options.socket.empty(), "--socket needs a real-time run; use --hal none instead of --sim");
    require(!options.holdOnFault, "--hold-on-fault needs a real-time run; use --hal none instead of --sim");
  } else {
    require(options.portLog.empty(), "--port-log needs --sim");
    require(!options.scanLimit, "--scan-limit needs --sim; in real time each task has its watchdog");
    require(!options.clock, "--clock needs --sim; in real time the PLC reads its machine's clock");
    require(options.hookOption.empty(), concat(options.hookOption, " needs --sim"));
  }
}

} // namespace

Options parseOptionWords(std::span<char*> words, SimulationHook* hook) {
  Options options;
  std::ranges::copy_if(words, std::back_inserter(options.arguments),
                       [](std::string_view word) { return word != "--take-over"; });
  for (auto next = words.begin(); next != words.end();) {
    const std::string_view word = *next++;
    const std::string_view name = word == "-h" ? "--help" : word.substr(0, word.find('='));
    bool hasValue = word.find('=') != std::string_view::npos;
    const auto takeValue = [&] {
      std::string value;
      if (std::exchange(hasValue, false)) {
        value = word.substr(name.size() + 1);
      } else if (next != words.end() && !std::string_view(*next).starts_with("--")) {
        value = *next++;
      }
      if (value.empty()) {
        wrongUsage(concat(name, " needs a value"));
      }
      return value;
    };
    if (const auto* rule = std::ranges::find(optionRules, name, &OptionRule::name);
        rule != optionRules.end()) {
      rule->apply(options, rule->value.empty() ? "" : takeValue());
    } else if (hook != nullptr && hook->takeOption(name, takeValue)) {
      options.hookOption = name;
    } else {
      unknownOption(name);
    }
    if (hasValue) {
      wrongUsage(concat(name, " takes no value"));
    }
  }
  if (options.duration) {
    if (options.cycles) {
      wrongUsage("--for and --cycles exclude each other");
    }
    options.cycles = cyclesIn(*options.duration);
  }
  return options;
}

Options parseOptions(std::span<char*> words, SimulationHook* hook) {
  Options options = parseOptionWords(words, hook);
  if (!options.help && !options.version) {
    checkCombination(options);
  }
  return options;
}

std::string helpText() {
  std::string text =
      concat(settings.project, ": a PLC built by stc. Without --sim it scans in real time.\n\n");
  for (const OptionRule& rule : optionRules) {
    std::string heading = concat("  ", rule.name, ' ', rule.value);
    heading.resize(22, ' ');
    text += concat(heading, rule.help, '\n');
  }
  return text + "\nExit status: 0 fine, 1 errors in the input, 2 wrong usage, 3 run-time fault.\n";
}

Scenario Options::readScenario() const {
  return inputs.empty() ? Scenario() : Scenario(readCsv(inputs));
}

std::vector<Variable> Options::traceColumns() const {
  try {
    return watch ? findColumns(*watch) : defaultColumns();
  } catch (const Error& error) {
    throw Error(concat("--watch: ", error.what()), error.status());
  }
}

std::unique_ptr<FlightRecorder> Options::makeRecorder() const {
  // A simulation or a plant model must not displace the recordings of the real machine.
  const bool isReal = !simulate && std::string_view(settings.recording.build) == "plc";
  const std::string path =
      record.empty() && isReal && settings.recording.file != nullptr ? settings.recording.file : record;
  const char* configuredRetain = settings.retain.file == nullptr ? "" : settings.retain.file;
  if (!path.empty() && path == (retain.empty() ? configuredRetain : retain)) {
    throw Error("the recording and the retain file would overwrite each other; give them different names",
                Exit::BadInput, path);
  }
  return path.empty() ? nullptr : std::make_unique<FlightRecorder>(path, settings.recording.size);
}

std::unique_ptr<Retainer> Options::openRetainer() const {
  // A simulation must not touch the store of the real machine unless it is told to.
  const bool isPlayed = simulate || settings.playsPlant;
  const char* configured = isPlayed || settings.retain.file == nullptr ? "" : settings.retain.file;
  const std::string path = retain.empty() ? configured : retain;
  if (isPlayed && path.empty()) {
    return nullptr;
  }
  std::unique_ptr<Retainer> retainer =
      settings.retain.feature == nullptr ? nullptr : settings.retain.feature->open(path);
  if (retainer && retain.empty() && !path.empty() && path.front() != '/' && access(path.c_str(), F_OK) != 0) {
    warn(concat("there is no retain file ", path,
                " in the folder that the PLC was started from, so a new one is made"));
  }
  if (retainer && path.empty()) {
    warn(
        "RETAIN variables will be lost at the end; give --retain FILE, or `file` under [retain] in stc.toml");
  }
  return retainer;
}

} // namespace stc::rt
