// The test executable. `stc test` runs it, and turns its records into reports.
#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/shared/times.hpp"
#include "runtime/testing/isolation.hpp"

#include <unistd.h>

#include <cerrno>

namespace stc::rt {
namespace {

struct TestPlan {
  std::vector<TestCase> tests;
  TestSelection selection;
  TestLimits limits;
};

int64_t readLimit(const std::string& option, const std::string& text) {
  if (const int64_t limit = readTimeSpan(text).value_or(0); limit >= nanoseconds::millisecond) {
    return limit;
  }
  throw Error(concat(option, " needs a duration with its unit, such as 10s, not ", quoted(text)),
              Exit::Usage);
}

TestPlan readPlan(const std::vector<std::string>& words) {
  TestPlan plan;
  for (const Test& test : program.tests) {
    plan.tests.push_back({test.name, test.site.place->file, test.site.line(), test.run});
  }
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& option = words[index];
    const auto value = [&]() -> const std::string& {
      if (++index == words.size()) {
        throw Error(option + " needs a value", Exit::Usage);
      }
      return words[index];
    };
    if (option == "--list") {
      plan.selection.onlyList = true;
    } else if (option == "--filter") {
      plan.selection.filters.push_back(value());
    } else if (option == "--timeout" || option == "--scan-limit") {
      (option == "--timeout" ? plan.limits.test : plan.limits.scan) = readLimit(option, value());
    } else if (option == "--clock-limit") {
      plan.limits.clock = readLimit(option, value());
    } else if (option == "--scenario") {
      const std::string& expected = value();
      plan.tests.push_back({.name = expected, .file = expected, .inputs = value()});
    } else if (option != "--root") {
      throw Error(concat("unknown option ", quoted(option), "; run these tests with `stc test`"),
                  Exit::Usage);
    } else if (chdir(value().c_str()) != 0) {
      throw Error("cannot enter the project's folder: " + describeErrno(errno));
    }
  }
  return plan;
}

void runPlan(const TestPlan& plan) {
  Isolation isolation(plan.limits, plan.selection);
  for (const TestCase& test : plan.tests) {
    isolation.run(test);
  }
  isolation.printCoverage();
}

} // namespace
} // namespace stc::rt

int main(int argc, char** argv) {
  try {
    stc::rt::runPlan(stc::rt::readPlan({argv + 1, argv + argc}));
    return 0;
  } catch (const stc::rt::Error& error) {
    stc::rt::print(error);
    return static_cast<int>(error.status());
  }
}
