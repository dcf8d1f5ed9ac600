// Moves code out of a unit into a part: a new unit with the same name and instance, which it then calls.
#pragma once

#include "ir/builder.hpp"

#include <unordered_map>
#include <unordered_set>

namespace stc::optimise {

/// How often some code names each local variable, and jumps to each label.
struct Mentions {
  std::unordered_map<const ir::Variable*, std::ptrdiff_t> locals;
  NameMap<std::ptrdiff_t> jumps;

  /// `times` is -1 for code that has gone.
  void add(const ir::Statements& statements, std::ptrdiff_t times = 1);
};

class Outliner {
public:
  Outliner(ir::Program& program, ir::Unit& unit);

  /// What is to stand in place of some statements. They may leave, and be entered, by any kind of jump.
  ir::Statements outline(const ir::Statements& run, bool isInLoop);
  /// What is to stand in place of a scalar, or of a string that is computed.
  ir::Expr outline(ir::Expr value);
  /// After the last part.
  void finish();

private:
  class Part;

  ir::Builder builder_;
  ir::Unit& unit_;
  /// Of what is still in the unit.
  Mentions mentions_;
  /// The local variables that may go with the only code that names them.
  std::unordered_set<const ir::Variable*> movable_;
  std::unordered_set<const ir::Variable*> moved_;
  bool jumpsBack_;
  std::size_t labels_ = 0;
};

} // namespace stc::optimise
