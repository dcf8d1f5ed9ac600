#include "runtime/gateway/plc.hpp"

#include "runtime/shared/clock.hpp"

#include <cassert>
#include <set>

namespace stc::gateway {
namespace {

/// An online change closes every connection. A PLC that is back within this time has never been offline.
constexpr int64_t grace = os::second;
/// Its stream has an event ten times a second.
constexpr int64_t longestSilence = 5 * os::second;

Tag tagIn(const Fields& row) {
  const std::string& kind = row.at(3);
  Tag tag{.name = row.at(2), .isEnumeration = kind == "enum"};
  if (kind == "bool") {
    tag.kind = Tag::Kind::Bool;
  } else if (kind == "duration") {
    tag.kind = Tag::Kind::Duration;
  } else if (kind == "integer" || kind == "real") {
    const Tag::Kind integer = row.at(5) == "1" ? Tag::Kind::Signed : Tag::Kind::Unsigned;
    tag.kind = kind == "real" ? Tag::Kind::Real : integer;
    tag.bits = parseNumber<unsigned>(row.at(4)).value_or(0);
  }
  return tag;
}

} // namespace

Plc::Plc(const Settings& settings, std::string socket, PlcImage& image, PlcListener& listener)
    : settings_(&settings), socket_(std::move(socket)), image_(&image), listener_(&listener),
      alarms_(image, listener), lostAt_(os::monotonic()) {}

std::array<pollfd, Plc::connectionCount> Plc::watched() const {
  return {stream_.watched(), requests_.watched(), commands_.watched()};
}

int64_t Plc::deadline() const {
  return phase_ == Phase::Away ? nextAttempt_ : lastHeard_ + longestSilence;
}

void Plc::serve(std::span<const pollfd> ready) {
  assert(ready.size() == connectionCount);
  if (phase_ == Phase::Left) {
    return;
  }
  // After a pause of the gateway itself, what has come meanwhile is read before the PLC counts as silent.
  const int64_t now = os::monotonic();
  const bool hungUp =
      (ready[0].revents != 0 && !stream_.serve([this](Fields& event) { takeEvent(event); })) ||
      (ready[1].revents != 0 && !requests_.serve()) || (ready[2].revents != 0 && !commands_.serve());
  if (ready[0].revents != 0) {
    lastHeard_ = now;
  }
  if (failure_ || hungUp) {
    disconnect(std::exchange(failure_, {}).value_or("it has hung up"));
  } else if (phase_ != Phase::Away && now - lastHeard_ >= longestSilence) {
    disconnect("it does not answer");
  } else if (phase_ == Phase::Away && now >= nextAttempt_) {
    connect();
  } else if (phase_ == Phase::Connected && requests_.unanswered() < 100) {
    pollAlarms(now);
    pollStatus(now);
  }
  if (phase_ != Phase::Connected && image_->state != offline && now - lostAt_ >= grace) {
    image_->state = offline;
    listener_->onNewImage();
  }
}

void Plc::connect() {
  for (PlcConnection* connection : {&stream_, &requests_, &commands_}) {
    if (const std::optional<std::string> reason = connection->open(socket_)) {
      disconnect(*reason);
      return;
    }
  }
  phase_ = Phase::Introducing;
  lastHeard_ = os::monotonic();
  introduce();
}

void Plc::introduce() {
  requests_.request({"status"}, [this](const Reply& reply) {
    status_ = reply.rows;
    failure_ = reply.error;
  });
  requests_.request({"alarms"}, [this](const Reply& reply) { alarmRows_ = reply.rows; });
  requests_.request({"history"}, [this](const Reply& reply) { historyRows_ = reply.rows; });
  requests_.request({"peers"}, [this](const Reply& reply) {
    peers_ = reply.rows;
    const auto project =
        std::ranges::find_if(status_, [](const Fields& row) { return row.at(0) == "project"; });
    if (project != status_.end() && project->at(1) != settings_->project) {
      failure_ = concat("it runs the project ", rt::quoted(project->at(1)), ", not ",
                        rt::quoted(settings_->project), "; give --socket the right path");
    } else if (reply.error) {
      failure_ = "it has no requests for a gateway; build it again with this stc";
    } else if (!failure_) {
      subscribe();
    }
  });
}

void Plc::subscribe() {
  Fields request{"subscribe"};
  request.insert(request.end(), settings_->publish.begin(), settings_->publish.end());
  request.insert(request.end(), settings_->writable.begin(), settings_->writable.end());
  stream_.request(request, [this](const Reply& reply) {
    if (reply.error) {
      failure_ = reply.error;
    } else {
      takeTags(reply.rows);
    }
  });
}

void Plc::takeTags(const std::vector<Fields>& rows) {
  streamed_.clear();
  nextTags_.clear();
  std::set<const Tag*> seen;
  for (const Fields& row : rows) {
    if (row.at(0) == "missing") {
      warn("the running program lacks a variable of [mqtt], which is left out: " + row.at(2));
    } else if (row.at(0) == "value" && row.at(3) == "pointer") {
      streamed_.push_back(nullptr);
    } else if (row.at(0) == "value") {
      const Tag described = tagIn(row);
      const std::string key =
          concat(upper(described.name), '\t', row.at(3), '\t', described.bits, '\t', row.at(5));
      Tag& tag = everyTag_.emplace(key, described).first->second;
      const bool isWritable = parseNumber<std::size_t>(row.at(1)) >= settings_->publish.size();
      tag.writable = tag.writable || isWritable;
      // A Sparkplug host writes only to metrics that it has been told of.
      tag.published = tag.published || !isWritable || settings_->sparkplug;
      streamed_.push_back(&tag);
      if (seen.insert(&tag).second) {
        nextTags_.push_back(&tag);
      }
    }
  }
}

void Plc::takeEvent(Fields& event) {
  if (event.front() == "overflow") {
    listener_->onLoss(parseNumber<uint64_t>(event.at(1)).value_or(1));
  }
  if (event.front() != "change" || failure_) {
    return;
  }
  Record record{.clock = parseNumber<int64_t>(event.at(1)).value_or(0), .state = event.at(2)};
  record.time = record.clock + (os::utc() - os::monotonic());
  for (std::size_t field = 3; field + 1 < event.size(); field += 2) {
    Tag* tag = streamed_.at(parseNumber<std::size_t>(event[field]).value_or(SIZE_MAX));
    if (tag == nullptr || tag->value == event[field + 1]) {
      continue;
    }
    if (tag->published && tag->value) {
      record.changes.push_back({tag, event[field + 1]});
    }
    tag->value = std::move(event[field + 1]);
    tag->time = record.time;
  }
  image_->state = record.state;
  image_->clock = record.clock;
  if (phase_ == Phase::Introducing) {
    phase_ = Phase::Connected;
    image_->gaps = session_++;
    nextHistory_ = 0;
    problem_.clear();
    log("connected to the PLC at " + socket_);
    image_->tags = nextTags_;
    alarms_.restart(alarmRows_, historyRows_);
    listener_->onNewImage();
  }
  listener_->onRecord(std::move(record));
}

void Plc::disconnect(const std::string& reason) {
  const int64_t now = os::monotonic();
  if (phase_ == Phase::Connected) {
    lostAt_ = now;
  }
  if (commands_.unanswered() > 0) {
    warn(concat(commands_.unanswered(), " commands got no answer from the PLC, and are not repeated"));
  }
  phase_ = Phase::Away;
  for (PlcConnection* connection : {&stream_, &requests_, &commands_}) {
    connection->close();
  }
  const bool inGrace = now - lostAt_ < grace;
  nextAttempt_ = now + (inGrace ? 10 : 250) * os::millisecond;
  if (!inGrace) {
    problem_.raise(concat("waiting for the PLC at ", socket_, ": ", reason));
  }
}

void Plc::leave() {
  for (PlcConnection* connection : {&stream_, &requests_, &commands_}) {
    connection->close();
  }
  phase_ = Phase::Left;
  lastHeard_ = os::monotonic();
}

void Plc::pollAlarms(int64_t now) {
  if (image_->alarms.empty() || now < nextHistory_) {
    return;
  }
  const bool readsAll = now >= nextAlarms_;
  if (readsAll) {
    nextAlarms_ = now + os::second;
    requests_.request({"alarms"}, [this](const Reply& reply) { alarmRows_ = reply.rows; });
  }
  // The next request depends on this one's reply. A new connection forgets both.
  nextHistory_ = INT64_MAX;
  requests_.request({"history", concat(alarms_.lastNumber())}, [this, readsAll](const Reply& reply) {
    nextHistory_ = os::monotonic() + 50 * os::millisecond;
    alarms_.takeHistory(reply.rows);
    if (readsAll && !reply.error && reply.rows.empty()) {
      alarms_.reconcile(alarmRows_);
    }
  });
}

void Plc::pollStatus(int64_t now) {
  if (!settings_->metricsAddress.empty() && now >= nextStatus_) {
    nextStatus_ = now + os::second;
    requests_.request({"status"}, [this](const Reply& reply) { status_ = reply.rows; });
  }
}

void Plc::request(const Fields& fields, PlcConnection::ReplyHandler handler) {
  assert(isConnected());
  requests_.request(fields, std::move(handler));
}

void Plc::command(const Fields& fields, PlcConnection::ReplyHandler handler) {
  constexpr std::size_t mostWaiting = 1000;
  if (!isConnected()) {
    handler({.error = "the PLC is offline"});
  } else if (commands_.unanswered() >= mostWaiting) {
    handler({.error = "too many commands are waiting for the PLC"});
  } else {
    commands_.request(fields, std::move(handler));
  }
}

} // namespace stc::gateway
