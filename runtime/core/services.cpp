#include "runtime/core/fault.hpp"
#include "runtime/core/scan_context.hpp"
#include "stc/standard.hpp"

namespace stc::rt {
namespace {

ScanTiming timingOutsideTasks{};

FixedText outOfRange(std::string_view what, int64_t value, int64_t low, int64_t high) {
  return FixedText() << what << " " << value << " is out of range " << low << ".." << high;
}

} // namespace

int64_t now = 0;
unsigned char* stackTop = nullptr;
ScanContext scanContext{&timingOutsideTasks, 0};

void fault(Fault kind, Site site, int64_t value, int64_t low, int64_t high) {
  switch (kind) {
  case Fault::DivisionByZero:
    raiseFault(site, "division by zero");
  case Fault::IndexOutOfRange:
    raiseFault(site, outOfRange("index", value, low, high).view());
  case Fault::ValueOutOfRange:
    raiseFault(site, outOfRange("value", value, low, high).view());
  case Fault::NullPointer:
    raiseFault(site, "null pointer");
  case Fault::WildPointer:
    raiseFault(site, "a pointer leads outside the program's data");
  case Fault::ZeroStep:
    raiseFault(site, "the step of a FOR loop is 0");
  case Fault::StalePointer:
    raiseFault(site, "a pointer leads to memory that has been deleted, or past the end of what __NEW gave");
  case Fault::DeletedTwice:
    raiseFault(site, "this memory has been deleted already");
  case Fault::NotFromNew:
    raiseFault(site, "only a pointer that __NEW gave can be deleted");
  case Fault::RecursionTooDeep:
    raiseFault(site, "recursive calls nest too deep");
  case Fault::WatchdogExpired:
    raiseFault(site,
               (FixedText() << "the program's watchdog was not refreshed within " << value << " ms").view());
  }
  __builtin_trap();
}

void invariantViolated(Site site, const char* text) {
  raiseFault(site, (FixedText() << "invariant violated: " << text).view());
}

ScanTiming scanTiming() {
  ScanTiming timing = *scanContext.timing;
  if (timing.interval == 0) {
    timing.interval = program.tick;
  }
  return timing;
}

void resetScanTiming() {
  scanContext.timing->longestCycle = 0;
  scanContext.timing->overruns = 0;
}

int64_t timeZoneOffset() {
  return scanContext.timeZoneOffset;
}

int64_t calendarTime() {
  return now + scanContext.calendarOffset;
}

void setCalendarTime(int64_t time) {
  scanContext.calendarOffset = time - now;
}

uint32_t forceCount() {
  return scanContext.health.forces;
}

uint64_t overrunCount() {
  return scanContext.health.overruns;
}

bool isRetainFailing() {
  return scanContext.health.isRetainFailing;
}

} // namespace stc::rt
