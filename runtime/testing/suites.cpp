#include "runtime/testing/suites.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

#include <algorithm>
#include <utility>

namespace stc::rt {
namespace {

std::string_view viewOf(Text text) {
  return {text.data, text.size};
}

bool isOver(const SuiteTest& test) {
  return test.isFinished || test.isDisabled;
}

std::string nameOfSuite(Address address) {
  const Place anywhere{"", 0, "", ""};
  const Site site{.place = &anywhere, .instance = instanceTag(program.state) + (address - stateStart)};
  const std::string name(instanceAt(site).view());
  return name.empty() ? "suite" : name;
}

} // namespace

void Suites::addSuite(Address address) {
  // A suite among a method's local variables is gone before anything could run it.
  if (address - stateStart >= program.stateSize ||
      std::ranges::find(suites_, address, &Suite::address) != suites_.end()) {
    return;
  }
  const auto faulted = faultedSuites_.find(address);
  suites_.push_back(faulted != faultedSuites_.end() ? faulted->second : Suite{address, nameOfSuite(address)});
}

Address Suites::nextSuite(bool inSequence, int64_t pause) {
  auto next = suites_.begin();
  if (Suite* last = std::exchange(running_, nullptr)) {
    last->isFinished = std::ranges::all_of(last->tests, isOver);
    if (last->isFinished) {
      lastFinish_ = now;
      ++progress_;
    }
    next = inSequence ? suites_.end() : std::ranges::find(suites_, last->address, &Suite::address) + 1;
  }
  next = std::find_if(next, suites_.end(), [](const Suite& suite) { return !suite.isFinished; });
  if (next == suites_.end() || (inSequence && lastFinish_ && now - *lastFinish_ < pause)) {
    return 0;
  }
  running_ = &*next;
  isInTest_ = running_->current != nullptr && !running_->current->isFinished;
  ++calls_;
  return running_->address;
}

/// A name that comes again in one call, after its test has finished, is a further test.
SuiteTest& Suites::testNamed(std::string_view name) {
  int64_t namesakes = 0;
  for (SuiteTest& test : running_->tests) {
    if (!test.isStandIn && sameName(test.ownName, name)) {
      if (!test.isFinished || test.lastCall != calls_) {
        return test;
      }
      ++namesakes;
    }
  }
  SuiteTest& test = running_->tests.emplace_back(SuiteTest{std::string(name)});
  test.name = concat(running_->name, '.', name, namesakes == 0 ? "" : concat(" (", namesakes + 1, ')'));
  test.site = caller;
  test.isDisabled = startsWithName(name, "disabled_");
  if (const auto faulted = faultedTests_.find(test.name); faulted != faultedTests_.end()) {
    test.verdict = faulted->second;
    test.isFinished = true;
  }
  return test;
}

bool Suites::openTest(Text name, bool isOrdered) {
  if (running_ == nullptr) {
    return false;
  }
  SuiteTest& test = testNamed(trim(viewOf(name)));
  test.lastCall = calls_;
  test.isOrdered = isOrdered;
  const auto isWaiting = [](const SuiteTest& other) { return other.isOrdered && !isOver(other); };
  const auto first = std::ranges::find_if(running_->tests, isWaiting);
  // As in TcUnit, the code of a plain test runs on in later scans, until its whole suite has finished.
  isInTest_ =
      isOrdered ? first != running_->tests.end() && &*first == &test : !faultedTests_.contains(test.name);
  test.hasStarted = test.hasStarted || isInTest_;
  running_->current = &test;
  return isInTest_;
}

void Suites::finish(SuiteTest& test) {
  if (!test.isFinished) {
    test.isFinished = true;
    test.elapsed = os::monotonic() - test.start;
    ++progress_;
  }
}

bool Suites::finishTest(Text name) {
  if (running_ == nullptr) {
    return false;
  }
  SuiteTest* test = running_->current;
  if (name.size > 0) {
    const auto found = std::ranges::find_if(
        running_->tests, [&](const SuiteTest& other) { return sameName(other.ownName, trim(viewOf(name))); });
    if (found == running_->tests.end()) {
      const std::string text = concat("TEST_FINISHED_NAMED: this suite has no test ", quoted(viewOf(name)));
      addStandIn(*running_, verdictAt(records::failed, caller, text, simulator_.cycle()));
      return false;
    }
    test = &*found;
  }
  if (test == nullptr || (name.size == 0 && !test->hasStarted)) {
    return false;
  }
  isInTest_ = isInTest_ && test != running_->current;
  finish(*test);
  return true;
}

bool Suites::isFinished(Text name) {
  const auto isIt = [&](const SuiteTest& test) {
    return test.isFinished && sameName(test.ownName, trim(viewOf(name)));
  };
  return running_ != nullptr && std::ranges::any_of(running_->tests, isIt);
}

void Suites::fail(Text finding, Text message) {
  SuiteTest* test = running_ == nullptr ? nullptr : running_->current;
  if (test != nullptr && (isOver(*test) || !test->hasStarted || test->verdict.outcome != records::passed)) {
    return;
  }
  const std::string text = concat(viewOf(finding), message.size == 0 ? "" : ": ", viewOf(message));
  // The test's name says which instance it is.
  const Verdict verdict = verdictAt(records::failed, caller, text, simulator_.cycle(), false);
  if (test != nullptr) {
    test->verdict = verdict;
  } else {
    addStandIn(running_ == nullptr ? outside_ : *running_, verdict);
  }
}

void Suites::addStandIn(Suite& suite, const Verdict& verdict) {
  const auto isSame = [&](const SuiteTest& test) {
    return test.isStandIn && test.verdict.outcome == verdict.outcome;
  };
  if (std::ranges::none_of(suite.tests, isSame)) {
    suite.tests.push_back({.name = suite.name, .isFinished = true, .verdict = verdict, .isStandIn = true});
  }
}

void Suites::cutShort(Suite& suite, const Verdict& verdict) {
  for (SuiteTest& test : suite.tests) {
    if (!isOver(test) && test.verdict.outcome == records::passed) {
      test.verdict = {records::faulted, verdict.file, verdict.line,
                      "the test was cut short: " + verdict.text};
    }
    test.isFinished = true;
  }
  suite.current = nullptr;
  suite.isFinished = true;
}

bool Suites::restartAfter(const Verdict& fault) {
  if (running_ == nullptr) {
    return false;
  }
  if (!isInTest_ || !faultedTests_.emplace(running_->current->name, fault).second) {
    cutShort(*running_, fault);
    addStandIn(*running_, fault);
    faultedSuites_.emplace(running_->address, *running_);
  }
  suites_.clear();
  running_ = nullptr;
  lastFinish_.reset();
  ++progress_;
  return true;
}

bool Suites::giveUpWaiting(std::string_view reason) {
  const uint64_t before = progress_;
  for (Suite& suite : suites_) {
    for (SuiteTest& test : suite.tests) {
      if (!test.hasStarted || isOver(test)) {
        continue;
      }
      if (test.verdict.outcome == records::passed) {
        test.verdict = verdictAt(records::failed, test.site, concat("TEST_FINISHED was not called ", reason),
                                 simulator_.cycle(), false);
      }
      finish(test);
    }
  }
  return progress_ > before;
}

void Suites::abandon(const Verdict& verdict) {
  for (Suite& suite : suites_) {
    cutShort(suite, verdict);
  }
  addStandIn(outside_, verdict);
}

void Suites::warnOfEmptySuites() const {
  for (const Suite& suite : suites_) {
    if (suite.tests.empty()) {
      warn(
          concat("the suite ", quoted(suite.name), " ran no test; a suite must call TEST in its first scan"));
    }
  }
}

bool Suites::isDone() const {
  return std::ranges::all_of(suites_, &Suite::isFinished);
}

std::vector<const SuiteTest*> Suites::results() const {
  std::vector<const SuiteTest*> all;
  const auto addTestsOf = [&](const Suite& suite) {
    for (const SuiteTest& test : suite.tests) {
      all.push_back(&test);
    }
  };
  std::ranges::for_each(suites_, addTestsOf);
  addTestsOf(outside_);
  return all;
}

} // namespace stc::rt
