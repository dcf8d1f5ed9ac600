#include "cli/command.hpp"
#include "lsp/library_reference.hpp"
#include "text/code.hpp"
#include "text/join.hpp"
#include "text/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::cli {
namespace {

void printCodeTable() {
  std::vector<Code> codes(allCodes().begin(), allCodes().end());
  std::ranges::sort(codes, {}, &Code::name);
  fmt::print("# Diagnostics\n\n"
             "Each error and warning ends with a code in brackets. `stc explain CODE` prints its entry;\n"
             "`stc explain` alone prints this page.\n\n"
             "`--werror` makes every warning an error. To silence a warning, use `--allow CODE`,\n"
             "`allow = [\"CODE\"]` in `stc.toml`, or `{{allow CODE}}` on its line.\n\n"
             "| Code | Kind | Meaning |\n|---|---|---|\n");
  for (const Code& code : codes) {
    const std::string cell = withReplacements(code.explanation, {{'|', "\\|"}, {'\n', " "}});
    fmt::print("| `{}` | {} | {} |\n", code.name, severityName(code.severity), cell);
  }
}

class Explain final : public Command {
public:
  Usage usage() override {
    return {.name = "explain",
            .summary = "Say what an error or warning means",
            .options = {{"CODE", "", "The word in brackets that ends a diagnostic; without it, all", &code_},
                        {"--library", "",
                         "Print the reference of the library's functions and function blocks", &library_}},
            .examples = {{"stc explain unknown-key", "Explain one code."}}};
  }

  Status run() override {
    if (library_) {
      if (!code_.empty()) {
        throw Failure("--library prints the whole reference, and takes no name", Status::Usage);
      }
      fmt::print("{}", lsp::libraryReference());
      return Status::Fine;
    }
    if (code_.empty()) {
      printCodeTable();
      return Status::Fine;
    }
    std::erase_if(code_, [](char character) { return character == '[' || character == ']'; });
    std::vector<std::string> names;
    for (const Code& code : allCodes()) {
      if (sameName(code.name, code_)) {
        fmt::print("{} ({}): {}\n", code.name, severityName(code.severity), code.explanation);
        return Status::Fine;
      }
      names.emplace_back(code.name);
    }
    throw Failure(fmt::format("no diagnostic has the code `{}`{}\n`stc explain` lists them all.", code_,
                              suggestion(code_, names)),
                  Status::Usage);
  }

private:
  std::string code_;
  bool library_ = false;
};

} // namespace

std::unique_ptr<Command> makeExplain() {
  return std::make_unique<Explain>();
}

} // namespace stc::cli
