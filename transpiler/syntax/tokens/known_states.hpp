// ANTLR builds its automata as it reads, and shares them between threads, so each step takes a lock and a
// hash lookup. This is one thread's index of the steps that have been built, which takes neither.
#pragma once

#include "antlr4-runtime.h"

#include <array>
#include <cassert>
#include <unordered_map>

namespace stc::syntax {

class KnownStates {
public:
  struct State {
    antlr4::dfa::DFAState* original = nullptr;
    /// By symbol, from EOF on.
    std::array<State*, 256> next{};

    /// No rule goes on with the symbol that led here.
    [[nodiscard]] bool isDeadEnd() const { return original == antlr4::atn::ATNSimulator::ERROR.get(); }
  };

  /// Null for null.
  State* find(antlr4::dfa::DFAState* original) {
    return original == nullptr ? nullptr : &states_.try_emplace(original, State{original}).first->second;
  }

  /// The state after a character or token, or null where ANTLR has not built it yet. `ask` asks ANTLR.
  template <class Ask>
  State* after(State& state, std::size_t symbol, const Ask& ask) {
    assert(symbol + 1 < state.next.size());
    State*& next = state.next[symbol + 1];
    if (next == nullptr) {
      next = find(ask(state.original, symbol));
    }
    return next;
  }

private:
  std::unordered_map<const antlr4::dfa::DFAState*, State> states_;
};

} // namespace stc::syntax
