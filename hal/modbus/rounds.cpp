// The functions of station.hpp that decide which request comes next. They run on the link's thread.
#include "hal/modbus/station.hpp"
#include "runtime/shared/clock.hpp"

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <utility>

namespace stc::hal {

void Station::Pass::restart() {
  next = 0;
  refusal.clear();
}

void Station::shareLine(int64_t longestTimeout) {
  // A device without inputs is asked nothing between refreshes.
  const int64_t interval =
      reading_.blocks.empty() ? std::max(device_->poll, device_->refresh) : device_->poll;
  freshFor_ = interval + (device_->retries + 1) * device_->timeout + longestTimeout;
}

void Station::followOrder() {
  const uint32_t order = order_;
  if (std::exchange(followedOrder_, order) == order || safeDelivery() != SafeDelivery::Pending) {
    return;
  }
  forgetWrittenValues();
  attempts_ = 0;
  due_ = os::monotonic();
  inRound_ ? beginWriting() : beginRound();
}

bool Station::prepareRequest() {
  if (!inRound_) {
    beginRound();
  }
  advance();
  return inRound_;
}

int Station::request(modbus_t* context) {
  assert(inRound_);
  const int64_t began = os::monotonic();
  if (order_ != followedOrder_) {
    return 0;
  }
  int cause = 0;
  if (writing_.isOver()) {
    cause = map_.read(context, reading_.blocks[reading_.next].points, fetched_);
  } else {
    Block& block = writing_.blocks[writing_.next];
    const PointRange part = partToWrite(block, roundBegan_);
    cause = map_.write(context, part, block.whole, toWrite_);
    std::copy_n(&toWrite_[part.first], part.size(), &written_[part.first]);
    if (cause != 0) {
      block.refreshedAt.reset();
    } else if (part.size() == block.points.size()) {
      block.refreshedAt = began;
    }
  }
  handleResult(cause, began);
  return cause;
}

void Station::planBlocks() {
  for (Pass* pass : {&writing_, &reading_}) {
    pass->blocks.clear();
    for (const PointRange range : map_.ranges(pass == &writing_)) {
      for (std::size_t first = range.first; first < range.end; ++first) {
        std::size_t end = first;
        while (end < range.end && !withheld_[end]) {
          ++end;
        }
        if (end > first) {
          pass->blocks.push_back({{first, end}, range});
        }
        first = end;
      }
    }
  }
}

void Station::releaseAssignedOutputs() {
  bool released = false;
  for (std::size_t index = 0; index < withheld_.size(); ++index) {
    if (withheld_[index] && assigned_[index]) {
      withheld_[index] = false;
      released = true;
    }
  }
  if (released) {
    planBlocks();
    reading_.restart();
  }
}

void Station::beginRound() {
  inRound_ = true;
  roundHasAnswer_ = false;
  roundBegan_ = os::monotonic();
  reading_.restart();
  beginWriting();
}

void Station::beginWriting() {
  // This comes first, so that the values are at least as new as what says that they were assigned.
  releaseAssignedOutputs();
  toWrite_ = (followedOrder_ & safeBit) != 0 ? safeValues_ : outputs_.newest();
  writingOrder_ = followedOrder_;
  writing_.restart();
  firstUnconfirmed_.reset();
}

PointRange Station::partToWrite(const Block& block, int64_t present) const {
  PointRange part = block.points;
  // The refresh comes in the last round before its time is up.
  if (!block.refreshedAt || present + device_->poll > *block.refreshedAt + device_->refresh) {
    return part;
  }
  while (part.size() > 0 && toWrite_[part.first] == written_[part.first]) {
    ++part.first;
  }
  while (part.size() > 0 && toWrite_[part.end - 1] == written_[part.end - 1]) {
    --part.end;
  }
  return part;
}

void Station::advance() {
  while (!writing_.isOver() && partToWrite(writing_.blocks[writing_.next], roundBegan_).size() == 0) {
    ++writing_.next;
  }
  if (writing_.isOver()) {
    endWriting();
  }
  if (writing_.isOver() && reading_.isOver()) {
    endRound();
  }
}

void Station::endWriting() {
  if (!hasOutputs_ || (writingOrder_ & safeBit) == 0) {
    return;
  }
  if (!writing_.refusal.empty()) {
    enter(State::Refusing, writing_.refusal);
    failSafeDelivery(writing_.refusal);
    return;
  }
  if (std::exchange(undeliveredIsLogged_, false)) {
    log_(std::string("the Modbus device `") + device_->name + "` has its safe values now");
  }
  deliveredOrder_ = writingOrder_ & ~finalBit;
}

void Station::endRound() {
  inRound_ = false;
  due_ = std::max(roundBegan_ + device_->poll, os::monotonic());
  if (const std::string& refusal = writing_.refusal.empty() ? reading_.refusal : writing_.refusal;
      !refusal.empty()) {
    due_ = std::max(due_, roundBegan_ + shortestBackOff);
    enter(State::Refusing, refusal);
  } else if (roundHasAnswer_) {
    if (std::exchange(splitForNow_, false) || state_ == State::Refusing) {
      // This joins what was split, and has every output written again.
      planBlocks();
    }
    lastGood_ = fetched_;
    enter(State::Ok, "");
  }
}

void Station::forgetWrittenValues() {
  for (Block& block : writing_.blocks) {
    block.refreshedAt.reset();
  }
}

void Station::retireOutputs(const Words& names, const Exchange& exchange, Words& done) {
  for (const PointRange whole : map_.ranges(true)) {
    for (std::size_t index = whole.first; index < whole.end; ++index) {
      const RemotePoint& point = device_->points[index];
      if (std::ranges::count(names, point.name) == 0) {
        continue;
      }
      done.emplace_back(point.name);
      if (point.onDemand && !assigned_[index]) {
        continue;
      }
      const PointRange one{index, index + 1};
      int cause = EAGAIN;
      for (unsigned attempt = 0; cause != 0 && attempt <= device_->retries + 1U; ++attempt) {
        cause = exchange([&](modbus_t* context) { return map_.write(context, one, whole, safeValues_); });
      }
      if (cause != 0) {
        log_(std::string("warning: the Modbus device `") + device_->name +
             "` has not taken the safe value of " + map_.describe(one) +
             ", which the new program lacks, so it may still be on: " + modbus_strerror(cause));
      }
    }
  }
}

} // namespace stc::hal
