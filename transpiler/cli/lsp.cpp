#include "cli/allocator.hpp"
#include "cli/command.hpp"
#include "lsp/server.hpp"
#include "toolchain/installation.hpp"

namespace stc::cli {
namespace {

class Lsp final : public Command {
public:
  Usage usage() override {
    return {.name = "lsp",
            .summary = "Serve an editor through the Language Server Protocol",
            .options = {{"--stdio", "", "Has no effect; some editors always pass it", &stdio_}},
            .examples = {{"stc lsp", "An editor starts this, and talks to it on standard input and output."}},
            .details = "It checks a project as you type, and never builds or runs it."};
  }

  Status run() override { return lsp::serve(std::string(toolchain::version()), startFreshPages); }

private:
  bool stdio_ = false;
};

} // namespace

std::unique_ptr<Command> makeLsp() {
  return std::make_unique<Lsp>();
}

} // namespace stc::cli
