#include "cli/project_arguments.hpp"
#include "toolchain/bundle.hpp"
#include "toolchain/firmware/board.hpp"

namespace stc::cli {
namespace {

class Package final : public Command {
public:
  Usage usage() override {
    return {
        .name = "package",
        .summary = "Make a bundle that installs the PLC as a service, and print where it is",
        .options = project_.buildOptions(
            {{"-o,--output", "DIR", "The bundle's folder; by default in build/", &folder_},
             {"--target", "NAME", "For another processor: x86-64, i686 or aarch64",
              &project_.building.target}}),
        .examples = {{"stc package project1",
                      "Then copy the folder to the target, and run its install.sh as root."}},
        .details =
            "A bundle has the executable, a systemd unit, the wiring table, checksums, and an install script "
            "that can roll back. The service drives the hardware that stc.toml names."};
  }

  Status run() override {
    if (toolchain::isBoard(project_.building.target)) {
      throw Failure("a board runs no service; `stc build --target microbit` makes its firmware",
                    Status::Usage);
    }
    project::Compilation building;
    const std::optional<toolchain::Built> built = project_.build(building);
    if (!built) {
      return Status::Errors;
    }
    // A build that reuses its executable reads no sources, and so has no wiring.
    project::Compilation checked;
    const std::optional<wiring::Wiring> wired =
        wiring::analyse(checked, project_.path, project_.overrides, sema::Purpose::Hardware);
    if (!wired) {
      printDiagnostics(checked.diagnostics);
      return Status::Errors;
    }
    const std::string folder = folder_.empty() ? built->executable.string() + "-bundle" : folder_;
    toolchain::writeBundle(folder, checked, *wired, built->executable, project_.building.target);
    if (!checked.configuration.namesHardware()) {
      fmt::print(stderr, "stc: stc.toml names no hardware, so the service will drive none\n");
    }
    fmt::print("{}\n", folder);
    return Status::Fine;
  }

private:
  ProjectArguments project_;
  std::string folder_;
};

} // namespace

std::unique_ptr<Command> makePackage() {
  return std::make_unique<Package>();
}

} // namespace stc::cli
