// Messages between two processes, with open descriptors in them.
#pragma once

#include "stc/hal/descriptor.hpp"
#include "stc/protocol.hpp"

#include <cstdint>
#include <optional>

namespace stc::os {

struct Message {
  protocol::Fields fields;
  std::vector<hal::Descriptor> descriptors;
};

/// One end of a pair of sockets. One thread may send while another receives.
class Channel {
public:
  explicit Channel(hal::Descriptor socket = hal::Descriptor()) : socket_(std::move(socket)) {}
  /// Makes a new pair, and hands out its other end. Throws an Error.
  hal::Descriptor connect();

  /// False when the other process has gone, or has not listened for seconds. There is at least one field.
  [[nodiscard]] bool send(const protocol::Fields& fields, const std::vector<int>& descriptors = {}) const;
  /// Whether a message, or the end of the other process, has come by that monotonic time.
  [[nodiscard]] bool await(int64_t deadline) const;
  /// Waits for a message. Nothing when the other process has gone.
  [[nodiscard]] std::optional<Message> receive() const;

  [[nodiscard]] bool isOpen() const { return socket_.isOpen(); }

private:
  hal::Descriptor socket_;
};

} // namespace stc::os
