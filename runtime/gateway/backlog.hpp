// The records that the broker is not yet known to have, oldest first.
#pragma once

#include "runtime/gateway/image.hpp"

#include <deque>

namespace stc::gateway {

/// Sizes count values and events, not records.
class Backlog {
public:
  explicit Backlog(std::size_t capacity) : capacity_(capacity) {}

  void add(Record record);
  /// Drops the oldest unsent records until the rest fit. Returns their size.
  std::size_t trim();
  [[nodiscard]] const std::deque<Record>& unsent() const { return unsent_; }
  void markHistorical();

  /// Takes the oldest unsent record for sending. It is kept until a receipt covers it.
  const Record& takeNext();
  /// The receipt that is asked for now covers all that has been taken.
  void expectReceipt() { covered_ = sent_.size(); }
  void takeReceipt();
  /// The connection has broken, so what has no receipt must be sent again.
  void rewind();

  [[nodiscard]] std::size_t unsentSize() const { return unsentSize_; }
  [[nodiscard]] std::size_t sentSize() const { return sentSize_; }

private:
  std::size_t capacity_;
  std::deque<Record> unsent_;
  std::deque<Record> sent_;
  std::size_t unsentSize_ = 0;
  std::size_t sentSize_ = 0;
  std::size_t covered_ = 0;
};

} // namespace stc::gateway
