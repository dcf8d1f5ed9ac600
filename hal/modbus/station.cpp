#include "hal/modbus/station.hpp"

#include "runtime/os/worker.hpp"

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <utility>

namespace stc::hal {
namespace {

constexpr int64_t retryPause = 50 * os::millisecond;
constexpr int64_t shortestBackOff = 100 * os::millisecond;
constexpr int64_t longestBackOff = 2 * os::second;
constexpr const char* staleProblem = "its connection was held up for longer than its values stay fresh";

} // namespace

Reply replyOf(int cause) {
  switch (cause) {
  case 0:
    return Reply::Good;
  case EMBXSBUSY:
  case EMBXACK:
    return Reply::Busy;
  // With the last two, a gateway says that the device behind it is silent.
  case ETIMEDOUT:
  case EMBXGPATH:
  case EMBXGTAR:
    return Reply::TimedOut;
  default:
    return cause >= EMBXILFUN && cause <= EMBXGTAR ? Reply::Refused : Reply::Broken;
  }
}

void Station::Pass::restart() {
  next = 0;
  refusal.clear();
}

Station::Station(const RemoteDevice& device, const Setup& setup)
    : device_(&device), log_(setup.log), map_(device, setup.log), hasOutputs_(!map_.ranges(true).empty()),
      safeValues_(map_.size()), outputs_(safeValues_), inputs_({safeValues_}), assigned_(map_.size()),
      report_{.name = device.name}, toWrite_(map_.size()), written_(map_.size()), fetched_(map_.size()),
      lastGood_(map_.size()) {
  map_.captureOutputs(setup.safeImage, safeValues_);
  for (std::size_t index = 0; index < map_.size(); ++index) {
    withheld_.push_back(device.points[index].onDemand);
  }
  planBlocks();
  isOnDemandOnly_ = writing_.blocks.empty() && reading_.blocks.empty();
}

void Station::read(unsigned char* image) {
  const bool inTime = os::monotonic() <= freshUntil_;
  const Inputs& inputs = inputs_.newest();
  const bool fresh = inputs.healthy && inTime;
  const bool keepsOldValues = isTakenOver_ && inputs.areUnknown;
  if (keepsOldValues) {
    trustedUntil_ = trustedUntil_ == 0 ? os::monotonic() + freshFor_ : trustedUntil_;
    if (state_ != State::Away && state_ != State::Refusing && os::monotonic() <= trustedUntil_) {
      for (const auto& [point, value] : newInputs_) {
        map_.storeInput(point, value, image);
      }
      if (newHealth_) {
        setBitAt(image, device_->healthOffset, device_->healthBit, *newHealth_);
      }
      return;
    }
  }
  map_.storeInputs(keepsOldValues ? nullptr : &inputs.values, fresh, image);
  if (device_->hasHealth) {
    setBitAt(image, device_->healthOffset, device_->healthBit, fresh);
  }
}

void Station::write(const unsigned char* image) {
  uint32_t order = order_;
  map_.captureOutputs(image, outputs_.draft());
  outputs_.publish();
  const PointValues& values = outputs_.published();
  for (std::size_t index = 0; index < map_.size(); ++index) {
    const RemotePoint& point = device_->points[index];
    // A forced output has a value although the program has not assigned it.
    if (point.onDemand && (bitAt(image, point.assignedFlag, 0) ||
                           (values[index] != 0 && values[index] != safeValues_[index]))) {
      assigned_[index] = true;
    }
  }
  if ((order & (safeBit | finalBit)) == safeBit) {
    order_.compare_exchange_strong(order, (order + 1) & ~finalBit);
  }
}

void Station::assumeAllAssigned() {
  for (std::atomic<bool>& assigned : assigned_) {
    assigned = true;
  }
}

void Station::takeOver(unsigned char* image) {
  read(image);
  isTakenOver_ = true;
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

SafeDelivery Station::safeDelivery() const {
  const uint32_t order = order_;
  if (!hasOutputs_ || (order & safeBit) == 0 || deliveredOrder_ == (order & ~finalBit)) {
    return SafeDelivery::Delivered;
  }
  return failedOrder_ == order ? SafeDelivery::Failed : SafeDelivery::Pending;
}

DeviceReport Station::report() const {
  constexpr std::array names{"connecting", "ok", "refusing", "stale", "away"};
  const std::lock_guard lock(reportMutex_);
  const int64_t present = os::monotonic();
  DeviceReport report = report_;
  State state = state_;
  if (state == State::Ok && present > freshUntil_) {
    state = State::Stale;
    report.problem = staleProblem;
  }
  report.state = names.at(static_cast<std::size_t>(state));
  report.age = completedAt_ ? present - *completedAt_ : -1;
  report.delivery = safeDelivery();
  return report;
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

void Station::failToConnect(int cause, int64_t began) {
  handleResult(cause, began);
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

void Station::handleResult(int cause, int64_t began) {
  const Reply reply = replyOf(cause);
  const int64_t present = os::monotonic();
  {
    const std::lock_guard lock(reportMutex_);
    ++report_.requests;
    report_.timeouts += reply == Reply::TimedOut ? 1 : 0;
    report_.linkErrors += reply == Reply::Broken ? 1 : 0;
    report_.refusals += reply == Reply::Refused || reply == Reply::Busy ? 1 : 0;
  }
  if (reply != Reply::Good && attempts_++ == 0) {
    firstAttemptAt_ = began;
  }
  if (reply == Reply::TimedOut || reply == Reply::Broken) {
    handleSilence(cause, began);
    return;
  }
  silences_ = 0;
  due_ = present;
  if (began < doubtedUntil_) {
    handleDoubtfulAnswer();
    return;
  }
  if (reply == Reply::Busy) {
    // Safe values are worth as long a wait for a busy device as for a silent one.
    const bool worthWaiting = safeDelivery() == SafeDelivery::Pending &&
                              present - firstAttemptAt_ < (device_->retries + 1) * device_->timeout;
    if (attempts_ <= device_->retries || worthWaiting) {
      scheduleRetry(cause, began);
      return;
    }
  }
  attempts_ = 0;
  if (reply == Reply::Good) {
    roundHasAnswer_ = true;
    ++currentPass().next;
  } else {
    handleRefusal(cause);
  }
  if (state_ == State::Ok && present > freshUntil_) {
    // What this round read before the gap is too old as well.
    enter(State::Stale, staleProblem);
    reading_.restart();
  }
  freshUntil_ = present + freshFor_;
  advance();
}

void Station::handleRefusal(int cause) {
  Pass& pass = currentPass();
  Block& block = pass.blocks[pass.next];
  const bool isAboutAddress = cause == EMBXILADD || cause == EMBXILVAL;
  const bool mayBeOneOutput = &pass == &writing_ && replyOf(cause) == Reply::Refused;
  if ((isAboutAddress || mayBeOneOutput) && block.points.size() > 1) {
    splitForNow_ = splitForNow_ || !isAboutAddress;
    // Halving finds the variable that is refused, and lets its neighbours through.
    Block upper = block;
    upper.points.first = block.points.end = block.points.first + block.points.size() / 2;
    pass.blocks.insert(pass.blocks.begin() + static_cast<std::ptrdiff_t>(pass.next) + 1, upper);
    return;
  }
  if (pass.refusal.empty()) {
    pass.refusal = map_.describe(block.points) + ": " + modbus_strerror(cause);
    // The rest of a slow round must not keep the inputs looking healthy.
    enter(State::Refusing, writing_.refusal.empty() ? pass.refusal : writing_.refusal);
  }
  ++pass.next;
}

void Station::handleDoubtfulAnswer() {
  forgetWrittenValues();
  // Safe values do not wait for the pause: all go out now, and again after it to be confirmed.
  if (safeDelivery() == SafeDelivery::Pending && writing_.next + 1 < writing_.blocks.size()) {
    firstUnconfirmed_ = firstUnconfirmed_.value_or(writing_.next);
    ++writing_.next;
    doubtedUntil_ = INT64_MAX;
    return;
  }
  writing_.next = std::exchange(firstUnconfirmed_, std::nullopt).value_or(writing_.next);
  // The replies that it still owes may be as late as this one, and are flushed before the next request.
  const int64_t present = os::monotonic();
  const int64_t pause = device_->timeout + std::min(present - doubtedSince_, 2 * device_->timeout);
  due_ = doubtedUntil_ = present + pause;
  if (present <= freshUntil_) {
    freshUntil_ += pause;
  }
}

bool Station::isSettled() const {
  return silences_ == 0 && os::monotonic() >= doubtedUntil_;
}

void Station::doubtReplies(int64_t began) {
  if (device_->baud != 0 && std::exchange(doubtedUntil_, INT64_MAX) != INT64_MAX) {
    doubtedSince_ = began;
  }
}

void Station::handleSilence(int cause, int64_t began) {
  ++silences_;
  doubtReplies(began);
  // It may have been restarted.
  forgetWrittenValues();
  const bool spent = attempts_ > device_->retries;
  // The first scan does not wait out the retries of a device that has never answered.
  const bool holdsUpStart = state_ == State::Connecting && !roundHasAnswer_ && !isEnding();
  if (spent || (holdsUpStart && replyOf(cause) == Reply::TimedOut)) {
    enter(State::Away, modbus_strerror(cause));
  }
  if (!spent) {
    scheduleRetry(cause, began);
    return;
  }
  if (safeDelivery() == SafeDelivery::Pending) {
    failSafeDelivery(modbus_strerror(cause));
  }
  inRound_ = false;
  const unsigned doublings = std::min(attempts_ - device_->retries - 1, 8U);
  due_ = os::monotonic() + std::max(device_->poll, std::min(shortestBackOff << doublings, longestBackOff));
}

void Station::scheduleRetry(int cause, int64_t began) {
  // A connection that the device had closed for being idle is opened again at once.
  const bool atOnce = device_->baud == 0 && attempts_ == 1 && replyOf(cause) == Reply::Broken;
  due_ = std::max(os::monotonic(), began + (atOnce ? 0 : std::min(retryPause, device_->timeout)));
}

void Station::failSafeDelivery(const std::string& reason) {
  if ((writingOrder_ & safeBit) == 0 || failedOrder_ == writingOrder_ ||
      deliveredOrder_ == (writingOrder_ & ~finalBit)) {
    return;
  }
  // Before the first scan, the message that it is away says enough.
  if (writingOrder_ != safeBit) {
    undeliveredIsLogged_ = true;
    log_(std::string("warning: the Modbus device `") + device_->name +
         "` has not taken its safe values, so its outputs may still be on: " + reason);
  }
  failedOrder_ = writingOrder_;
}

void Station::enter(State state, const std::string& problem) {
  const State before = state_;
  inputs_.draft().values = lastGood_;
  inputs_.draft().healthy = state == State::Ok;
  inputs_.draft().areUnknown = state != State::Ok && !completedAt_;
  inputs_.publish();
  const auto say = [&](const char* prefix, const char* news) {
    log_(std::string(prefix) + "the Modbus device `" + device_->name + "` " + news + problem);
  };
  if (state != before && state != State::Ok) {
    say("warning: ", state == State::Refusing ? "refuses "
                     : state == State::Away   ? "is offline: "
                                              : "is stale: ");
  } else if (state != before && before != State::Connecting) {
    say("", "is back");
  }
  const std::lock_guard lock(reportMutex_);
  state_ = state;
  report_.problem = problem;
  if (state == State::Ok) {
    completedAt_ = os::monotonic();
  }
}

void Station::forgetWrittenValues() {
  for (Block& block : writing_.blocks) {
    block.refreshedAt.reset();
  }
}

} // namespace stc::hal
