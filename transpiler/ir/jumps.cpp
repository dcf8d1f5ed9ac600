#include "ir/jumps.hpp"

#include "ir/walk.hpp"

namespace stc::ir {

bool jumpsBack(const Statements& body) {
  NameSet placed;
  bool found = false;
  forEachStatement(body, [&](const Statement& statement) {
    if (const auto* label = statement.as<Label>()) {
      placed.insert(label->name);
    }
    found = found || (statement.is<Jump>() && placed.contains(statement.as<Jump>()->label));
  });
  return found;
}

} // namespace stc::ir
