#include "runtime/gateway/gateway.hpp"

#include "runtime/shared/clock.hpp"

namespace stc::gateway {

Gateway::Gateway(Settings settings, const std::string& socket)
    : settings_(std::move(settings)), broker_(settings_),
      format_((settings_.sparkplug ? makeSparkplugFormat : makeJsonFormat)(settings_, broker_, image_)),
      publisher_(settings_, broker_, *format_, image_), plc_(settings_, socket, image_, publisher_),
      follower_(settings_, broker_, *format_, plc_) {
  if (!settings_.metricsAddress.empty()) {
    metricsServer_.emplace(settings_.metricsAddress, settings_.metricsPort);
  }
}

void Gateway::run(int stopDescriptor) {
  while (takeTurn(stopDescriptor)) {
  }
  plc_.leave();
  const int64_t deadline = os::monotonic() + 2 * os::second;
  while (broker_.isConnected() && format_->takesRecords() && publisher_.backlogSize() > 0 &&
         os::monotonic() < deadline) {
    takeTurn(-1);
  }
  if (publisher_.backlogSize() > 0) {
    warn(concat("it ends with ", publisher_.backlogSize(), " changes that the broker has not confirmed"));
  }
  broker_.leave();
}

bool Gateway::takeTurn(int stopDescriptor) {
  constexpr std::size_t firstOfPlc = 2;
  std::vector<pollfd> watched{{stopDescriptor, POLLIN, 0}, broker_.watched()};
  std::ranges::copy(plc_.watched(), std::back_inserter(watched));
  if (metricsServer_) {
    metricsServer_->addWatched(watched);
  }
  const int64_t wait = std::min(broker_.deadline(), plc_.deadline()) - os::monotonic();
  poll(watched.data(), watched.size(),
       static_cast<int>(std::clamp<int64_t>(wait / os::millisecond + 1, 0, 100)));

  plc_.serve(std::span(watched).subspan(firstOfPlc, Plc::connectionCount));
  publisher_.noticeConnection();
  const std::vector<Message> messages =
      broker_.serve(watched[1].revents != 0, [this] { return format_->will(); });
  publisher_.noticeConnection();
  for (const Message& message : messages) {
    if (format_->takeLeftover(message)) {
      continue;
    }
    if (format_->isCommand(message)) {
      obey(message);
    } else if (const std::optional<PeerMessage> news = format_->readPeer(message)) {
      follower_.take(*news, message.sentAfter);
    }
  }
  follower_.serve();
  publisher_.flush();
  if (metricsServer_) {
    metricsServer_->serve([this] { return metrics(); });
  }
  return watched[0].revents == 0;
}

void Gateway::obey(const Message& message) {
  constexpr std::size_t longestCommand = std::size_t{1} << 20;
  constexpr int64_t longestCommandDelay = 5 * os::second;
  Command command;
  try {
    if (message.retained) {
      throw Refusal(
          "it is retained, so it would come again at every connection; publish it without `retain`");
    }
    if (message.payload.size() > longestCommand) {
      throw Refusal("a command can have at most 1 MB");
    }
    command = format_->readCommand(message);
  } catch (const Refusal& refusal) {
    refuse(message.topic, refusal.what());
    return;
  }
  if (command.rebirth) {
    publisher_.onRebirthRequest();
  }
  // Only the PLC can tell whether a command is late, since it may be the one that stalls.
  const Fields inTime{"before", concat(message.sentAfter + longestCommandDelay)};
  std::deque<Fields> requests;
  if (!command.writes.empty()) {
    Fields& request = requests.emplace_back(inTime);
    request.emplace_back("write");
    for (const Change& write : command.writes) {
      request.insert(request.end(), {write.tag->name, write.value});
    }
  }
  if (!command.acknowledged.empty()) {
    Fields& request = requests.emplace_back(inTime);
    request.emplace_back("ack");
    request.insert(request.end(), command.acknowledged.begin(), command.acknowledged.end());
  }
  carryOut(message.topic, std::move(requests));
}

void Gateway::carryOut(const std::string& topic, std::deque<Fields> requests) {
  if (requests.empty()) {
    return;
  }
  const Fields first = std::move(requests.front());
  requests.pop_front();
  plc_.command(first, [this, topic, rest = std::move(requests)](const Reply& reply) {
    if (reply.error) {
      refuse(topic, *reply.error);
    } else {
      ++obeyed_;
      carryOut(topic, rest);
    }
  });
}

void Gateway::refuse(const std::string& topic, const std::string& reason) {
  constexpr int longestBurst = 50;
  ++refused_;
  format_->reportRefusal(topic, reason);
  const int64_t now = os::monotonic();
  if (logBusyUntil_ < now + longestBurst * os::second) {
    logBusyUntil_ = std::max(logBusyUntil_, now) + os::second;
    warn(concat("the command on ", rt::quoted(topic), " is refused: ", reason));
  }
}

std::string Gateway::metrics() const {
  return metricsText(settings_.name, image_.state == offline ? std::vector<Fields>() : plc_.status(),
                     {.connected = broker_.isConnected(),
                      .published = broker_.published(),
                      .backlog = publisher_.backlogSize(),
                      .lost = publisher_.lost(),
                      .gaps = image_.gaps,
                      .obeyed = obeyed_,
                      .refused = refused_});
}

} // namespace stc::gateway
