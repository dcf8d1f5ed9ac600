// Faults: raising them, and what is known about one.
#pragma once

#include "stc/services.hpp"

#include <array>
#include <optional>
#include <string_view>

// A fault puts several texts on the stack, so firmware chooses less.
#ifndef STC_TEXT_CAPACITY
#define STC_TEXT_CAPACITY 1000
#endif

namespace stc::rt {

/// Text that is built without allocating, so in a signal handler too. What does not fit is cut.
class FixedText {
public:
  FixedText& operator<<(std::string_view part);
  FixedText& operator<<(int64_t number);
  void truncate(std::size_t size) { size_ = size; }
  [[nodiscard]] std::string_view view() const { return {characters_.data(), size_}; }

private:
  std::array<char, STC_TEXT_CAPACITY> characters_{};
  std::size_t size_ = 0;
};

struct FaultReport {
  /// Its place is null when the fault belongs to no line.
  Site site;
  FixedText text;
  /// A signal such as SIGSEGV caused it, so nothing in memory can be trusted.
  bool crashed = false;
  /// A watchdog or a stop cut the scan short, at a point that depends on the machine's speed.
  bool stuck = false;
  /// As a trace numbers it; negative outside the cycles.
  int64_t cycle = -1;

  /// `file:line: fault: text (instance `name`, cycle 7)`, and a line end. `project` stands in for
  /// a missing place.
  [[nodiscard]] FixedText message(std::string_view project) const;
};

/// The name of the instance whose code the site is in. Empty in a function, and for an instance on the stack.
FixedText instanceAt(Site site);

/// Leaves the generated code that is running. The platform defines it: core only calls it.
[[noreturn]] void leaveScan(const FaultReport& report);

[[noreturn]] void raiseFault(Site site, std::string_view text);
/// The same, at the loop that is running, for a watchdog. `text` is followed by the unit's name.
[[noreturn]] void raiseStuck(FixedText text);

struct ScanNote {
  Site site;
  const char* text;
};

/// The next thing that `noteDivisionByZero` or `noteStaleLink` has noted. Each is given once, to one reader.
std::optional<ScanNote> takeNote();

} // namespace stc::rt
