#include "runtime/gateway/follower.hpp"

#include "runtime/shared/clock.hpp"

#include <cstdlib>

namespace stc::gateway {
namespace {

/// A century of milliseconds, which still fits as nanoseconds.
constexpr int64_t longestClock = int64_t{100} * 365 * 24 * 3600 * 1000;

} // namespace

void Follower::take(const PeerMessage& message, int64_t sentAfter) {
  const auto found = peers_.find(message.peer);
  if (found == peers_.end()) {
    return;
  }
  Peer& peer = found->second;
  const bool isSane =
      std::min(message.clock, message.age) >= 0 && std::max(message.clock, message.age) < longestClock;
  // The first message sets the clock by which the others are judged, so it must not have waited.
  const bool hasKnownAge =
      peer.clockOffset || os::monotonic() - sentAfter < Broker::longestReceiptInterval + peer.maxAge;
  if (message.kind == PeerMessage::Kind::Death) {
    peer.nextNumber.reset();
    peer.state = offline;
    peer.hasNews = true;
    // A gateway that comes back speaks up by itself.
    peer.nextRequest = os::monotonic() + 5 * os::second;
  } else if (message.kind == PeerMessage::Kind::Hello) {
    peer.nextRequest = 0;
  } else if (isSane && hasKnownAge &&
             (message.kind == PeerMessage::Kind::Birth || peer.nextNumber == message.number)) {
    takeValues(peer, message);
  } else {
    // A change may have been missed. The inputs keep their values, and age, until the next birth.
    peer.nextNumber.reset();
  }
}

void Follower::compareClocks(Peer& peer, const PeerMessage& message, int64_t now) {
  const int64_t offset = now - message.clock * os::millisecond;
  // Two clocks drift apart by far less than a thousandth.
  peer.clockOffset = std::min(offset, peer.clockOffset.value_or(offset) + (now - peer.lastHeard) / 1000);
  if (message.kind != PeerMessage::Kind::Birth) {
    return;
  }
  // A birth that seems late has either waited, or comes from a machine that was restarted or suspended. Only
  // in the second case does a later birth seem just as late.
  constexpr int64_t jitter = 250 * os::millisecond;
  if (peer.birthHeard == 0 || std::abs(offset - peer.birthOffset) > jitter) {
    peer.birthOffset = offset;
    peer.birthHeard = now;
  } else if (now - peer.birthHeard > 2 * jitter) {
    peer.clockOffset = offset;
  }
}

void Follower::takeValues(Peer& peer, const PeerMessage& message) {
  const int64_t now = os::monotonic();
  compareClocks(peer, message, now);
  if (message.kind == PeerMessage::Kind::Birth) {
    peer.values.clear();
    peer.nextRequest = std::min(peer.nextRequest, now + os::second);
  }
  for (const auto& [name, value] : message.values) {
    peer.values[upper(name)] = value;
  }
  if (!message.state.empty()) {
    peer.state = message.state;
  }
  peer.nextNumber = message.number + 1;
  peer.lastHeard = now;
  peer.currentAt = peer.clockOffset.value_or(0) + (message.clock - message.age) * os::millisecond;
  peer.hasNews = true;
}

void Follower::serve() {
  if (plc_->isConnected() && std::exchange(plcSession_, plc_->session()) != plc_->session()) {
    learnPeers();
  }
  const bool isNewSession = std::exchange(brokerSession_, broker_->session()) != broker_->session();
  const int64_t now = os::monotonic();
  for (auto& [name, peer] : peers_) {
    if (isNewSession) {
      peer.nextNumber.reset();
      peer.nextRequest = 0;
      peer.isSubscribed = false;
    }
    if (!std::exchange(peer.isSubscribed, true)) {
      for (const std::string& topic : format_->topicsOfPeer(name)) {
        broker_->subscribe(topic, 0);
      }
    }
    const bool needsBirth = !peer.nextNumber || now - peer.currentAt > peer.maxAge;
    if (needsBirth && now >= peer.nextRequest && broker_->isConnected()) {
      peer.nextRequest = now + os::second;
      format_->askForBirth(name);
    }
    if (peer.hasNews && !peer.isFeeding && plc_->isConnected()) {
      feed(name, peer);
    }
  }
}

/// The running PLC says what it needs, so the inputs stay right when an online change rewires them.
void Follower::learnPeers() {
  for (auto& [name, peer] : peers_) {
    peer.variables.clear();
  }
  for (const Fields& row : plc_->peers()) {
    Peer& peer = peers_[row.at(0)];
    peer.variables.push_back(row.at(1));
    peer.maxAge = parseNumber<int64_t>(row.at(2)).value_or(0);
    peer.hasNews = true;
    peer.isFeeding = false;
  }
  for (auto entry = peers_.begin(); entry != peers_.end();) {
    if (!entry->second.variables.empty()) {
      ++entry;
      continue;
    }
    for (const std::string& topic : format_->topicsOfPeer(entry->first)) {
      broker_->unsubscribe(topic);
    }
    entry = peers_.erase(entry);
  }
  for (const std::string& name : settings_->devices) {
    if (!peers_.contains(name)) {
      warn(concat("the running PLC takes no inputs from ", rt::quoted(name),
                  "; it was built without that device, or started with --hal none"));
    }
  }
}

void Follower::feed(const std::string& name, Peer& peer) {
  peer.hasNews = false;
  Fields request;
  if (peer.state != "running" && peer.state != "frozen") {
    if (peer.state.empty()) {
      return;
    }
    request = {"unfeed", name, peer.state == "fault" ? "it has faulted" : "it is " + peer.state};
  } else {
    request = {"feed", name, concat(peer.currentAt)};
    for (const std::string& variable : peer.variables) {
      if (const auto found = peer.values.find(upper(variable)); found != peer.values.end()) {
        request.push_back(variable);
        request.push_back(found->second);
      }
    }
  }
  peer.isFeeding = true;
  plc_->request(request, [this, name](const Reply& reply) {
    peers_.at(name).isFeeding = false;
    if (reply.error) {
      problem_.raise(concat("the PLC does not take the values of ", rt::quoted(name), ": ", *reply.error));
    }
  });
}

} // namespace stc::gateway
