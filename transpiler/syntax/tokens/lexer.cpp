#include "syntax/tokens/lexer.hpp"

#include "StLexer.h"
#include "syntax/tokens/known_states.hpp"

#include <algorithm>
#include <cassert>

namespace stc::syntax {
namespace {

/// The lexer caches its decisions only for ASCII, and no rule tells other characters apart.
std::size_t symbolOf(char byte) {
  constexpr unsigned char anyOther = 0x7F;
  return std::min(static_cast<unsigned char>(byte), anyOther);
}

/// Feeds the lexer UTF-8 bytes in place. ANTLR's own stream would copy the file as UTF-32.
class ByteStream final : public antlr4::CharStream {
public:
  void reset(std::string_view text) {
    text_ = text;
    position_ = 0;
  }

  std::size_t LA(ssize_t distance) override {
    const std::size_t at = position_ + distance - (distance > 0 ? 1 : 0);
    return at < text_.size() ? symbolOf(text_[at]) : EOF;
  }
  void consume() override { ++position_; }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return position_; }
  void seek(std::size_t position) override { position_ = position; }
  std::size_t size() override { return text_.size(); }
  [[nodiscard]] std::string getSourceName() const override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  [[nodiscard]] std::string toString() const override { return {}; }

private:
  std::string_view text_;
  std::size_t position_ = 0;
};

class Matcher final : private antlr4::atn::LexerATNSimulator {
public:
  /// It shares the automaton of a generated lexer.
  explicit Matcher(LexerATNSimulator& original)
      : LexerATNSimulator(original.atn, original._decisionToDFA, original.getSharedContextCache()) {}

  Lexeme longestIn(std::string_view text) {
    if (const Lexeme known = followKnownStates(text); known.length > 0) {
      return known;
    }
    stream_.reset(text);
    const std::size_t type = match(&stream_, antlr4::Lexer::DEFAULT_MODE);
    start_ = known_.find(getDFA(antlr4::Lexer::DEFAULT_MODE).s0);
    return {static_cast<Kind>(type), stream_.index()};
  }

private:
  /// Its length is 0 where ANTLR has yet to build a state on the way.
  Lexeme followKnownStates(std::string_view text) {
    const auto ask = [&](antlr4::dfa::DFAState* from, std::size_t symbol) {
      return getExistingTargetState(from, symbol);
    };
    Lexeme longest{};
    KnownStates::State* state = start_;
    for (std::size_t at = 0; state != nullptr && !state->isDeadEnd() && at < text.size(); ++at) {
      state = known_.after(*state, symbolOf(text[at]), ask);
      if (state != nullptr && state->original->isAcceptState) {
        longest = {static_cast<Kind>(state->original->prediction), at + 1};
      }
    }
    return state == nullptr ? Lexeme{} : longest;
  }

  ByteStream stream_;
  KnownStates known_;
  KnownStates::State* start_ = nullptr;
};

} // namespace

Lexeme matchToken(std::string_view text) {
  assert(!text.empty());
  thread_local Matcher matcher = [] {
    ByteStream nothing;
    const grammar::StLexer lexer(&nothing);
    return Matcher(*lexer.getInterpreter<antlr4::atn::LexerATNSimulator>());
  }();
  return matcher.longestIn(text);
}

} // namespace stc::syntax
