#include "cli/picture_arguments.hpp"
#include "cli/project_arguments.hpp"
#include "project/files.hpp"

#include <algorithm>

namespace stc::cli {
namespace {

class Sim final : public Command {
public:
  Usage usage() override {
    const Forward plc{&plcWords_};
    return {
        .name = "sim",
        .summary = "Build, then scan on a virtual clock and print a trace",
        .options = project_.buildOptions(
            {{"--cycles", "N", "How many scans", plc},
             {"--for", "TIME", "How long on the virtual clock, such as 90s", plc},
             {"--inputs", "FILE", "CSV of values to write, by cycle or time", plc},
             {"--clock", "DT", "The date and time of the first scan; by default 1970-01-01-00:00:00", plc},
             {"--watch", "A,B", "The trace's columns; by default every input and output", plc},
             {"--last", "", "Print only the last row", plc},
             {"--changes", "", "Print only rows that differ from the one before", plc},
             {"--port-log", "FILE", "Go through the card's driver and a model of the card; log each access",
              plc},
             {"--hal", "NAME", "The driver for --port-log", plc},
             {"--base", "ADDRESS", "The card's address for --port-log", plc},
             {"--retain", "FILE", "The retain file", plc},
             {"--scan-limit", "TIME", "Processor time after which one scan is a fault; by default 5s", plc},
             {"--property", "N", "Check only the property to which `stc verify` gives this number", plc},
             {"--record", "FILE", "Keep all that the run depends on, for `stc replay`", plc},
             pictures_.vcdOption(),
             pictures_.plotOption(),
             {"--random", "SEED", "Drive the inputs at random, by default for 10000 scans", &seed_},
             {"--drive", "A,B", "With --random: drive these variables instead", plc},
             {"--counterexample", "FILE", "With --random: where to write the inputs that replay a fault",
              &counterexample_}}),
        .examples = {{"stc sim pump --inputs fill.csv --cycles 500 --changes", "Replay a scenario."},
                     {"stc sim pump --for 5s --plot pump.svg --last", "Draw five seconds."},
                     {"stc sim pump --random 1 --last", "Search for inputs that break an assertion."}},
        .details = "Hardware is never touched. Plant models run, and assertions are checked after each scan.",
        .otherWords = &plcWords_};
  }

  Status run() override {
    pictures_.protectSources();
    protectSources(plcWords_);
    project_.building.purpose = sema::Purpose::Simulation;
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.build(compilation);
    if (!built) {
      return Status::Errors;
    }
    toolchain::Words command{std::filesystem::absolute(built->executable), "--sim"};
    toolchain::append(command, plcWords_);
    toolchain::append(command, randomWords(compilation.project));
    return pictures_.runAndDraw(command, compilation.project.name);
  }

private:
  [[nodiscard]] bool isGiven(std::string_view option) const {
    return std::ranges::count(plcWords_, option) > 0;
  }

  [[nodiscard]] toolchain::Words randomWords(const project::Project& project) const {
    if (!seed_) {
      if (isGiven("--drive") || !counterexample_.empty()) {
        throw Failure("--drive and --counterexample belong to --random SEED", Status::Usage);
      }
      return {};
    }
    if (isGiven("--inputs") || isGiven("--retain")) {
      throw Failure("--random starts cold and makes its own inputs; leave out --inputs and --retain",
                    Status::Usage);
    }
    if (isGiven("--record")) {
      throw Failure("--random repeats by its seed, and needs no recording; leave out --record",
                    Status::Usage);
    }
    std::filesystem::path file = counterexample_;
    if (file.empty()) {
      file = project.buildFolder() / fmt::format("{}-random-{}.csv", project.name, *seed_);
    } else if (project::kindOf(file) != project::FileKind::Scenario) {
      project::refuseToReplaceSource(file);
    }
    project::createFolder(file.parent_path());
    toolchain::Words words{"--random", std::to_string(*seed_), "--counterexample", file};
    toolchain::append(words, isGiven("--cycles") || isGiven("--for") ? toolchain::Words{}
                                                                     : toolchain::Words{"--cycles", "10000"});
    return words;
  }

  ProjectArguments project_;
  toolchain::Words plcWords_;
  PictureArguments pictures_;
  std::optional<std::int64_t> seed_;
  std::string counterexample_;
};

} // namespace

std::unique_ptr<Command> makeSim() {
  return std::make_unique<Sim>();
}

} // namespace stc::cli
