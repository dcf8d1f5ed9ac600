// The gateway's own PLC: finds it, follows its values and alarms, and finds it again when it has gone.
#pragma once

#include "runtime/gateway/alarm_tracker.hpp"
#include "runtime/gateway/log.hpp"
#include "runtime/gateway/settings.hpp"

#include <array>
#include <map>
#include <span>

namespace stc::gateway {

class Plc {
public:
  static constexpr std::size_t connectionCount = 3;

  Plc(const Settings& settings, std::string socket, PlcImage& image, PlcListener& listener);

  [[nodiscard]] std::array<pollfd, connectionCount> watched() const;
  /// `ready` is what `watched` gave, after a poll.
  void serve(std::span<const pollfd> ready);
  /// The monotonic time by which `serve` must be called again.
  [[nodiscard]] int64_t deadline() const;
  /// Hangs up for good, when the gateway ends. The image stays as it is.
  void leave();

  [[nodiscard]] bool isConnected() const { return phase_ == Phase::Connected; }
  /// Rises with each connection, since the PLC may then be another process.
  [[nodiscard]] unsigned session() const { return session_; }
  /// The rows of `peers`, and of the last `status`.
  [[nodiscard]] const std::vector<Fields>& peers() const { return peers_; }
  [[nodiscard]] const std::vector<Fields>& status() const { return status_; }

  /// Only while it is connected.
  void request(const Fields& fields, PlcConnection::ReplyHandler handler);
  /// For what a client of the broker asks. It fails at once when the PLC is away: no command is kept for
  /// later.
  void command(const Fields& fields, PlcConnection::ReplyHandler handler);

private:
  enum class Phase { Away, Introducing, Connected, Left };

  void connect();
  void introduce();
  void subscribe();
  void takeTags(const std::vector<Fields>& rows);
  void takeEvent(Fields& event);
  void disconnect(const std::string& reason);
  void pollAlarms(int64_t now);
  void pollStatus(int64_t now);

  const Settings* settings_;
  std::string socket_;
  PlcImage* image_;
  PlcListener* listener_;
  AlarmTracker alarms_;

  /// A write to an output waits for a scan, and must not hold up the other requests.
  PlcConnection stream_;
  PlcConnection requests_;
  PlcConnection commands_;
  Phase phase_ = Phase::Away;
  unsigned session_ = 0;
  /// Set by a handler, which cannot close its own connection.
  std::optional<std::string> failure_;
  StandingWarning problem_;

  /// By name and type.
  std::map<std::string, Tag> everyTag_;
  /// For each number in the stream's events; null for a pointer.
  std::vector<Tag*> streamed_;
  /// What the image takes over with the stream's first event.
  std::vector<const Tag*> nextTags_;
  std::vector<Fields> alarmRows_;
  std::vector<Fields> historyRows_;
  std::vector<Fields> peers_;
  std::vector<Fields> status_;

  int64_t lastHeard_ = 0;
  int64_t lostAt_ = 0;
  int64_t nextAttempt_ = 0;
  int64_t nextHistory_ = 0;
  int64_t nextAlarms_ = 0;
  int64_t nextStatus_ = 0;
};

} // namespace stc::gateway
