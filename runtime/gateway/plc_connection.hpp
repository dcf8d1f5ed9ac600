// One connection to the PLC's control socket. Nothing in it waits.
#pragma once

#include "stc/hal/descriptor.hpp"
#include "stc/protocol.hpp"

#include <poll.h>

#include <deque>
#include <functional>
#include <optional>

namespace stc::gateway {

using protocol::Fields;

struct Reply {
  /// Without their `=`.
  std::vector<Fields> rows;
  std::optional<std::string> error;
};

class PlcConnection {
public:
  using ReplyHandler = std::function<void(const Reply&)>;

  /// Returns why it cannot connect, or nothing.
  std::optional<std::string> open(const std::string& path);
  /// Requests that have no reply yet are forgotten.
  void close();
  [[nodiscard]] bool isOpen() const { return socket_.isOpen(); }

  /// The handler is called from `serve`, and must not close the connection.
  void request(const Fields& fields, ReplyHandler handler);
  [[nodiscard]] std::size_t unanswered() const { return handlers_.size(); }

  [[nodiscard]] pollfd watched() const;
  /// Sends and receives what it can. Lines that answer no request go to `onEvent`. False when the PLC has
  /// hung up.
  bool serve(const std::function<void(Fields&)>& onEvent = {});

private:
  void transmit();
  void takeReplyLine(Fields fields);

  hal::Descriptor socket_;
  std::string input_;
  std::string output_;
  std::deque<ReplyHandler> handlers_;
  Reply reply_;
};

} // namespace stc::gateway
