// TcUnit's suites and tests, as they make themselves known while the program scans.
#pragma once

#include "runtime/shared/clock.hpp"
#include "runtime/sim/simulator.hpp"
#include "runtime/testing/test_run.hpp"
#include "stc/tcunit.hpp"

#include <deque>
#include <map>

namespace stc::rt {

struct SuiteTest {

  /// As the program gives it, and as it is reported: with the suite's instance in front.
  std::string ownName;
  std::string name;
  Site site;
  bool isOrdered = false;
  bool isDisabled = false;
  /// An ordered test that has not had its turn has not started.
  bool hasStarted = false;
  bool isFinished = false;
  /// In which call of a suite it was last opened.
  uint64_t lastCall = 0;
  /// Nanoseconds of real time.
  int64_t start = os::monotonic();
  int64_t elapsed = 0;
  Verdict verdict;
  /// It is no test, and stands for a failure that belongs to none.
  bool isStandIn = false;
};

struct Suite {
  Address address = 0;
  std::string name;
  /// A deque, so that tests stay where they are.
  std::deque<SuiteTest> tests;
  /// The test that assertions count for, unless it has finished.
  SuiteTest* current = nullptr;
  bool isFinished = false;
};

/// A fault ends the scan, and would end every later one. So the program starts again from a fresh state,
/// without the test or the suite that faulted.
class Suites final : public tcunit::Runner {
public:
  explicit Suites(const Simulator& simulator) : simulator_(simulator) {}

  void addSuite(Address address) override;
  Address nextSuite(bool inSequence, int64_t pause) override;
  bool openTest(Text name, bool isOrdered) override;
  bool finishTest(Text name) override;
  bool isFinished(Text name) override;
  void fail(Text finding, Text message) override;

  /// Blames the fault on a test or a suite, and forgets the others' results. False when no suite was running.
  bool restartAfter(const Verdict& fault);
  /// Fails the tests that have started and not finished. False when there is none.
  bool giveUpWaiting(std::string_view reason);
  /// Ends the run with a failure that belongs to no suite.
  void abandon(const Verdict& verdict);
  /// A suite that waits before its first TEST has finished at once, and would be missing from the report.
  void warnOfEmptySuites() const;

  [[nodiscard]] bool isDone() const;
  [[nodiscard]] bool isInSuite() const { return running_ != nullptr; }
  /// Grows whenever a test or a suite finishes.
  [[nodiscard]] uint64_t progress() const { return progress_; }
  /// In the order of the suites.
  [[nodiscard]] std::vector<const SuiteTest*> results() const;

private:
  SuiteTest& testNamed(std::string_view name);
  void finish(SuiteTest& test);
  static void addStandIn(Suite& suite, const Verdict& verdict);
  static void cutShort(Suite& suite, const Verdict& verdict);

  const Simulator& simulator_;
  std::deque<Suite> suites_;
  Suite outside_{.name = "outside the suites"};
  Suite* running_ = nullptr;
  /// The running suite is between a TEST and its TEST_FINISHED.
  bool isInTest_ = false;
  uint64_t calls_ = 0;
  uint64_t progress_ = 0;
  /// Under RUN_IN_SEQUENCE, when the last suite finished.
  std::optional<int64_t> lastFinish_;
  std::map<std::string, Verdict> faultedTests_;
  std::map<Address, Suite> faultedSuites_;
};

} // namespace stc::rt
