#include "syntax/tokens/lexer.hpp"
#include "syntax/tokens/passes.hpp"
#include "syntax/tokens/pragmas.hpp"
#include "text/codes.hpp"
#include "text/encoding.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stc::syntax {
namespace {

constexpr std::size_t maxTokens = 3'000'000;
constexpr std::size_t maxNameLength = 255;
constexpr std::size_t maxExpansionDepth = 32;
constexpr std::size_t maxScanErrors = 50;
constexpr auto notFound = std::string_view::npos;

/// The length of the blank at the start of a text, or 0. Word processors leave several kinds.
std::size_t blankLength(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) {
    return first == ' ' || (first >= '\t' && first <= '\r') || first == 0x1A ? 1 : 0;
  }
  std::string_view rest = text;
  const char32_t character = takeCharacter(rest);
  const bool blank = character == 0xA0 || (character >= 0x2000 && character <= 0x200B) ||
                     character == 0x202F || character == 0x3000 || character == 0xFEFF;
  return blank ? text.size() - rest.size() : 0;
}

/// The length of the comment that starts a text, counting the comments inside it.
std::size_t nestedCommentLength(std::string_view text, std::string_view closer) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    const std::string_view pair = text.substr(at, 2);
    if (pair == text.substr(0, 2)) {
      ++depth;
      ++at;
    } else if (pair == closer) {
      if (--depth == 0) {
        return at + 2;
      }
      ++at;
    }
  }
  return notFound;
}

/// Whether a text starts with the rail of a ladder, or the edge of a box, drawn in characters.
bool startsDrawing(std::string_view text) {
  constexpr std::size_t horizon = 400;
  const std::string_view start = text.substr(0, horizon);
  return start.starts_with("+---") || start.starts_with("+--|") ||
         (start.starts_with('|') && (start.find("|--") != notFound || start.find("--|") != notFound));
}

/// The length of the string that starts a text and ends on a later line, or 0. A forgotten quote must not
/// swallow code, so the first line may not end like a statement, and the string must end like a value.
std::size_t multilineStringLength(std::string_view text) {
  if (trim(text.substr(0, text.find('\n'))).ends_with(';')) {
    return 0;
  }
  for (std::size_t at = 1; at < text.size(); at += text[at] == '$' ? 2U : 1U) {
    if (text[at] == text.front()) {
      const std::size_t next = text.find_first_not_of(" \t\r\n", at + 1);
      return next != notFound && next == text.find_first_of(";,)]", next) ? at + 1 : 0;
    }
  }
  return 0;
}

class Scanner {
public:
  Scanner(Fragment fragment, ParseState& state)
      : rest_(fragment.text), where_(fragment.start), state_(state), pragmas_(state),
        nestedComments_(state.options.dialect.nestedComments) {}

  Tokens run() {
    // Few texts have a token in every three bytes, and growing a long list would copy it several times.
    tokens_.reserve(std::min(rest_.size() / 3, maxTokens / 2));
    const std::size_t errorsBefore = state_.diagnostics.errorCount();
    while (!rest_.empty()) {
      if (rest_.front() == ' ') {
        // By far the commonest blank.
        advance(1, {where_.line, where_.column + 1});
      } else if (const std::size_t blank = blankLength(rest_); blank > 0) {
        advance(blank);
      } else {
        scanToken();
      }
      if (tokenCount_ > maxTokens) {
        state_.diagnostics.report(code::limitExceeded, where_, "the file has more than {} tokens; split it",
                                  maxTokens);
        return {};
      }
      if (state_.diagnostics.errorCount() > errorsBefore + maxScanErrors) {
        return {};
      }
    }
    pragmas_.finish();
    if (!openSections_.empty()) {
      state_.diagnostics.report(code::truncated, openSections_.back(),
                                "this #info has no #endinfo; check that the file is whole");
    }
    return std::move(tokens_);
  }

private:
  /// Where the next `length` bytes stand.
  [[nodiscard]] Location locate(std::size_t length) const {
    const Position end = placeAfter(where_, rest_.substr(0, length)).position();
    return {where_.file, where_.line, where_.column, {where_.position(), end}};
  }

  void advance(std::size_t length) { advance(length, locate(length).range.end); }

  void advance(std::size_t length, Position end) {
    startsLine_ = startsLine_ || end.line != where_.line;
    where_.line = end.line;
    where_.column = end.column;
    rest_.remove_prefix(std::min(length, rest_.size()));
  }

  /// Keeps the next `length` bytes, which make no token. A run of inactive tokens is kept as one piece.
  void keep(Trivia::Kind kind, std::size_t length) {
    std::vector<Trivia>& trivia = state_.trivia;
    const Trivia piece{kind, rest_.substr(0, length), locate(length).range, startsLine_};
    if (kind == Trivia::Kind::Inactive && !trivia.empty() && trivia.back().kind == kind) {
      trivia.back().text = {trivia.back().text.begin(), piece.text.end()};
      trivia.back().range.end = piece.range.end;
    } else {
      trivia.push_back(piece);
    }
  }

  void scanToken() {
    const Lexeme lexeme = matchToken(rest_);
    const Token token{lexeme.kind, false, rest_.substr(0, lexeme.length), locate(lexeme.length)};
    assert(lexeme.length > 0 && "the grammar's last rule takes any character");
    std::size_t length = lexeme.length;
    if (token.is(Kind::COMMENT_OPEN)) {
      length = commentLength();
      keep(Trivia::Kind::Comment, length);
    } else if (token.is(Kind::PRAGMA)) {
      pragmas_.read(token);
      keep(Trivia::Kind::Pragma, length);
    } else if (token.is(Kind::LINE_COMMENT)) {
      keep(Trivia::Kind::Comment, length);
    } else if (pragmas_.skipping()) {
      keep(Trivia::Kind::Inactive, length);
    } else if (startsLine_ && token.isAny({Kind::FOREIGN_OPERATOR, Kind::PLUS}) && startsDrawing(rest_)) {
      length = skipDrawing();
    } else if (token.is(Kind::WIDE_STRING) && namesSiemensBlock()) {
      state_.diagnostics.report(code::unsupported, where_,
                                "this file is Siemens SCL, which stc does not read; rewrite it as standard "
                                "ST, without quoted names, `#` and BEGIN");
      tokens_.clear();
      length = rest_.size();
    } else if (token.isAny({Kind::CHART_HEADER, Kind::INFO, Kind::END_INFO})) {
      readMarker(token);
      keep(Trivia::Kind::Pragma, length);
    } else if (token.is(Kind::UNKNOWN)) {
      length = readUnknown(token);
    } else if (token.is(Kind::FOREIGN_OPERATOR)) {
      readForeignOperator(token);
    } else if (token.is(Kind::WORD)) {
      readWord(token);
    } else {
      add(token);
    }
    advance(length, length == lexeme.length ? token.where.range.end : locate(length).range.end);
  }

  void add(Token token) {
    token.startsLine = std::exchange(startsLine_, false);
    tokens_.push_back(token);
    ++tokenCount_;
  }

  std::size_t commentLength() {
    if (state_.options.dialect.precompiledMarkers && startsLine_ && rest_.starts_with("(***)")) {
      const std::string_view line = trim(rest_.substr(0, rest_.find('\n')));
      if (line.ends_with("(***)")) {
        return line.size();
      }
    }
    const std::string_view closer = rest_.starts_with("(*") ? "*)" : "*/";
    const std::size_t firstEnd = rest_.find(closer, 2);
    if (firstEnd == notFound) {
      state_.diagnostics.report(code::badCharacter, where_, "this comment never ends; close it with `{}`",
                                closer);
      return rest_.size();
    }
    if (rest_.starts_with("(* @NESTEDCOMMENTS := ")) {
      nestedComments_ = rest_.substr(0, firstEnd).find("'Yes'") != notFound;
    }
    if (!nestedComments_) {
      return firstEnd + 2;
    }
    const std::size_t nested = nestedCommentLength(rest_, closer);
    if (nested != notFound) {
      return nested;
    }
    state_.diagnostics.report(code::nestedComment, where_,
                              "this comment holds a `{}` that is never closed, so from here on a comment "
                              "ends at its first `{}`",
                              rest_.substr(0, 2), closer);
    nestedComments_ = false;
    return firstEnd + 2;
  }

  /// Returns the length of the drawing, which reaches to the next END_ keyword that starts a line.
  std::size_t skipDrawing() const {
    state_.diagnostics.report(code::unsupported, where_,
                              "LD and FBD drawn in characters are not supported; export the drawing as "
                              "PLCopen XML, or rewrite it in ST");
    std::size_t length = 0;
    while (length < rest_.size()) {
      const std::string_view line = rest_.substr(length, rest_.find('\n', length) - length);
      if (startsWithName(trim(line), "END_")) {
        break;
      }
      length += line.size() + 1;
    }
    return length;
  }

  /// Siemens writes `FUNCTION_BLOCK "Name"`.
  [[nodiscard]] bool namesSiemensBlock() const {
    static const NameSet openers{"FUNCTION", "FUNCTION_BLOCK", "DATA_BLOCK", "ORGANIZATION_BLOCK", "TYPE"};
    return !tokens_.empty() && tokens_.back().startsLine && openers.contains(tokens_.back().text);
  }

  void readMarker(const Token& token) {
    if (!state_.options.dialect.precompiledMarkers) {
      state_.diagnostics.report(
          code::syntaxError, where_,
          "#info markers belong to ISaGRAF's precompiled ST; put its symbol table beside it");
    } else if (!token.is(Kind::END_INFO)) {
      openSections_.push_back(where_);
    } else if (!openSections_.empty()) {
      openSections_.pop_back();
    }
  }

  /// Reads a string that its line does not close, and returns its length.
  std::size_t readOpenString(const Token& quote) {
    const bool maySpanLines = state_.options.dialect.stringsSpanLines;
    if (const std::size_t length = maySpanLines ? multilineStringLength(rest_) : 0; length > 0) {
      state_.diagnostics.report(code::ignoredConstruct, where_,
                                "this string spans lines, and stc takes each line end in it as $R$L; to be "
                                "sure of its value, write it on one line");
      add({quote.text == "'" ? Kind::STRING : Kind::WIDE_STRING, false, rest_.substr(0, length),
           locate(length)});
      return length;
    }
    state_.diagnostics.report(code::badCharacter, where_,
                              "this string does not end on its line; close it with {}", quote.text);
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    add(quote.synthetic(Kind::INVALID));
    if (trim(line).ends_with(';')) {
      add(quote.synthetic(Kind::SEMICOLON));
    }
    return line.size();
  }

  std::size_t readUnknown(const Token& token) {
    if (token.text == "'" || token.text == "\"") {
      return readOpenString(token);
    }
    std::size_t length = 1;
    while (length < rest_.size() && static_cast<unsigned char>(rest_[length]) >= 0x80) {
      ++length;
    }
    std::string_view shown = rest_;
    const char32_t character = takeCharacter(shown);
    const std::string name = character < ' ' || character == 0x7F
                                 ? fmt::format("U+{:04X}", unsigned{character})
                                 : fmt::format("`{}`", rest_.substr(0, length));
    state_.diagnostics.report(code::badCharacter, where_, "{} cannot stand outside a string or comment; {}",
                              name, character < 0x80 ? "remove it" : "names and operators are plain ASCII");
    add(token.synthetic(Kind::UNKNOWN));
    return length;
  }

  void readForeignOperator(const Token& token) {
    static const NameMap<std::pair<std::string_view, Kind>> meant{
        {"==", {"=", Kind::EQUAL}}, {"!=", {"<>", Kind::NOT_EQUAL}}, {"&&", {"AND", Kind::AND}},
        {"||", {"OR", Kind::OR}},   {"|", {"OR", Kind::OR}},         {"!", {"NOT", Kind::NOT}},
        {"%", {"MOD", Kind::MOD}}};
    const auto [spelling, kind] = meant.find(token.text)->second;
    state_.diagnostics.report(code::badCharacter, token.where, "ST has no `{}`; did you mean `{}`?",
                              token.text, spelling);
    state_.diagnostics.suggest(token.text, spelling);
    add({kind, false, token.text, token.where});
  }

  void readWord(const Token& word) {
    if (word.text.size() > maxNameLength) {
      state_.diagnostics.report(code::limitExceeded, where_,
                                "a name has at most {} characters; shorten this one", maxNameLength);
    }
    if (state_.options.dialect.precompiledMarkers && (readJumpWord(word) || expand(word))) {
      return;
    }
    add(word);
  }

  /// `_GJ` jumps to a label and `_GL` places one, with or without a space before the label's name.
  bool readJumpWord(const Token& word) {
    if (std::exchange(labelFollows_, false)) {
      add({Kind::LABEL, false, word.text, word.where});
      return true;
    }
    const std::string_view prefix = word.text.substr(0, 3);
    const std::string_view label = word.text.substr(prefix.size());
    const bool jumps = sameName(prefix, "_GJ");
    if (jumps) {
      add({Kind::JMP, false, prefix, word.where});
    } else if (sameName(prefix, "_GL")) {
      labelFollows_ = label.empty();
    } else {
      return false;
    }
    if (!label.empty()) {
      add({jumps ? Kind::WORD : Kind::LABEL, false, label, word.where});
    }
    return true;
  }

  bool expand(const Token& word) {
    const NameMap<std::string>* words = state_.options.definedWords;
    if (words == nullptr || (!tokens_.empty() && tokens_.back().is(Kind::DOT))) {
      return false;
    }
    const auto definition = words->find(word.text);
    if (definition == words->end()) {
      return false;
    }
    const auto isThisWord = [&](std::string_view outer) { return sameName(outer, word.text); };
    if (expanding_.size() >= maxExpansionDepth || std::ranges::any_of(expanding_, isThisWord)) {
      state_.diagnostics.report(code::syntaxError, where_,
                                "the defined word `{}` is defined by itself; correct its definition",
                                word.text);
      add(word.synthetic(Kind::INVALID));
      return true;
    }
    expanding_.push_back(word.text);
    for (std::string_view text = trim(definition->second); !text.empty() && ++tokenCount_ <= maxTokens;) {
      const Lexeme lexeme = matchToken(text);
      const Token token{lexeme.kind, false, text.substr(0, lexeme.length), word.where};
      if (!token.is(Kind::WORD) || !expand(token)) {
        add(token);
      }
      text = trim(text.substr(lexeme.length));
    }
    expanding_.pop_back();
    return true;
  }

  std::string_view rest_;
  Location where_;
  ParseState& state_;
  PragmaReader pragmas_;
  Tokens tokens_;
  std::vector<Location> openSections_;
  std::vector<std::string_view> expanding_;
  std::size_t tokenCount_ = 0;
  bool nestedComments_;
  bool startsLine_ = true;
  bool labelFollows_ = false;
};

} // namespace

Tokens scan(Fragment fragment, ParseState& state) {
  fragment.start = fragment.start.withoutRange();
  fragment.start.line = std::max(fragment.start.line, 1U);
  fragment.start.column = std::max(fragment.start.column, 1U);
  return Scanner(fragment, state).run();
}

} // namespace stc::syntax
