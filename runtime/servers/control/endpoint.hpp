// The serving end of a control socket, for a PLC and for a replay. Nothing here waits.
#pragma once

#include "stc/hal/descriptor.hpp"
#include "stc/protocol.hpp"

namespace stc::rt {

/// A socket that does not block, for the owner only. Throws an Error.
hal::Descriptor listenAt(const std::string& path);

/// One connection, with what has come and what is still to be sent.
struct Endpoint {
  hal::Descriptor socket;
  std::string input;
  std::string output;
  /// The client has sent its last byte, or must not be listened to any more.
  bool inputEnded = false;
  bool broken = false;

  /// Without `keepsInput` it only notices the end. A request that is too long gets an error.
  void receive(bool keepsInput);
  void transmit();
  /// The rows of a reply, which come before its `ok`.
  void addRows(const std::vector<protocol::Fields>& rows);
};

} // namespace stc::rt
