// Finds the instances of PLC_ALARM in the state, and reads them. The block is in standard_plc.st.
#pragma once

#include "runtime/state/selection.hpp"

namespace stc::rt {

struct AlarmEvent {
  /// The block records these numbers.
  enum class Kind : uint8_t { Raised, Cleared, Acknowledged };

  Kind kind;
  /// Nanoseconds since 1970, in UTC.
  int64_t time;
};

struct AlarmReading {
  bool isOn = false;
  bool isUnacknowledged = false;
  /// An operator has acknowledged it, and the block has not been called since.
  bool hasRequest = false;
  int64_t severity = 0;
  std::string text;
  int64_t raisedAt = 0;
  /// How many events it has had, and the last of them, oldest first.
  uint32_t eventCount = 0;
  std::vector<AlarmEvent> events;

  [[nodiscard]] bool awaitsOperator() const { return isUnacknowledged && !hasRequest; }
};

std::vector<Variable> findAlarms();
/// `bytes` are a copy of the instance.
AlarmReading readAlarm(const Type& type, const unsigned char* bytes);
/// The BOOL that acknowledges it.
Variable requestOf(const Variable& alarm);

} // namespace stc::rt
