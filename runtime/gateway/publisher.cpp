#include "runtime/gateway/publisher.hpp"

#include "runtime/shared/clock.hpp"

namespace stc::gateway {
namespace {

/// At most about this many values are on their way without a receipt.
constexpr std::size_t window = 2000;
constexpr int64_t receiptInterval = 200 * os::millisecond;
constexpr int64_t shortestBirthInterval = 100 * os::millisecond;

} // namespace

Publisher::Publisher(const Settings& settings, Broker& broker, Format& format, const PlcImage& image)
    : settings_(&settings), broker_(&broker), format_(&format), image_(&image), scans_(settings.backlog),
      alarms_(settings.backlog) {}

void Publisher::onRecord(Record record) {
  if (record.weight() > 0) {
    (record.alarm ? alarms_ : scans_).add(std::move(record));
  }
}

void Publisher::onLoss(uint64_t count) {
  if (count > 0) {
    lost_ += count;
    birthIsWanted_ = true;
    loss_.raise(
        "changes are being lost, because the broker or the gateway is away or too slow; they are counted, "
        "and `backlog` under [mqtt] says how many are kept");
  }
}

std::size_t Publisher::backlogSize() const {
  return inFlight() + scans_.unsentSize() + alarms_.unsentSize();
}

bool Publisher::hasRoom() const {
  return broker_->isConnected() && inFlight() < window;
}

void Publisher::noticeConnection() {
  const unsigned session = broker_->isConnected() ? broker_->session() : 0;
  if (std::exchange(session_, session) == session) {
    return;
  }
  scans_.rewind();
  alarms_.rewind();
  birthIsDue_ = true;
  if (session != 0) {
    loss_.clear();
    format_->beginSession();
  }
}

void Publisher::flush() {
  const int64_t now = os::monotonic();
  settleReceipts(now);
  broker_->beginBatch();
  if (hasRoom() && (birthIsDue_ || (birthIsWanted_ && now - lastBirth_ >= shortestBirthInterval))) {
    sendBirth(now);
  }
  if (!birthIsDue_ && format_->takesRecords()) {
    sendRecords();
    sendHeartbeat();
  }
  settleReceipts(now);
  broker_->endBatch();
  // What follows a dropped record is no longer the whole story, so only a birth can come next.
  if (const std::size_t dropped = scans_.trim() + alarms_.trim(); dropped > 0) {
    onLoss(dropped);
    birthIsDue_ = true;
  }
}

void Publisher::sendBirth(int64_t now) {
  Waiting waiting;
  for (const Record& record : scans_.unsent()) {
    for (const Change& change : record.changes) {
      waiting.tags.insert(change.tag);
    }
  }
  for (const Record& record : alarms_.unsent()) {
    waiting.alarms.insert(record.alarm->name);
  }
  scans_.markHistorical();
  alarms_.markHistorical();
  format_->sendBirth(waiting, lost_);
  birthIsDue_ = false;
  birthIsWanted_ = false;
  lastBirth_ = now;
  sentState_ = image_->state;
  sentClock_ = image_->clock;
}

void Publisher::sendRecords() {
  for (Backlog* backlog : {&alarms_, &scans_}) {
    while (hasRoom() && !backlog->unsent().empty()) {
      const Record& record = backlog->takeNext();
      onLoss(format_->send(record));
      if (!record.historical && !record.alarm) {
        sentState_ = record.state;
        sentClock_ = record.clock;
      }
    }
  }
}

/// It says that nothing has changed up to the image's clock, so it follows the last record.
void Publisher::sendHeartbeat() {
  const bool isDue = image_->state != sentState_ || image_->clock - sentClock_ >= settings_->heartbeat;
  if (isDue && image_->state != offline && broker_->isConnected() && scans_.unsent().empty()) {
    sentState_ = image_->state;
    sentClock_ = image_->clock;
    format_->send(
        {.time = sentClock_ + (os::utc() - os::monotonic()), .clock = sentClock_, .state = sentState_});
  }
}

void Publisher::settleReceipts(int64_t now) {
  if (!broker_->isConnected() || broker_->awaitsReceipt()) {
    return;
  }
  scans_.takeReceipt();
  alarms_.takeReceipt();
  const int64_t interval = inFlight() > 0 ? receiptInterval : Broker::longestReceiptInterval;
  if (inFlight() >= window / 2 || now - lastReceipt_ >= interval) {
    lastReceipt_ = now;
    scans_.expectReceipt();
    alarms_.expectReceipt();
    broker_->askForReceipt(format_->unusedTopic());
  }
}

} // namespace stc::gateway
