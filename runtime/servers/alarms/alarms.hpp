// The program's alarms, as the control socket sees them. Only this header is linked into every PLC.
#pragma once

#include "stc/protocol.hpp"

#include <cstdint>
#include <span>

namespace stc::rt {

/// For any thread but the main one. Each function throws an Error when the PLC is ending. docs/alarms.md
/// describes the rows.
class Alarms {
public:
  using Rows = std::vector<protocol::Fields>;

  /// Null when the program has no alarms.
  static inline Alarms* instance = nullptr;

  Alarms() = default;
  Alarms(const Alarms&) = delete;
  Alarms& operator=(const Alarms&) = delete;
  virtual ~Alarms() = default;

  virtual Rows states() = 0;
  /// The events with higher numbers than `after`.
  virtual Rows history(uint64_t after) = 0;
  /// The row `alarms` of `status`.
  virtual protocol::Fields summary() = 0;
  /// Without names, every alarm. Returns the names of those that were waiting for it.
  virtual std::vector<std::string> acknowledge(std::span<const std::string> names) = 0;
};

} // namespace stc::rt
