// The bytes of a retain store. docs/retain.md has the layout.
#pragma once

#include "runtime/state/saved_variable.hpp"
#include "runtime/state/selection.hpp"

namespace stc::rt {

inline constexpr uint32_t retainFormat = 1;

/// `copy` was captured by `retained`, when the program's clock showed `clock`.
std::string encodeStore(const Selection& retained, const unsigned char* copy, int64_t clock);

struct Store {
  enum class Condition { Whole, Damaged, Newer };

  Condition condition = Condition::Damaged;
  int64_t clock = 0;
  std::vector<SavedVariable> variables;
};

Store decodeStore(std::string_view bytes);

} // namespace stc::rt
