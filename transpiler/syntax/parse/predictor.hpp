// Makes the ST parser's choices as ANTLR does, and those that ANTLR has made before without its locks.
#pragma once

#include "syntax/tokens/known_states.hpp"

#include <vector>

namespace stc::syntax {

class Predictor final : public antlr4::atn::ParserATNSimulator {
public:
  /// It shares the automata of the predictor that the parser was made with.
  explicit Predictor(ParserATNSimulator& original)
      : ParserATNSimulator(original.getParser(), original.atn, original.decisionToDFA,
                           original.getSharedContextCache()) {}

  std::size_t adaptivePredict(antlr4::TokenStream* input, std::size_t decision,
                              antlr4::ParserRuleContext* context) override {
    const auto ask = [&](antlr4::dfa::DFAState* from, std::size_t kind) {
      return getExistingTargetState(from, kind);
    };
    KnownStates::State* state = startOf(decision);
    for (ssize_t distance = 1; state != nullptr; ++distance) {
      state = known_.states.after(*state, input->LA(distance), ask);
      if (state == nullptr || state->isDeadEnd() || state->original->requiresFullContext ||
          !state->original->predicates.empty()) {
        break;
      }
      if (state->original->isAcceptState) {
        return state->original->prediction;
      }
    }
    return ParserATNSimulator::adaptivePredict(input, decision, context);
  }

private:
  struct Known {
    KnownStates states;
    /// By decision.
    std::vector<KnownStates::State*> starts;
  };

  /// Null where ANTLR has not built it yet. The choice of an operator has a start for each precedence.
  KnownStates::State* startOf(std::size_t decision) {
    const antlr4::dfa::DFA& automaton = decisionToDFA[decision];
    KnownStates::State*& start = known_.starts[decision];
    if (start == nullptr) {
      start = known_.states.find(automaton.s0);
    }
    if (start == nullptr || !automaton.isPrecedenceDfa()) {
      return start;
    }
    const auto ask = [&](antlr4::dfa::DFAState* /*from*/, std::size_t precedence) {
      return automaton.getPrecedenceStartState(static_cast<int>(precedence));
    };
    return known_.states.after(*start, parser->getPrecedence(), ask);
  }

  /// It outlasts a predictor, because each file and fragment has its own.
  static Known& knownToThisThread(std::size_t decisions) {
    thread_local Known known{.starts = std::vector<KnownStates::State*>(decisions)};
    return known;
  }

  Known& known_ = knownToThisThread(decisionToDFA.size());
};

} // namespace stc::syntax
