#include "syntax/parse/invariants.hpp"

#include "syntax/parse.hpp"
#include "text/codes.hpp"

#include <cctype>

namespace stc::syntax {
namespace {

/// Where a word stands by itself in a text, from a position on.
std::size_t findWholeWord(std::string_view text, std::string_view word, std::size_t from) {
  const auto continuesName = [&](std::size_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  for (std::size_t at = from; at < text.size(); ++at) {
    if (sameName(text.substr(at, word.size()), word) && (at == 0 || !continuesName(at - 1)) &&
        !continuesName(at + word.size())) {
      return at;
    }
  }
  return std::string_view::npos;
}

ExpressionPtr parsePart(const Pragma& pragma, std::size_t first, std::size_t end, const ParseState& state) {
  const std::string_view text = pragma.argument;
  Location start = pragma.where;
  start.column += pragma.word.size() + std::string_view("{ ").size();
  for (const char skipped : text.substr(0, first)) {
    start.line += skipped == '\n' ? 1 : 0;
    start.column = skipped == '\n' ? 1 : start.column + 1;
  }
  return parseExpression({text.substr(first, end - first), start}, state.options, state.diagnostics);
}

/// False after an error. WHEN is no keyword, so it takes a THEN to make a response.
bool parseCondition(const Pragma& pragma, const ParseState& state, Invariant& invariant) {
  constexpr std::size_t absent = std::string_view::npos;
  constexpr std::string_view when = "WHEN";
  constexpr std::string_view then = "THEN";
  constexpr std::string_view within = "WITHIN";
  const std::string_view text = pragma.argument;
  const std::size_t thenAt = findWholeWord(text, when, 0) == 0 ? findWholeWord(text, then, 0) : absent;
  if (thenAt == absent) {
    invariant.condition = parsePart(pragma, 0, text.size(), state);
    return true;
  }
  const std::size_t withinAt = findWholeWord(text, within, thenAt);
  if (withinAt == absent || invariant.kind != Invariant::Kind::Assertion) {
    state.diagnostics.report(
        code::unsupported, pragma.where,
        "a response is an assertion with a time, as in {{assert WHEN stop THEN NOT motor "
        "WITHIN T#50ms}}");
    return false;
  }
  invariant.trigger = parsePart(pragma, when.size(), thenAt, state);
  invariant.condition = parsePart(pragma, thenAt + then.size(), withinAt, state);
  invariant.deadline = parsePart(pragma, withinAt + within.size(), text.size(), state);
  return true;
}

} // namespace

void addInvariants(std::span<const Pragma> pragmas, const Tokens& declaration, const ParseState& state,
                   Declarations& file) {
  static const NameMap<Invariant::Kind> kinds{{"assert", Invariant::Kind::Assertion},
                                              {"assume", Invariant::Kind::Assumption},
                                              {"reachable", Invariant::Kind::Goal}};
  for (const Pragma& pragma : pragmas) {
    const auto kind = kinds.find(pragma.word);
    if (kind == kinds.end()) {
      continue;
    }
    const Token& first = tokenAt(declaration, 0);
    const bool inside = !first.is(Kind::NONE) && first.where.position() < pragma.where.position();
    if (inside && !first.isAny({Kind::PROGRAM, Kind::CONFIGURATION, Kind::VAR})) {
      state.diagnostics.report(code::unsupported, pragma.where,
                               "{} {{{}}} stands in a PROGRAM or outside any POU; move it there",
                               kind->second == Invariant::Kind::Goal ? "a" : "an", pragma.word);
      continue;
    }
    // The programs of a library with a namespace of its own do not run in the project that uses it.
    if (const Scope scope = state.options.scope();
        inside && scope.origin != Origin::Project && !scope.space.empty()) {
      continue;
    }
    const std::string program(inside && first.is(Kind::PROGRAM) ? tokenAt(declaration, 1).text : "");
    Invariant invariant{.kind = kind->second, .text = pragma.argument, .program = program};
    if (parseCondition(pragma, state, invariant)) {
      file.invariants.push_back(std::move(invariant));
    }
  }
}

} // namespace stc::syntax
