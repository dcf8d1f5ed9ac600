// The parts of the control protocol that need no running PLC, so that a replay can answer with them too.
#pragma once

#include "runtime/state/bit_mask.hpp"
#include "stc/protocol.hpp"

#include <span>

namespace stc::rt {

/// The verb and its arguments. `line` has no line end.
protocol::Fields fieldsOfRequest(std::string_view line);

/// As `list` names it.
std::string_view kindName(const Type& type);

/// The reply to `list`.
class Listing {
public:
  /// Throws an Error for an unknown name.
  explicit Listing(std::span<const std::string> arguments);

  [[nodiscard]] const std::vector<Variable>& values() const { return values_; }
  /// `texts` has one for each value.
  [[nodiscard]] std::vector<protocol::Fields> rows(const std::vector<std::string>& texts,
                                                   const BitMask& forced) const;

private:
  std::vector<Variable> values_;
  bool isComplete_ = true;
};

std::vector<protocol::Fields> wiringRows();

} // namespace stc::rt
