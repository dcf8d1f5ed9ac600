#include "toolchain/gateway.hpp"

#include "cli/project_arguments.hpp"
#include "toolchain/image/remote.hpp"

#include <sys/mman.h>
#include <unistd.h>

namespace stc::cli {
namespace {

/// A file in memory that stays open in the next program, so that nothing is left to remove.
std::string inheritedFile(std::string_view text) {
  const int descriptor = memfd_create("settings", 0);
  if (descriptor < 0 || write(descriptor, text.data(), text.size()) != std::ssize(text)) {
    throw Failure("cannot hand the gateway its settings: " + hal::describeErrno(errno));
  }
  return fmt::format("/proc/self/fd/{}", descriptor);
}

class Gateway final : public Command {
public:
  Usage usage() override {
    return {.name = "gateway",
            .summary = "Connect a running PLC to an MQTT broker",
            .options = project_.options({{"--socket", "PATH", "The PLC's control socket", &socket_, true}}),
            .examples = {{"stc gateway pump --socket pump.sock",
                          "Publish the variables that [mqtt] in stc.toml lists, until Ctrl-C."}},
            .details =
                "It waits for a PLC or a broker that is not running yet, and finds one that is started "
                "again. A bundle and an image start it by themselves."};
  }

  Status run() override {
    if (socket_.starts_with(toolchain::sshScheme)) {
      throw Failure("a gateway runs on its PLC's own machine, and an image starts one when [mqtt] is set",
                    Status::Usage);
    }
    project::Compilation compilation;
    if (!wiring::analyse(compilation, project_.path, project_.overrides, sema::Purpose::Check)) {
      printDiagnostics(compilation.diagnostics);
      return Status::Errors;
    }
    if (!compilation.configuration.mqtt) {
      throw Failure("the project names no broker; add [mqtt] to stc.toml, with `host` and `publish`");
    }
    toolchain::execProgram({toolchain::gatewayExecutable(),
                            inheritedFile(toolchain::gatewaySettings(compilation)), "--socket", socket_});
  }

private:
  ProjectArguments project_;
  std::string socket_;
};

} // namespace

std::unique_ptr<Command> makeGateway() {
  return std::make_unique<Gateway>();
}

} // namespace stc::cli
