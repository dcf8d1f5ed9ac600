// Makes the parser's choices as ANTLR does, and those that ANTLR has made before without its locks.
#pragma once

#include "syntax/tokens/known_states.hpp"

namespace stc::syntax {

class Predictor final : public antlr4::atn::ParserATNSimulator {
public:
  /// It shares the automata of the predictor that the parser was made with.
  explicit Predictor(ParserATNSimulator& original)
      : ParserATNSimulator(original.getParser(), original.atn, original.decisionToDFA,
                           original.getSharedContextCache()) {}

  std::size_t adaptivePredict(antlr4::TokenStream* input, std::size_t decision,
                              antlr4::ParserRuleContext* context) override {
    thread_local KnownStates known;
    const auto ask = [&](antlr4::dfa::DFAState* from, std::size_t kind) {
      return getExistingTargetState(from, kind);
    };
    const antlr4::dfa::DFA& automaton = decisionToDFA[decision];
    KnownStates::State* state =
        known.find(automaton.isPrecedenceDfa() ? automaton.getPrecedenceStartState(parser->getPrecedence())
                                               : automaton.s0);
    for (ssize_t distance = 1; state != nullptr; ++distance) {
      state = known.after(*state, input->LA(distance), ask);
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
};

} // namespace stc::syntax
