#include "cli/monitor_arguments.hpp"
#include "cli/picture_arguments.hpp"
#include "project/files.hpp"
#include "runtime/shared/recording_header.hpp"
#include "toolchain/runtime_link.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

namespace stc::cli {
namespace {

class Replay final : public Command {
public:
  Usage usage() override {
    const Forward stretch{&stretchWords_};
    const Forward rows{&rowWords_};
    return {
        .name = "replay",
        .summary = "Compute a recorded run again, and print its trace",
        .options = project_.buildOptions(monitor_.options(
            {{"FILE", "", "What --record has written", &recording_},
             {"--info", "", "Only say what the recording holds: its times, faults and losses", &onlyInfo_},
             {"--from", "WHEN",
              "Start there: a cycle, 90s on the program's clock, -10s before the end, or 03:15:00", stretch},
             {"--to", "WHEN", "End there", stretch},
             {"--cycles", "N", "End after N cycles", stretch},
             {"--for", "TIME", "End after this time, such as 90s", stretch},
             {"--watch", "A,B", "The trace's columns, or what --scenario and --try compare", stretch},
             {"--last", "", "Print only the last row", rows},
             {"--changes", "", "Print only rows that differ from the one before", rows},
             pictures_.vcdOption(),
             pictures_.plotOption(),
             {"--scan-limit", "TIME", "Processor time after which one scan is a fault; by default 5s",
              Forward{&limitWords_}},
             {"--scenario", "NAME", "Write the stretch as a test: NAME.inputs.csv and NAME.expected.csv",
              &scenario_},
             {"--try", "EDITED",
              "Run that project on the recorded inputs, and show the first output that differs", &edited_},
             {"--socket", "PATH", "Stay, and let `stc ctl` or `stc monitor` step through it", &socket_},
             {"--monitor", "", "Stay, and serve the monitor page to step through it", &withMonitor_}})),
        .examples = {{"stc replay pump night.rec --from -10s --changes",
                      "Show the ten seconds before its end."},
                     {"stc replay pump night.rec --monitor", "Step through it, backwards too."},
                     {"stc replay pump night.rec --from -10s --scenario pump/night", "Make it a test."},
                     {"stc replay pump night.rec --try pump-edited", "Try an edit on it."}},
        .details =
            "PROJECT must have the sources that were recorded. Hardware, files and externals are never "
            "touched. The exit status is 3 when the stretch has a fault."};
  }

  Status run() override {
    checkCombination();
    project_.building.purpose = recordedPurpose();
    project_.building.forReplay = true;
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.build(compilation);
    if (!built) {
      return Status::Errors;
    }
    toolchain::Words command{std::filesystem::absolute(built->executable), "--recording", recording_};
    for (const toolchain::Words& words : {stretchWords_, rowWords_, limitWords_, jobWords()}) {
      toolchain::append(command, words);
    }
    if (!edited_.empty()) {
      return tryEdited(command);
    }
    if (withMonitor_) {
      monitor_.readOnly = true;
      monitor_.runWith(project_, command);
    }
    return pictures_.runAndDraw(command, compilation.project.name);
  }

private:
  void checkCombination() {
    if (recording_.empty()) {
      // With one word, the project is the current folder.
      if (std::error_code ignored; !std::filesystem::is_regular_file(project_.path, ignored)) {
        throw Failure("name the recording: stc replay PROJECT FILE", Status::Usage);
      }
      recording_ = std::exchange(project_.path, ".");
    }
    const std::array jobs{onlyInfo_, !scenario_.empty(), !edited_.empty(), withMonitor_ || !socket_.empty(),
                          pictures_.anyGiven() || !rowWords_.empty()};
    if (std::ranges::count(jobs, true) > 1) {
      throw Failure("--info, --scenario, --try, --monitor and the options of a trace exclude each other",
                    Status::Usage);
    }
    monitor_.refuseUnless(withMonitor_);
    pictures_.protectSources();
    if (pictures_.wouldReplace(recording_)) {
      throw Failure("the picture would replace the recording; choose another name", Status::Usage);
    }
  }

  /// A recording of a simulation has the plant models in its state.
  [[nodiscard]] sema::Purpose recordedPurpose() const {
    const std::optional<std::string> start = project::readFile(recording_, rt::RecordingHeader::size);
    if (!start) {
      throw Failure(
          fmt::format("cannot read the recording {}; check its name and its permissions", recording_));
    }
    const std::optional<rt::RecordingHeader> header = rt::RecordingHeader::decode(*start);
    if (!header) {
      throw Failure(fmt::format("{} is no recording; a PLC makes one with --record FILE", recording_));
    }
    return toolchain::purposeOfBuildWord(header->build);
  }

  [[nodiscard]] toolchain::Words jobWords() const {
    if (onlyInfo_) {
      return {"--info"};
    }
    if (!scenario_.empty()) {
      project::createFolder(std::filesystem::absolute(scenario_).parent_path());
      return {"--scenario", scenario_};
    }
    return socket_.empty() ? toolchain::Words() : toolchain::Words{"--socket", socket_};
  }

  /// The recorded program tells its run by names, and the edited one follows that.
  [[nodiscard]] Status tryEdited(toolchain::Words recorded) const {
    const project::TemporaryFolder folder;
    ProjectArguments edited = project_;
    edited.path = edited_;
    edited.building.output = folder.path() / "edited";
    project::Compilation compilation;
    if (!edited.build(compilation)) {
      return Status::Errors;
    }
    recorded.emplace_back("--tell");
    hal::Descriptor script;
    const toolchain::ConnectedProcess teller(recorded, script);
    if (::dup2(script.get(), STDIN_FILENO) < 0) {
      throw Failure("cannot connect the two programs");
    }
    toolchain::Words trial{edited.building.output, "--try"};
    toolchain::append(trial, limitWords_);
    const int status = toolchain::runAttached(trial);
    return status > toolchain::signalStatus ? Status::Fault : static_cast<Status>(status);
  }

  ProjectArguments project_;
  MonitorArguments monitor_;
  PictureArguments pictures_;
  std::string recording_;
  toolchain::Words stretchWords_;
  toolchain::Words rowWords_;
  toolchain::Words limitWords_;
  bool onlyInfo_ = false;
  std::string scenario_;
  std::string edited_;
  std::string socket_;
  bool withMonitor_ = false;
};

} // namespace

std::unique_ptr<Command> makeReplay() {
  return std::make_unique<Replay>();
}

} // namespace stc::cli
