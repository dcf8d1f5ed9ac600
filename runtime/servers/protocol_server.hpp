// What a server is: the code between a running PLC and its clients of one protocol.
#pragma once

#include "runtime/realtime/controller.hpp"

#include <memory>

namespace stc::rt {

/// It serves on threads of its own, until it is destroyed. If the program has been replaced by then, it
/// passes its connections on; see runtime/os/inheritance.hpp.
class ProtocolServer {
public:
  ProtocolServer() = default;
  ProtocolServer(const ProtocolServer&) = delete;
  ProtocolServer& operator=(const ProtocolServer&) = delete;
  virtual ~ProtocolServer() = default;

  /// On the main thread: why the program cannot be replaced just now, or null.
  [[nodiscard]] virtual const char* obstacleToChange() const { return nullptr; }
};

/// An entry of `Settings::servers`.
struct ServerKind {
  /// Throws an Error when it cannot listen.
  std::unique_ptr<ProtocolServer> (*start)(Controller& controller);
};

} // namespace stc::rt
