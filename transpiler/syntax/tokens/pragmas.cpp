#include "syntax/tokens/pragmas.hpp"

#include "syntax/attributes.hpp"
#include "syntax/tokens/conditions.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::syntax {
namespace {

void warnIfNoSuchWarning(const Pragma& allow, Diagnostics& diagnostics) {
  const std::string_view name = trim(allow.argument);
  NearestName nearest(name);
  for (const Code& known : allCodes()) {
    if (known.severity == Severity::Warning) {
      if (sameName(known.name, name)) {
        return;
      }
      nearest.consider(known.name);
    }
  }
  diagnostics.report(code::ignoredPragma, allow.where, "no warning has the code `{}`{}", name,
                     nearest.best().empty() ? "; name one of those that `stc explain` lists"
                                            : nearest.suggestion());
  diagnostics.suggest(name, nearest.best());
}

} // namespace

PragmaReader::PragmaReader(ParseState& state) : state_(state) {
  if (state.options.defines != nullptr) {
    defined_ = *state.options.defines;
  }
}

void PragmaReader::read(const Token& token) {
  const std::string_view inside = trim(token.text.substr(1, token.text.size() - 2));
  const std::size_t wordEnd = std::min(inside.find_first_of(" \t\n('"), inside.size());
  Pragma pragma{token.where, lower(inside.substr(0, wordEnd)), std::string(trim(inside.substr(wordEnd)))};
  if (readConditional(pragma) || skipping()) {
    return;
  }
  if (pragma.word == "define") {
    const std::string_view name = split(pragma.argument, ' ').front();
    defined_[std::string(name)] = pragma.argument.substr(name.size());
  } else if (pragma.word == "undefine") {
    defined_.erase(pragma.argument);
  } else if (pragma.word == "error") {
    state_.diagnostics.report(code::unsupported, pragma.where, "the source stops the build: {}",
                              pragma.argument);
  } else if (pragma.word.starts_with('{')) {
    state_.diagnostics.report(code::unsupported, pragma.where,
                              "C code in a pragma is not compiled; move it to an {{external}} POU");
  } else {
    // Some projects write `{attribute: 'hide'}`.
    pragma.word = pragma.word == "attribute:" ? "attribute" : pragma.word;
    warnIfIgnored(pragma);
    state_.pragmas.push_back(std::move(pragma));
  }
}

bool PragmaReader::readConditional(const Pragma& pragma) {
  if (pragma.word == "if") {
    const bool active = !skipping() && holds(pragma);
    conditions_.push_back({pragma.where, active, active || skipping()});
    return true;
  }
  if (pragma.word != "elsif" && pragma.word != "else" && pragma.word != "end_if") {
    return false;
  }
  if (conditions_.empty()) {
    state_.diagnostics.report(code::missingEnd, pragma.where,
                              "this pragma has no {{IF}} before it; remove it");
  } else if (pragma.word == "end_if") {
    conditions_.pop_back();
  } else {
    Condition& condition = conditions_.back();
    condition.active = !condition.decided && (pragma.word == "else" || holds(pragma));
    condition.decided = condition.decided || condition.active;
  }
  return true;
}

bool PragmaReader::holds(const Pragma& pragma) const {
  const std::optional<bool> decision =
      decideCondition(pragma.argument, defined_, state_.options.declared.get());
  if (!decision) {
    state_.diagnostics.report(
        code::unsupported, pragma.where,
        "this condition cannot be decided; write `defined(NAME)`, `defined(pou: NAME)`, "
        "`defined(type: NAME)` or `hasvalue(NAME, 'text')`, with NOT, AND and OR");
  }
  return decision.value_or(false);
}

void PragmaReader::warnIfIgnored(const Pragma& pragma) const {
  static const std::vector<std::string> known{
      "external",  "plant",       "on",        "assert",  "assume",   "reachable",  "allow",
      "native",    "unconfirmed", "attribute", "info",    "text",     "warning",    "region",
      "endregion", "library",     "flag",      "message", "analysis", "end_region", "tcunit"};
  if (std::ranges::find(known, pragma.word) == known.end()) {
    const NearestName nearest = nearestName(pragma.word, known);
    state_.diagnostics.report(code::ignoredPragma, pragma.where, "unknown pragma `{}` has no effect{}",
                              pragma.word, nearest.suggestion());
    state_.diagnostics.suggest(pragma.word, nearest.best());
  } else if (pragma.word == "allow") {
    warnIfNoSuchWarning(pragma, state_.diagnostics);
  } else if (pragma.word == "plant" && !pragma.argument.empty() && !sameName(pragma.argument, "real_time")) {
    state_.diagnostics.report(code::ignoredPragma, pragma.where,
                              "`{}` has no effect here; write {{plant}} or {{plant real_time}}",
                              pragma.argument);
  }
}

/// Vendors put 'noinit' beside 'instance-path', where it only keeps the path from being overwritten.
void PragmaReader::warnAboutAttributes() const {
  const std::vector<Pragma>& pragmas = state_.pragmas;
  const auto isPathAt = [&](std::size_t index) {
    return index < pragmas.size() && sameName(attributeName(pragmas[index]), attribute::instancePath);
  };
  for (std::size_t index = 0; index < pragmas.size(); ++index) {
    const std::string_view name = attributeName(pragmas[index]);
    const bool keepsPath =
        (sameName(name, "noinit") || sameName(name, "no_init") || sameName(name, "no-init")) &&
        (isPathAt(index - 1) || isPathAt(index + 1));
    if (pragmas[index].word == "attribute" && !keepsPath) {
      warnIfIgnoredAttribute(name, pragmas[index].where, state_.diagnostics);
    }
  }
}

void PragmaReader::finish() const {
  warnAboutAttributes();
  for (const Condition& condition : conditions_) {
    state_.diagnostics.report(code::missingEnd, condition.where, "missing {{END_IF}} for this {{IF}}");
  }
}

} // namespace stc::syntax
