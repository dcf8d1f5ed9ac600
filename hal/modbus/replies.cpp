// The functions of station.hpp that act on a reply, or on its absence: retries, doubts and changes of state.
#include "hal/modbus/station.hpp"
#include "runtime/shared/clock.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace stc::hal {
namespace {

constexpr int64_t retryPause = 50 * os::millisecond;
constexpr int64_t longestBackOff = 2 * os::second;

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

void Station::failToConnect(int cause, int64_t began) {
  handleResult(cause, began);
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

} // namespace stc::hal
