#include "toolchain/image/image.hpp"

#include "cli/project_arguments.hpp"
#include "project/files.hpp"
#include "toolchain/image/remote.hpp"

namespace stc::cli {
namespace {

class Image final : public Command {
public:
  Usage usage() override {
    return {
        .name = "image",
        .summary = "Make a disk image that boots a PC into the PLC, or update such a PC",
        .options = project_.buildOptions(
            {{"-o,--output", "FILE", "Where to put it; by default in build/", &output_},
             {"--kernel", "KERNEL",
              "Instead of Debian's real-time kernel: a package's name, a .deb, or a vmlinuz", &kernel_},
             {"--update", "HOST", "Write no image, but update the PC there by ssh; it restarts", &hosts_},
             {"--online", "", "With --update: change the running PLC, and restart nothing", &isOnline_}}),
        .examples = {{"stc image project1 -o plc.img",
                      "Then write that file to the PC's disk, and switch on."},
                     {"stc image pump --update plant-pc",
                      "Replace its PLC, unless the new one fails to scan."},
                     {"stc image pump --kernel linux-image-rt-686-pae", "For a 32-bit PC."}},
        .details =
            "The image boots by BIOS and by UEFI. It has no network and no login, unless [image] in stc.toml "
            "asks for them. stc needs no root for this, and downloads the Debian packages that go into it."};
  }

  Status run() override {
    // A script's unset variable must not turn an update into an image, and report success.
    if (hosts_.size() > 1 || (hosts_.size() == 1 && hosts_.front().empty())) {
      throw Failure("--update takes the name of one PC", Status::Usage);
    }
    if (!output_.empty() && !hosts_.empty()) {
      throw Failure("--output and --update exclude each other", Status::Usage);
    }
    if (isOnline_ && hosts_.empty()) {
      throw Failure("--online needs --update HOST", Status::Usage);
    }
    toolchain::refuseImageOutput(output_);
    const auto part = hosts_.empty() ? toolchain::ImagePart::WholeDisk : toolchain::ImagePart::Release;

    // Mistakes in the project are reported before a kernel is downloaded. Warnings come with the build.
    project::Compilation checked;
    const std::optional<wiring::Wiring> wired =
        wiring::analyse(checked, project_.path, project_.overrides, sema::Purpose::Hardware);
    const std::string keys = wired ? toolchain::checkForImage(checked, part) : "";
    if (!wired || checked.diagnostics.hasErrors()) {
      printDiagnostics(checked.diagnostics);
      return Status::Errors;
    }

    // The usual kernel is a large download, which a missing tool would waste.
    if (kernel_.empty()) {
      toolchain::requireImageTools(part);
    }
    const toolchain::Kernel kernel = toolchain::findKernel(kernel_);
    project_.building.target = kernel.target;
    project::Compilation building;
    const std::optional<toolchain::Built> built = project_.build(building);
    if (!built) {
      return Status::Errors;
    }
    if (!checked.configuration.namesHardware()) {
      fmt::print(stderr, "stc: stc.toml names no hardware, so the PC will drive none\n");
    }
    const toolchain::ImageContent content{checked, *wired, kernel, built->executable, keys};
    if (part == toolchain::ImagePart::Release) {
      const project::TemporaryFolder work;
      const std::filesystem::path release = work.path() / "release";
      toolchain::writeImage(content, isOnline_ ? toolchain::ImagePart::OnlineRelease : part, release);
      fmt::print("{}", isOnline_ ? toolchain::changeRemote(hosts_.front(), release)
                                 : toolchain::updateRemote(hosts_.front(), release));
      return Status::Fine;
    }
    const std::string output =
        output_.empty() ? (checked.project.buildFolder() / (checked.project.name + ".img")).string()
                        : output_;
    toolchain::writeImage(content, part, output);
    fmt::print("{}\n", output);
    return Status::Fine;
  }

private:
  ProjectArguments project_;
  std::string output_;
  std::string kernel_;
  std::vector<std::string> hosts_;
  bool isOnline_ = false;
};

} // namespace

std::unique_ptr<Command> makeImage() {
  return std::make_unique<Image>();
}

} // namespace stc::cli
