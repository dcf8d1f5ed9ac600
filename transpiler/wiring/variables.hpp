// Finds any variable that a name in stc.toml means, as the control socket would, and the values in it.
#pragma once

#include "ir/program.hpp"
#include "text/diagnostics.hpp"

#include <functional>

namespace stc::wiring {

struct NamedVariable {
  /// In full, with its program.
  std::string name;
  const ir::Type* type = nullptr;
  /// In the state.
  std::uint64_t offset = 0;
  /// Of a BOOL that shares its byte; otherwise -1.
  int bit = -1;
  /// The located variable that it is, or lies in; otherwise null.
  const ir::Variable* located = nullptr;
  bool isConstant = false;
  bool isInput = false;

  [[nodiscard]] std::uint64_t firstBit() const { return offset * 8 + std::max(bit, 0); }
  [[nodiscard]] std::uint64_t endBit() const { return firstBit() + (bit < 0 ? type->size * 8 : 1); }
};

/// `global`, `main.block.member`, `table[3,1]` or `word.3`; a unique name may drop its program. Reports and
/// returns nothing unless exactly one fits.
std::optional<NamedVariable> findVariable(const ir::Program& program, std::string_view name, Location where,
                                          Diagnostics& diagnostics);

/// The variables that have an address in %I, %Q or %M.
std::vector<NamedVariable> locatedVariables(const ir::Program& program);

/// Visits the single values in a variable, in order, until `visit` returns false.
bool forEachValue(const ir::Program& program, const NamedVariable& whole,
                  const std::function<bool(const NamedVariable&)>& visit);

} // namespace stc::wiring
