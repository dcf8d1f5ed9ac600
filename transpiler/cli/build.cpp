#include "cli/project_arguments.hpp"
#include "text/join.hpp"
#include "toolchain/runtime_link.hpp"

namespace stc::cli {
namespace {

class Build final : public Command {
public:
  Usage usage() override {
    return {.name = "build",
            .summary = "Build the standalone PLC, and print where it is",
            .options = project_.buildOptions(
                {{"-o,--output", "FILE", "Where to put it; by default in build/ beside the sources",
                  &project_.building.output},
                 {"--target", "NAME",
                  "Build for another processor, or a board: " + join(toolchain::targetNames()),
                  &project_.building.target}}),
            .examples = {{"stc build project1",
                          "Build the folder project1/, or the files project1 and project1_s."},
                         {"stc build pump.st -o pump --emit-cpp cpp", "Build one file, and keep the C++."},
                         {"stc build project1 --target microbit", "Make firmware for a micro:bit."}},
            .details = "Plant models, assertions and tests are left out. CXX names the C++ compiler."};
  }

  Status run() override {
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.build(compilation);
    if (!built) {
      return Status::Errors;
    }
    if (!built->memoryUse.empty()) {
      fmt::print(stderr, "stc: {}\n", built->memoryUse);
    }
    fmt::print("{}\n", built->executable.string());
    return Status::Fine;
  }

private:
  ProjectArguments project_;
};

} // namespace

std::unique_ptr<Command> makeBuild() {
  return std::make_unique<Build>();
}

} // namespace stc::cli
