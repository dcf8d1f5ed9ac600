#include "cli/project_arguments.hpp"
#include "monitor/machine/machine_view.hpp"
#include "report/findings.hpp"
#include "toolchain/installation.hpp"

namespace stc::cli {
namespace {

class Check final : public Command {
public:
  Usage usage() override {
    return {.name = "check",
            .summary = "Report errors and warnings, without building",
            .options = project_.options(
                {{"--format", "NAME", "How to report them", &format_, false, {"text", "json", "sarif"}}}),
            .examples = {{"stc check oscat --dialect codesys", "Check a library; it needs no PROGRAM."},
                         {"stc check . --werror --format sarif > stc.sarif",
                          "Report to a code-scanning service."}},
            .details =
                "Needs no C++ compiler. Text goes to standard error; JSON and SARIF to standard output."};
  }

  Status run() override {
    // Never freed: the process ends next, and taking a large project apart costs a tenth of checking it.
    static project::Compilation& compilation = *new project::Compilation;
    bool isFine =
        wiring::analyse(compilation, project_.path, project_.overrides, sema::Purpose::Check).has_value();
    if (isFine) {
      monitor::checkMachineViews(compilation);
      isFine = !compilation.diagnostics.hasErrors();
    }
    if (format_ == "json") {
      fmt::print("{}", report::findingsAsJson(compilation.diagnostics));
    } else if (format_ == "sarif") {
      fmt::print("{}", report::findingsAsSarif(compilation.diagnostics, toolchain::version()));
    } else {
      printDiagnostics(compilation.diagnostics);
    }
    return isFine ? Status::Fine : Status::Errors;
  }

private:
  ProjectArguments project_;
  std::string format_;
};

} // namespace

std::unique_ptr<Command> makeCheck() {
  return std::make_unique<Check>();
}

} // namespace stc::cli
