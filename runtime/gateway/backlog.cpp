#include "runtime/gateway/backlog.hpp"

#include <cassert>
#include <utility>

namespace stc::gateway {

void Backlog::add(Record record) {
  assert(record.weight() > 0);
  unsentSize_ += record.weight();
  unsent_.push_back(std::move(record));
}

std::size_t Backlog::trim() {
  const std::size_t before = unsentSize_;
  for (; unsentSize_ > capacity_; unsent_.pop_front()) {
    unsentSize_ -= unsent_.front().weight();
  }
  return before - unsentSize_;
}

void Backlog::markHistorical() {
  for (Record& record : unsent_) {
    record.historical = true;
  }
}

const Record& Backlog::takeNext() {
  assert(!unsent_.empty());
  sent_.push_back(std::move(unsent_.front()));
  unsent_.pop_front();
  unsentSize_ -= sent_.back().weight();
  sentSize_ += sent_.back().weight();
  return sent_.back();
}

void Backlog::takeReceipt() {
  for (; covered_ > 0; --covered_) {
    sentSize_ -= sent_.front().weight();
    sent_.pop_front();
  }
}

void Backlog::rewind() {
  for (; !sent_.empty(); sent_.pop_back()) {
    unsent_.push_front(std::move(sent_.back()));
  }
  unsentSize_ += std::exchange(sentSize_, 0);
  covered_ = 0;
}

} // namespace stc::gateway
