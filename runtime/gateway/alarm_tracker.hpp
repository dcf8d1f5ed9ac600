// Keeps a copy of the PLC's alarms, from the replies to `alarms` and `history`.
#pragma once

#include "runtime/gateway/image.hpp"
#include "runtime/gateway/plc_connection.hpp"

namespace stc::gateway {

class AlarmTracker {
public:
  AlarmTracker(PlcImage& image, PlcListener& listener) : image_(&image), listener_(&listener) {}

  /// On a new connection, perhaps to another process. Both are the rows of whole replies, in this order.
  void restart(const std::vector<Fields>& alarms, const std::vector<Fields>& history);
  /// The argument for the next `history`.
  [[nodiscard]] uint64_t lastNumber() const { return lastNumber_; }
  void takeHistory(const std::vector<Fields>& history);
  /// A reset changes alarms without an event. No event may have come since these rows were read.
  void reconcile(const std::vector<Fields>& alarms);

private:
  /// Returns null for an alarm that the program no longer has.
  const Alarm* apply(const Fields& event);
  Alarm* find(std::string_view name);
  void report(const Alarm& alarm);

  PlcImage* image_;
  PlcListener* listener_;
  uint64_t lastNumber_ = 0;
  /// Of the newest event so far; nothing before the first connection.
  std::optional<int64_t> lastTime_;
};

} // namespace stc::gateway
