#include "runtime/realtime/sampler.hpp"

#include "runtime/shared/clock.hpp"

#include <algorithm>
#include <utility>

namespace stc::rt {
namespace {

std::size_t ringLength(std::size_t sampleSize) {
  constexpr std::size_t budget = std::size_t{4} << 20;
  return std::clamp<std::size_t>(budget / (sampleSize + 1), 4, 8192);
}

} // namespace

Sampler::Sampler(Selection selection, Keep keep)
    : selection_(std::move(selection)), keep_(keep), sharedSize_(selection_.sharedSize()),
      values_(selection_.size()), recorded_(values_), live_(values_),
      atStart_(program.tasks.count + 1, values_), ring_(ringLength(values_.size()), {.values = values_}) {}

void Sampler::beforeScan(unsigned depth) {
  if (depth > 0) {
    selection_.capture(atStart_[depth].data());
  }
}

void Sampler::record(unsigned depth, const Moment& moment, bool scanned) {
  if (depth == 0) {
    selection_.capture(values_.data());
  } else {
    // An interrupted task's own variables are half-way through its scan: take only what this one changed.
    selection_.capture(live_.data());
    for (std::size_t index = 0; index < live_.size(); ++index) {
      if (index < sharedSize_ || live_[index] != atStart_[depth][index]) {
        values_[index] = live_[index];
      }
    }
  }
  const bool isNew = keep_ == Keep::EveryScan ? scanned : !started_ || values_ != recorded_;
  if (isNew) {
    // The sample that was waiting for room is now gone for good.
    lost_ += behind_ ? 1 : 0;
    behind_ = true;
    started_ = true;
    std::ranges::copy(values_, recorded_.begin());
  }
  if (behind_ && written_ - read_ < ring_.size()) {
    Sample& sample = ring_[written_ % ring_.size()];
    sample.moment = moment;
    sample.takenAt = os::monotonic();
    sample.lost = std::exchange(lost_, 0);
    std::ranges::copy(recorded_, sample.values.begin());
    ++written_;
    behind_ = false;
  }
  if (!behind_) {
    completeUntil_ = moment.time;
    completeScans_ = moment.scans;
  }
}

} // namespace stc::rt
