// The gateway between one PLC and one broker: a single thread that waits for all of its sockets at once.
#pragma once

#include "runtime/gateway/follower.hpp"
#include "runtime/gateway/metrics.hpp"
#include "runtime/gateway/metrics_server.hpp"
#include "runtime/gateway/publisher.hpp"

namespace stc::gateway {

class Gateway {
public:
  /// Throws a Failure.
  Gateway(Settings settings, const std::string& socket);

  /// Until that descriptor can be read.
  void run(int stopDescriptor);

private:
  /// Waits for something to do, and does it. False when the descriptor can be read.
  bool takeTurn(int stopDescriptor);
  void obey(const Message& message);
  /// One after the other, until one is refused.
  void carryOut(const std::string& topic, std::deque<Fields> requests);
  void refuse(const std::string& topic, const std::string& reason);
  [[nodiscard]] std::string metrics() const;

  Settings settings_;
  PlcImage image_;
  Broker broker_;
  std::unique_ptr<Format> format_;
  Publisher publisher_;
  Plc plc_;
  Follower follower_;
  std::optional<MetricsServer> metricsServer_;

  uint64_t obeyed_ = 0;
  uint64_t refused_ = 0;
  /// Each logged refusal moves it on, so that no client can flood the log.
  int64_t logBusyUntil_ = 0;
};

} // namespace stc::gateway
