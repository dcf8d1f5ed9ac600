// Finds any variable that a name in stc.toml means, as the control socket would, and the values in it.
#pragma once

#include "ir/program.hpp"
#include "text/diagnostics.hpp"

#include <functional>
#include <map>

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

/// With those of its bases first, and without what stc has made up.
std::vector<const ir::Variable*> visibleMembers(const ir::Type& type);

class VariableIndex {
public:
  explicit VariableIndex(const ir::Program& program);

  /// `global`, `main.block.member`, `table[3,1]` or `word.3`; a unique name may drop its program. Reports and
  /// returns nothing unless exactly one fits.
  std::optional<NamedVariable> find(std::string_view name, Location where, Diagnostics& diagnostics);

private:
  using Roots = NameMap<std::vector<NamedVariable>>;

  void followRoots(const Roots& roots, std::string_view path);
  void follow(const NamedVariable& variable, std::string_view path);
  void followMember(const NamedVariable& holder, std::string_view path);
  void followIndex(const NamedVariable& array, std::string_view path);
  void followBit(NamedVariable word, std::string_view path);
  [[nodiscard]] std::string suggestionFor(std::string_view name) const;

  const ir::Program& program_;
  Roots roots_;
  /// Globals as `GVL.x`.
  Roots listed_;
  std::vector<NamedVariable> instances_;
  /// Of each type that a search has entered.
  std::map<const ir::Type*, NameMap<std::vector<const ir::Variable*>>> members_;

  // What the present search has found, and the variables among whose members it has looked.
  std::vector<NamedVariable> found_;
  std::vector<NamedVariable> entered_;
};

/// The variables that have an address in %I, %Q or %M.
std::vector<NamedVariable> locatedVariables(const ir::Program& program);

/// Visits the single values in a variable, in order, until `visit` returns false.
bool forEachValue(const ir::Program& program, const NamedVariable& whole,
                  const std::function<bool(const NamedVariable&)>& visit);

} // namespace stc::wiring
