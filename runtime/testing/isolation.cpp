#include "runtime/testing/isolation.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/clock.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/testing/suite_run.hpp"

#include <fnmatch.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>

namespace stc::rt {
namespace {

int64_t microsecondsSince(int64_t start) {
  return (os::monotonic() - start) / os::microsecond;
}

bool matchesFilter(const std::string& name, const std::string& filter) {
  std::string pattern = "*";
  for (const char character : filter) {
    pattern += character == '[' || character == '\\' || character == '?' ? "\\" : "";
    pattern += character;
  }
  return fnmatch((pattern + '*').c_str(), name.c_str(), FNM_CASEFOLD) == 0;
}

void printVerdict(const TestCase& test, const Verdict& verdict, int64_t microseconds) {
  printRecord({std::string(verdict.outcome), test.name, test.file, concat(test.line), concat(microseconds),
               verdict.file, concat(verdict.line), verdict.text});
}

void onTestTimeout(int /*signal*/) {
  if (isGuarded()) {
    raiseStuck(FixedText() << "the test ran out of time, which --timeout sets");
  }
}

/// The scan's watchdog misses a test that keeps starting scans, and C++ that waits for ever.
void limitTest(int64_t nanoseconds) {
  using os::second;
  struct sigaction action {};
  action.sa_handler = onTestTimeout;
  action.sa_flags = SA_ONSTACK | SA_RESTART;
  sigaction(SIGVTALRM, &action, nullptr);
  const itimerval timer{.it_interval = {0, 10'000},
                        .it_value = {nanoseconds / second, nanoseconds % second / 1000}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
  constexpr int64_t slowestMachine = 10;
  alarm((nanoseconds / second + 1) * slowestMachine);
}

std::string describeEnd(int status) {
  if (!WIFSIGNALED(status)) {
    return concat("the project's C++ ended the test's process, with status ", WEXITSTATUS(status));
  }
  return WTERMSIG(status) == SIGALRM ? "the test waited too long for something; see --timeout"
                                     : concat("the test's process was ended by signal ", WTERMSIG(status));
}

} // namespace

bool TestSelection::includes(const std::string& name) const {
  return filters.empty() ||
         std::ranges::any_of(filters, [&](const std::string& filter) { return matchesFilter(name, filter); });
}

Isolation::Isolation(TestLimits limits, TestSelection selection)
    : limits_(limits), selection_(std::move(selection)),
      shared_(static_cast<uint64_t*>(mmap(nullptr, (program.probes.count + 1) * sizeof(uint64_t),
                                          PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0))) {
  if (shared_ == MAP_FAILED) {
    throw Error("cannot get memory for the tests: " + describeErrno(errno));
  }
}

void Isolation::run(const TestCase& test) {
  const bool isSuites = test.name == records::suitesEntry;
  if (!isSuites && !selection_.includes(test.name)) {
    return;
  }
  if (!isSuites && selection_.onlyList) {
    printRecord({std::string(records::listed), test.name});
    return;
  }
  const int64_t start = os::monotonic();
  uint64_t& hasReported = shared_[program.probes.count];
  hasReported = 0;
  const pid_t child = fork();
  if (child == 0) {
    runInChild(test);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0) {
    throw Error("cannot run a test's process: " + describeErrno(errno));
  }
  if (hasReported == 0) {
    printVerdict({isSuites ? "TcUnit's suites" : test.name, test.file, test.line},
                 {records::faulted, test.file, test.line, describeEnd(status)}, microsecondsSince(start));
  }
}

void Isolation::runInChild(const TestCase& test) const {
  const int64_t start = os::monotonic();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  catchCrashes();
  limitProcessorTime(limits_.scan);
  if (test.name == records::suitesEntry) {
    reportSuites(test);
  } else {
    limitTest(limits_.test);
    const Verdict verdict = runTest(test);
    printVerdict(test, verdict, microsecondsSince(start));
  }
  for (uint32_t index = 0; index < program.probes.count; ++index) {
    shared_[index] += program.counters[index];
  }
  shared_[program.probes.count] = 1;
  _exit(0);
}

/// Suites name their tests only as they run, so all of them run, also for a filter or a list.
void Isolation::reportSuites(const TestCase& entry) const {
  for (const SuiteResult& result : runSuites(entry, limits_)) {
    if (!result.isStandIn && !selection_.includes(result.test.name)) {
      continue;
    }
    if (result.isDisabled) {
      std::fprintf(stderr, "%s:%u: note: this test is disabled\n", result.test.file.c_str(),
                   result.test.line);
    } else if (selection_.onlyList && !result.isStandIn) {
      printRecord({std::string(records::listed), result.test.name});
    } else {
      printVerdict(result.test, result.verdict, result.microseconds);
    }
  }
}

void Isolation::printCoverage() const {
  for (uint32_t index = 0; index < program.probes.count; ++index) {
    const Probe& probe = program.probes[index];
    printRecord({std::string(records::probe), concat(static_cast<int>(probe.kind)), probe.site.place->file,
                 concat(probe.site.line()), concat(probe.decision), probe.name == nullptr ? "" : probe.name,
                 concat(shared_[index])});
  }
}

void printRecord(const protocol::Fields& fields) {
  const std::string line = records::mark + protocol::encode(fields);
  std::fwrite(line.data(), 1, line.size(), stdout);
  std::fflush(stdout);
}

} // namespace stc::rt
