#include "runtime/testing/suite_run.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/testing/suites.hpp"

#include <unistd.h>

#include <cstdio>
#include <utility>

namespace stc::rt {
namespace {

int64_t processorTime() {
  return os::readClock(CLOCK_PROCESS_CPUTIME_ID);
}

class SuiteRun {
public:
  SuiteRun(const TestCase& entry, const TestLimits& limits)
      : place_{entry.file.c_str(), entry.line, "", ""}, limits_(limits) {}

  void run() {
    while (const std::optional<FaultReport> fault = guarded([&] { scanToEnd(); })) {
      const Verdict verdict =
          verdictAt(records::faulted, faultSite(*fault), fault->text.view(), simulator.cycle());
      if (!suites.restartAfter(verdict)) {
        suites.abandon(verdict);
        break;
      }
    }
    printNotes();
  }

  Simulator simulator;
  Suites suites{simulator};
  bool hasWarnedOfLibrary = false;

private:
  /// A fault without a line of the user's is put at the last call of TcUnit, or else at RUN.
  [[nodiscard]] Site faultSite(const FaultReport& fault) const {
    if (fault.site.place != nullptr && *fault.site.place->file != '<') {
      return fault.site;
    }
    return suites.caller.place != nullptr ? suites.caller : Site{&place_};
  }

  /// The limits count from when a test last finished.
  void renewLimits() {
    constexpr int64_t slowestMachine = 10;
    progress_ = suites.progress();
    clockAtProgress_ = now;
    processorAtProgress_ = processorTime();
    alarm(((limits_.test + limits_.scan) / os::second + 1) * slowestMachine);
  }

  /// Empty while there is time left.
  [[nodiscard]] std::string_view passedLimit() const {
    constexpr int64_t scansPerLook = 16;
    if (now - clockAtProgress_ > limits_.clock) {
      return "within the time on the PLC's clock that --clock-limit sets";
    }
    const bool isLate =
        simulator.cycle() % scansPerLook == 0 && processorTime() - processorAtProgress_ > limits_.test;
    return isLate ? "within the processor time that --timeout sets" : "";
  }

  void scanToEnd() {
    simulator.reset();
    renewLimits();
    while (!suites.isDone()) {
      simulator.scan();
      if (suites.progress() != progress_) {
        renewLimits();
      } else if (const std::string_view limit = passedLimit();
                 !limit.empty() && !suites.giveUpWaiting(limit)) {
        suites.abandon(verdictAt(
            records::failed, {&place_},
            concat("the suites did not get to run their tests ", limit, "; call RUN in every scan of a task"),
            simulator.cycle()));
      }
    }
  }

  Place place_;
  TestLimits limits_;
  uint64_t progress_ = 0;
  int64_t clockAtProgress_ = 0;
  int64_t processorAtProgress_ = 0;
};

SuiteRun* activeRun = nullptr;

} // namespace

std::vector<SuiteResult> runSuites(const TestCase& entry, const TestLimits& limits) {
  SuiteRun run(entry, limits);
  activeRun = &run;
  tcunit::runner = &run.suites;
  run.run();
  tcunit::runner = nullptr;
  activeRun = nullptr;
  run.suites.warnOfEmptySuites();
  std::vector<SuiteResult> results;
  for (const SuiteTest* test : run.suites.results()) {
    const bool hasSite = test->site.place != nullptr;
    results.push_back({{test->name, hasSite ? test->site.place->file : entry.file,
                        hasSite ? test->site.line() : entry.line},
                       test->verdict,
                       test->elapsed / os::microsecond,
                       test->isDisabled,
                       test->isStandIn});
  }
  return results;
}

bool skipsMissingLibrary(const char* library, Site site) {
  if (activeRun == nullptr || activeRun->suites.isInSuite()) {
    return false;
  }
  if (!std::exchange(activeRun->hasWarnedOfLibrary, true)) {
    std::fprintf(stderr,
                 "%s:%u: warning: this needs %s, and is outside the suites; it is left out, as is every such "
                 "statement\n",
                 site.place->file, site.line(), library);
  }
  return true;
}

} // namespace stc::rt
