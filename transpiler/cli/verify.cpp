#include "verify/verify.hpp"

#include "cli/project_arguments.hpp"
#include "project/files.hpp"
#include "report/findings.hpp"
#include "report/test_results.hpp"
#include "runtime/shared/times.hpp"
#include "text/join.hpp"
#include "toolchain/installation.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace stc::cli {
namespace {

namespace fs = std::filesystem;
using verify::Verdict;

constexpr Code violatedProperty{"violated-property", Severity::Error,
                                "`stc verify` has found that a property does not hold."};
constexpr Code undecidedProperty{"undecided-property", Severity::Warning,
                                 "`stc verify` has neither proved a property nor found it violated."};

/// Runs the same command line in the executable that has the verifier.
[[noreturn]] void handOver() {
  const fs::path verifier = toolchain::runtimeFolder() / "stc-verify";
  if (std::error_code ignored; !fs::exists(verifier, ignored)) {
    throw Failure(
        fmt::format("the verifier, {}, is not there; in stc's sources run `./dev build`, which installs "
                    "libz3-dev and builds it",
                    verifier.string()));
  }
  toolchain::Words command;
  std::ifstream words("/proc/self/cmdline");
  for (std::string word; std::getline(words, word, '\0');) {
    command.push_back(word);
  }
  command.at(0) = verifier;
  toolchain::execProgram(command);
}

std::string_view nameOf(Verdict verdict) {
  return verdict == Verdict::Proved ? "proved" : verdict == Verdict::Violated ? "violated" : "undecided";
}

/// A property may span several lines of its source.
std::string onOneLine(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return join(toolchain::splitWords(text), " ");
}

class Verify final : public Command {
public:
  Usage usage() override {
    return {
        .name = "verify",
        .summary = "Prove the project's assertions, or find inputs that break them",
        .options = project_.buildOptions(
            {{"--time-limit", "TIME", "For the whole search; by default 60s", &timeLimit_},
             {"--counterexample", "FILE", "Where to write the inputs that replay a violation",
              &counterexample_},
             {"--drive", "A,B", "Further variables that an HMI may write", &driven_},
             {"--steps", "", "Also ask whether each step of each SFC can be reached", &checksSteps_},
             {"--junit", "FILE", "Write the results as JUnit XML", &junit_},
             {"--sarif", "FILE", "Write those that are not proved as SARIF", &sarif_}}),
        .examples = {{"stc verify pump --counterexample broken.csv", "Check each {assert} for all inputs."},
                     {"stc verify pump --steps --junit junit.xml",
                      "Also find dead steps, and report to CI."}},
        .details = "The status is 0 only if every property is proved. That the program cannot fault is one "
                   "of them."};
  }

  Status run() override {
    if (&verify::verifyProject == nullptr) {
      handOver();
    }
    const std::optional<std::int64_t> limit = readTimeSpan(timeLimit_);
    if (!limit || *limit == 0 || *limit > 365 * nanoseconds::day) {
      throw Failure("--time-limit needs a duration with its unit, such as 90s or 10m", Status::Usage);
    }
    for (const std::string& path : {junit_, sarif_, counterexample_}) {
      if (path != counterexample_ || project::kindOf(path) != project::FileKind::Scenario) {
        project::refuseToReplaceSource(path);
      }
    }
    project::Compilation compilation;
    compilation.forProofs = true;
    if (!project_.analyse(compilation, sema::Purpose::Simulation)) {
      writeReports(
          {{.name = "check the project", .outcome = report::Outcome::Error, .message = "it has errors"}},
          compilation.diagnostics, compilation.project.name);
      return Status::Errors;
    }
    std::vector<verify::Result> results =
        verify::verifyProject({compilation, [&] { return buildSimulator(); },
                               std::chrono::nanoseconds(*limit), jobs(), drivenNames(), checksSteps_});
    saveCounterexamples(results, compilation.project);
    return report(results, compilation.project.name);
  }

private:
  [[nodiscard]] unsigned jobs() const {
    return std::clamp<std::int64_t>(project_.jobs.value_or(toolchain::processorCount()), 1, CPU_SETSIZE);
  }

  /// A comma inside brackets belongs to its name.
  [[nodiscard]] std::vector<std::string> drivenNames() const {
    std::vector<std::string> names;
    for (const std::string& list : driven_) {
      for (const std::string_view part : split(list, ',')) {
        if (!names.empty() && std::ranges::count(names.back(), '[') > std::ranges::count(names.back(), ']')) {
          names.back() += fmt::format(",{}", trim(part));
        } else {
          names.emplace_back(trim(part));
        }
      }
    }
    return names;
  }

  /// The warnings have been printed already.
  fs::path buildSimulator() {
    project_.building.purpose = sema::Purpose::Simulation;
    project::Compilation compilation;
    const std::optional<toolchain::Built> built = project_.buildQuietly(compilation);
    if (!built) {
      const std::vector<Diagnostic> all = compilation.diagnostics.sorted();
      const auto error = std::ranges::find(all, Severity::Error, &Diagnostic::severity);
      throw Failure(error == all.end() ? "the project does not build" : error->message);
    }
    return built->executable;
  }

  /// --counterexample takes the first that a plain `stc sim --inputs` replays.
  void saveCounterexamples(std::vector<verify::Result>& results, const project::Project& project) const {
    const auto chosen = std::ranges::min_element(results, {}, [](const verify::Result& result) {
      const auto& example = result.counterexample;
      return std::tuple(!example, example && example->scenarios.size() > 1, example && example->property);
    });
    for (verify::Result& result : results) {
      if (!result.counterexample) {
        continue;
      }
      const verify::Counterexample& example = *result.counterexample;
      const fs::path stem =
          project.buildFolder() / fmt::format("{}-violation-{}", project.name, result.number);
      for (std::size_t run = 1; run <= example.scenarios.size(); ++run) {
        const bool isLast = run == example.scenarios.size();
        std::string file = isLast ? stem.string() + ".csv" : fmt::format("{}-run-{}.csv", stem.string(), run);
        file = isLast && &result == &*chosen && !counterexample_.empty() ? counterexample_ : file;
        project::writeFile(file, example.scenarios[run - 1]);
        const std::optional<std::size_t> property = isLast ? example.property : 0;
        result.explanation.push_back(fmt::format("replay: stc sim {} --inputs {}{}{}", project_.path, file,
                                                 example.scenarios.size() > 1 ? " --retain NEW_STORE" : "",
                                                 property ? fmt::format(" --property {}", *property) : ""));
      }
      if (!example.diagram.empty()) {
        project::writeFile(stem.string() + ".svg", example.diagram);
        result.explanation.push_back(fmt::format("diagram: {}.svg", stem.string()));
      }
    }
  }

  [[nodiscard]] Status report(const std::vector<verify::Result>& results, const std::string& suite) const {
    std::vector<report::TestResult> tests;
    Diagnostics findings;
    for (const verify::Result& result : results) {
      const std::string text = onOneLine(result.text);
      const report::SourceLine place{result.where.file == nullptr ? suite : result.where.file->path,
                                     result.where.line};
      std::string lines =
          fmt::format("{}:{}: {}: {}\n", place.file, place.line, nameOf(result.verdict), text);
      for (const std::string& line : result.explanation) {
        lines += fmt::format("    {}\n", line);
      }
      fmt::print("{}", draw::printable(lines));
      report::TestResult& test = tests.emplace_back(report::TestResult{.name = text, .declared = place});
      if (result.verdict != Verdict::Proved) {
        const bool isViolated = result.verdict == Verdict::Violated;
        const Code& code = isViolated ? violatedProperty : undecidedProperty;
        test.outcome = isViolated ? report::Outcome::Failed : report::Outcome::Error;
        test.failed = place;
        test.message =
            fmt::format("{}: {}\n{}", nameOf(result.verdict), text, join(result.explanation, "\n"));
        findings.add({code, code.severity, result.where, test.message});
      }
    }
    writeReports(tests, findings, suite);
    const auto count = [&](Verdict verdict) {
      return std::ranges::count(results, verdict, &verify::Result::verdict);
    };
    fmt::print("{} proved, {} violated, {} undecided\n", count(Verdict::Proved), count(Verdict::Violated),
               count(Verdict::Undecided));
    return count(Verdict::Proved) == std::ssize(results) ? Status::Fine : Status::Errors;
  }

  void writeReports(const std::vector<report::TestResult>& tests, const Diagnostics& findings,
                    const std::string& suite) const {
    if (!junit_.empty()) {
      project::writeFile(junit_, report::resultsAsJunit(tests, suite));
    }
    if (!sarif_.empty()) {
      project::writeFile(sarif_, report::findingsAsSarif(findings, toolchain::version()));
    }
  }

  ProjectArguments project_;
  std::string timeLimit_ = "60s";
  std::string counterexample_;
  std::vector<std::string> driven_;
  bool checksSteps_ = false;
  std::string junit_;
  std::string sarif_;
};

} // namespace

std::unique_ptr<Command> makeVerify() {
  return std::make_unique<Verify>();
}

} // namespace stc::cli
