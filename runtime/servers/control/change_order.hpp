// The request `change`, on its way between the control socket and the thread that carries it out.
#pragma once

#include "stc/protocol.hpp"

#include <atomic>
#include <functional>
#include <memory>

namespace stc::rt {

struct ChangeOrder {
  std::string executable;
  bool isDryRun = false;
  /// Three fields for each: its name, its value, and the value for its release or nothing.
  protocol::Fields forces;

  /// The rest is valid once this is set.
  std::atomic<bool> isDone = false;
  std::vector<protocol::Fields> rows;
  /// Empty unless the change was refused.
  std::string refusal;
};

/// Returns at once. It is not called again before the order is done.
using BeginChange = std::function<void(std::shared_ptr<ChangeOrder>)>;

} // namespace stc::rt
