#include "runtime/testing/test_run.hpp"

#include "runtime/os/error.hpp"
#include "runtime/replay/recorded_scenario.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/sim/clock_column.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/sim/simulator.hpp"
#include "runtime/testing/suite_run.hpp"

#include <algorithm>
#include <cmath>

namespace stc::rt {
namespace {

/// What the services that a test calls work on.
struct RunningTest {
  Simulator simulator;
  Site site;
  std::optional<Verdict> failure;
};

RunningTest* running = nullptr;

std::string withUnit(const Type& type, const std::string& text) {
  if (type.kind == Kind::Bool) {
    return text == "0" ? "FALSE" : "TRUE";
  }
  if (type.kind == Kind::Duration) {
    return concat("T#", text, "ms");
  }
  return isText(type) ? concat('\'', text, '\'') : text;
}

/// As ST writes it, with the start of what an array or structure holds.
std::string spelt(const Type& type, const unsigned char* bytes, int8_t bit = wholeBytes) {
  constexpr std::size_t longest = 200;
  std::string text;
  if (type.kind == Kind::Array) {
    const Type& element = program.types[type.element];
    for (uint32_t index = 0; index < elementCount(type) && text.size() < longest; ++index) {
      text += concat(index == 0 ? "" : ", ", spelt(element, bytes + std::size_t{index} * element.size));
    }
    return concat('[', text, text.size() < longest ? "]" : " ...]");
  }
  if (type.kind == Kind::Struct) {
    for (uint32_t index = 0; index < type.count && text.size() < longest; ++index) {
      if (const Member& member = program.members[type.first + index];
          (member.flags & (flag::hidden | flag::absolute)) == 0) {
        text += concat(text.empty() ? "" : ", ", member.name,
                       " := ", spelt(program.types[member.type], bytes + member.offset, member.bit));
      }
    }
    return concat('(', text, text.size() < longest ? ")" : " ...)");
  }
  appendValue(text, type, bytes, bit);
  return withUnit(type, text);
}

std::string spelt(Operand operand) {
  return spelt(program.types[operand.type], static_cast<const unsigned char*>(operand.value));
}

std::string moment(int64_t cycle, int64_t time) {
  const Type duration{"TIME", Kind::Duration, sizeof time};
  return concat(" (cycle ", cycle, ", at ", formatValue(duration, &time), " ms)");
}

Verdict verdictOfTest(std::string_view outcome, Site site, std::string_view text) {
  return verdictAt(outcome, site.place == nullptr ? running->site : site, text, running->simulator.cycle());
}

/// A real in a scenario is usually typed with a few digits.
bool isClose(const std::string& got, const std::string& wanted) {
  constexpr double tolerance = 1e-5;
  const double expected = std::strtod(wanted.c_str(), nullptr);
  return std::isfinite(expected) && std::abs(std::strtod(got.c_str(), nullptr) - expected) <=
                                        tolerance * std::max(std::abs(expected), tolerance);
}

std::string mismatchOf(const Variable& column, const Scenario::Cell& cell) {
  const std::string got = formatValue(column);
  const std::string wanted = formatValue(column, cell.value.data());
  if (got == wanted || (column.type->kind == Kind::Real && isClose(got, wanted))) {
    return {};
  }
  return concat(column.name, " is ", withUnit(*column.type, got), ", expected ",
                withUnit(*column.type, wanted));
}

/// Compares an expected trace with the state, cycle by cycle.
struct Expectations {
  const Scenario& expected;
  const std::string& file;
  std::size_t next = 0;

  /// Fails the test for the rows up to this cycle that differ, and names each wrong value.
  void check(int64_t cycle, int64_t time) {
    std::string mismatches;
    for (; next < expected.cells().size() && expected.cells()[next].cycle <= cycle; ++next) {
      const Scenario::Cell& cell = expected.cells()[next];
      if (const std::string mismatch = mismatchOf(expected.columns()[cell.column], cell); !mismatch.empty()) {
        mismatches += mismatches.empty() ? mismatch : "; " + mismatch;
        running->failure = {records::failed, file, cell.line, mismatches + moment(cycle, time)};
      }
    }
  }
};

/// Stops at the first row that differs.
void playScenario(Scenario& inputs, const Scenario& expected, const std::string& file) {
  Expectations expectations{expected, file};
  for (int64_t cycle = 0; cycle < std::max(inputs.length(), expected.length()) && !running->failure;
       ++cycle) {
    const int64_t time = now;
    inputs.apply(cycle);
    running->simulator.scan();
    expectations.check(cycle, time);
  }
}

Verdict runRecordedScenario(const CsvTable& inputs, const std::string& file) {
  const Scenario expected(readCsv(file), Scenario::Use::Expectations);
  Expectations expectations{expected, file};
  const std::optional<FaultReport> fault = playRecordedScenario(inputs, [&](int64_t time) {
    expectations.check(cyclesIn(time), time);
    return !running->failure;
  });
  printNotes();
  if (fault) {
    return verdictAt(records::faulted, fault->site.place == nullptr ? running->site : fault->site,
                     fault->text.view(), cyclesIn(now));
  }
  if (!running->failure && expectations.next < expected.cells().size()) {
    return {records::faulted, file, expected.cells()[expectations.next].line,
            "this row comes after the last recorded scan; remove it, or add scans to the inputs"};
  }
  return running->failure.value_or(Verdict());
}

Verdict runGuarded(const std::function<void()>& body) {
  const std::optional<FaultReport> fault = guarded([&] {
    running->simulator.reset();
    body();
  });
  printNotes();
  if (running->failure) {
    return *running->failure;
  }
  return fault ? verdictOfTest(records::faulted, fault->site, fault->text.view()) : Verdict{};
}

Verdict runScenario(const TestCase& test) {
  try {
    const CsvTable table = test.inputs.empty() ? CsvTable() : readCsv(test.inputs);
    if (isRecordedScenario(table)) {
      return runRecordedScenario(table, test.file);
    }
    Scenario inputs = test.inputs.empty() ? Scenario() : Scenario(table);
    const Scenario expected(readCsv(test.file), Scenario::Use::Expectations);
    if (expected.cells().empty()) {
      return {records::faulted, test.file, 0, "the trace expects nothing; add a row of values"};
    }
    return runGuarded([&] { playScenario(inputs, expected, test.file); });
  } catch (const Error& error) {
    const std::string& place = error.place();
    const std::size_t colon = place.rfind(':');
    const std::optional<uint32_t> line = parseNumber<uint32_t>(place.substr(colon + 1));
    return {records::faulted, line ? place.substr(0, colon) : place, line.value_or(0), error.what()};
  }
}

void requireForward(int64_t amount, std::string_view statement) {
  if (amount < 0) {
    raiseFault({}, (FixedText() << statement << " cannot go backwards; give it a positive amount").view());
  }
}

} // namespace

Verdict verdictAt(std::string_view outcome, Site site, std::string_view text, int64_t cycle,
                  bool namesInstance) {
  const std::string instance(instanceAt(site).view());
  const std::string where =
      instance.empty() || !namesInstance ? "" : concat(", in instance `", instance, '`');
  Verdict verdict{.outcome = outcome, .text = concat(text, where, moment(cycle, now))};
  if (site.place != nullptr) {
    verdict.file = site.place->file;
    verdict.line = site.line();
    if (site.place->element != nullptr && *site.place->element != '\0') {
      verdict.text = concat("in ", site.place->element, ": ", verdict.text);
    }
  }
  return verdict;
}

Verdict runTest(const TestCase& test) {
  const Place place{test.file.c_str(), test.line, "", ""};
  RunningTest state{.site = {&place}};
  running = &state;
  Verdict verdict = test.body == nullptr ? runScenario(test) : runGuarded(test.body);
  running = nullptr;
  return verdict;
}

void assertionFailed(Site site, const char* assertion, Operand left, Operand right, const char* message) {
  {
    std::string text = concat(assertion, " failed");
    if (right.value != nullptr) {
      text += concat(": left is ", spelt(left), ", right is ", spelt(right));
    } else if (left.value != nullptr) {
      text += concat(": the value is ", spelt(left));
    }
    text += message == nullptr || *message == '\0' ? "" : concat(": ", message);
    running->failure = verdictOfTest(records::failed, site, text);
  }
  raiseFault(site, assertion);
}

void needLibrary(const char* library, Site site) {
  if (!skipsMissingLibrary(library, site)) {
    raiseFault(site, (FixedText() << "this needs " << library << ", which stc does not have").view());
  }
}

void advanceTime(int64_t nanoseconds) {
  requireForward(nanoseconds, "ADVANCE_TIME");
  if (nanoseconds > INT64_MAX / 2 - now) {
    raiseFault({}, "ADVANCE_TIME passes the end of the virtual clock, after 146 years");
  }
  now += nanoseconds;
}

void runScans(int64_t count) {
  requireForward(count, "RUN_SCANS");
  if (program.tasks.count == 0) {
    raiseFault({}, "the project has no PROGRAM to scan; call the block from the test instead");
  }
  for (; count > 0; --count) {
    running->simulator.scan();
  }
}

void runFor(int64_t nanoseconds) {
  requireForward(nanoseconds, "RUN_FOR");
  const int64_t tick = std::max<int64_t>(program.tick, 1);
  runScans(nanoseconds / tick + (nanoseconds % tick == 0 ? 0 : 1));
}

} // namespace stc::rt
