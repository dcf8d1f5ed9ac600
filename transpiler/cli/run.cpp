#include "cli/monitor_arguments.hpp"

#include <algorithm>

namespace stc::cli {
namespace {

class Run final : public Command {
public:
  Usage usage() override {
    const Forward plc{&plcWords_};
    return {.name = "run",
            .summary = "Build, then run in real time",
            .options = project_.buildOptions(monitor_.options(
                {{"--hal", "NAME", "The driver: none, pci8255, ...; by default the one in stc.toml", plc},
                 {"--base", "ADDRESS", "A card's address; once for each card", plc},
                 {"--socket", "PATH", "Listen there for `stc ctl` and `stc monitor`", plc},
                 {"--retain", "FILE", "The retain file", plc},
                 {"--cold", "", "Start retained variables from their initial values", plc},
                 {"--record", "FILE", "Keep all that the run depends on, for `stc replay`", plc},
                 {"--hold-on-fault", "", "After a fault, stay up with safe outputs", plc},
                 {"--cycles", "N", "Stop after this many scans", plc},
                 {"--for", "TIME", "Stop after this time, such as 90s", plc},
                 {"--plant", "", "Let the plant models play the machine; only without hardware", &withPlant_},
                 {"--monitor", "", "Also serve the monitor page, and hold on a fault", &withMonitor_}})),
            .examples = {{"stc run pump --hal none --socket pump.sock", "Run without hardware."},
                         {"stc run pump --plant --monitor", "Watch it run against its plant model."},
                         {"sudo stc run pump --hal pci8255 --base 0xE800", "Drive a card."}},
            .details = "Hardware is driven only when named here or in stc.toml. Other options go to the PLC.",
            .otherWords = &plcWords_};
  }

  Status run() override {
    monitor_.refuseUnless(withMonitor_);
    protectSources(plcWords_);
    if (withPlant_) {
      requirePlant();
      project_.building.purpose = sema::Purpose::Plant;
    }
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.build(compilation);
    if (!built) {
      return Status::Errors;
    }
    toolchain::Words command{std::filesystem::absolute(built->executable)};
    toolchain::append(command, plcWords_);
    if (withMonitor_) {
      monitor_.runWith(project_, command);
    }
    toolchain::execProgram(command);
  }

private:
  /// The build reports a project's errors, and the PLC itself refuses hardware.
  void requirePlant() const {
    project::Compilation sources;
    const auto isPlant = [](const syntax::Unit& unit) { return unit.hasPragma("plant"); };
    if (sources.open(project_.path, project_.overrides) && sources.parse() &&
        std::ranges::none_of(sources.tree.units, isPlant)) {
      throw Failure(
          "the project has no plant model; write a PROGRAM with {plant} before it, or leave out --plant",
          Status::Usage);
    }
  }

  ProjectArguments project_;
  MonitorArguments monitor_;
  bool withPlant_ = false;
  bool withMonitor_ = false;
  toolchain::Words plcWords_;
};

} // namespace

std::unique_ptr<Command> makeRun() {
  return std::make_unique<Run>();
}

} // namespace stc::cli
