#include "cli/project_arguments.hpp"
#include "toolchain/image/remote.hpp"

namespace stc::cli {
namespace {

class Change final : public Command {
public:
  Usage usage() override {
    return {.name = "change",
            .summary = "Build, then replace the program of a running PLC between two scans",
            .options = project_.buildOptions(
                {{"--socket", "PATH", "The PLC's control socket", &socket_, true},
                 {"--plant", "", "For a PLC that `stc run --plant` has started", &withPlant_},
                 {"--dry-run", "", "Only list what would be kept, new, dropped and converted", &isDryRun_}}),
            .examples = {{"stc change pump --socket pump.sock --dry-run", "See what an edit would do."},
                         {"stc change pump --socket pump.sock", "Make it, without stopping the machine."}},
            .details =
                "Variables, timers and steps are carried over by name. With exit status 0 the new program "
                "scans; with 1 the old one has never stopped."};
  }

  Status run() override {
    if (socket_.empty()) {
      throw Failure("--socket needs the path of the PLC's control socket", Status::Usage);
    }
    if (socket_.starts_with(toolchain::sshScheme)) {
      throw Failure("a PC that runs an image is changed with `stc image --update HOST --online`",
                    Status::Usage);
    }
    if (withPlant_) {
      project_.building.purpose = sema::Purpose::Plant;
    }
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.build(compilation);
    if (!built) {
      return Status::Errors;
    }
    // The new PLC asks for the change itself, so that a machine without stc can do the same.
    toolchain::Words command{std::filesystem::absolute(built->executable), "--change=" + socket_};
    if (isDryRun_) {
      command.emplace_back("--dry-run");
    }
    toolchain::execProgram(command);
  }

private:
  ProjectArguments project_;
  std::string socket_;
  bool isDryRun_ = false;
  bool withPlant_ = false;
};

} // namespace

std::unique_ptr<Command> makeChange() {
  return std::make_unique<Change>();
}

} // namespace stc::cli
