// Runs the passes and the ANTLR parser, repairing and retrying after each syntax error.
#include "syntax/parse.hpp"

#include "syntax/make.hpp"
#include "syntax/parse/builder.hpp"
#include "syntax/parse/invariants.hpp"
#include "syntax/parse/predictor.hpp"
#include "syntax/parse/repair.hpp"
#include "syntax/tokens/passes.hpp"
#include "text/codes.hpp"

namespace stc::syntax {
namespace {

/// Each repair parses the declaration again, so their number is bounded.
constexpr int maxRepairs = 20;

/// All that the parser needs of a token. The builder finds the rest by its index.
class IndexedToken final : public antlr4::Token {
public:
  IndexedToken(std::size_t type, std::size_t index) : type_(type), index_(index) {}

  [[nodiscard]] std::size_t getType() const override { return type_; }
  [[nodiscard]] std::size_t getTokenIndex() const override { return index_; }
  [[nodiscard]] std::string getText() const override { return {}; }
  [[nodiscard]] std::size_t getLine() const override { return 0; }
  [[nodiscard]] std::size_t getCharPositionInLine() const override { return 0; }
  [[nodiscard]] std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
  [[nodiscard]] std::size_t getStartIndex() const override { return 0; }
  [[nodiscard]] std::size_t getStopIndex() const override { return 0; }
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  [[nodiscard]] antlr4::CharStream* getInputStream() const override { return nullptr; }
  [[nodiscard]] std::string toString() const override { return {}; }

private:
  std::size_t type_;
  std::size_t index_;
};

class PreparedStream final : public antlr4::TokenStream {
public:
  void load(const Tokens& tokens) {
    tokens_.clear();
    for (const Token& token : tokens) {
      tokens_.emplace_back(static_cast<std::size_t>(token.kind), tokens_.size());
    }
    tokens_.emplace_back(antlr4::Token::EOF, tokens_.size());
    position_ = 0;
  }

  antlr4::Token* LT(ssize_t distance) override {
    if (distance < 0) {
      return position_ + distance < position_ ? &tokens_[position_ + distance] : nullptr;
    }
    return &tokens_[std::min(position_ + distance, tokens_.size()) - 1];
  }
  std::size_t LA(ssize_t distance) override { return LT(distance)->getType(); }
  [[nodiscard]] antlr4::Token* get(std::size_t index) const override { return &tokens_[index]; }
  void consume() override { ++position_; }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return position_; }
  void seek(std::size_t position) override { position_ = position; }
  std::size_t size() override { return tokens_.size(); }
  [[nodiscard]] std::string getSourceName() const override { return {}; }
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

private:
  mutable std::vector<IndexedToken> tokens_;
  std::size_t position_ = 0;
};

/// Throws a Mismatch at the first error.
class StopAtError final : public antlr4::DefaultErrorStrategy {
public:
  void sync(antlr4::Parser* /*parser*/) override {}

  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    throw mismatch(*parser->getCurrentToken(), parser->getExpectedTokens());
  }

  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    const antlr4::Token& found = *error.getOffendingToken();
    // For an error inside an alternative, ANTLR's own list has only the tokens that start one.
    const auto* choice = dynamic_cast<const antlr4::NoViableAltException*>(&error);
    const bool atStart = choice == nullptr || choice->getStartToken() == &found;
    throw mismatch(found, atStart ? parser->getExpectedTokens() : expectedAfter(*parser, *choice));
  }

private:
  static antlr4::misc::IntervalSet expectedAfter(antlr4::Parser& parser,
                                                 const antlr4::NoViableAltException& error) {
    antlr4::misc::IntervalSet expected;
    for (const auto& config : error.getDeadEndConfigs()->configs) {
      expected.addAll(parser.getATN().nextTokens(config->state));
    }
    return expected;
  }

  static Mismatch mismatch(const antlr4::Token& found, const antlr4::misc::IntervalSet& expected) {
    Mismatch result{found.getTokenIndex()};
    for (const ssize_t type : expected.toList()) {
      if (type > 0) {
        result.expected.push_back(static_cast<Kind>(type));
      }
    }
    return result;
  }
};

class RepairingParser {
public:
  explicit RepairingParser(const ParseState& state) : state_(state), parser_(&stream_) {
    // The parser owns its predictor.
    parser_.setInterpreter(new Predictor(*parser_.getInterpreter<antlr4::atn::ParserATNSimulator>()));
    parser_.removeErrorListeners();
    parser_.setErrorHandler(std::make_shared<StopAtError>());
    parser_.setBuildParseTree(false);
  }

  /// Returns null when no repair helps. The result lasts until the next call.
  template <class Context>
  const Context* parse(Context* (Parser::*rule)(), Tokens& tokens, NameSet& dropped) {
    for (repairs_ = 0; repairs_ <= maxRepairs; ++repairs_) {
      try {
        return attempt(rule, tokens, antlr4::atn::PredictionMode::SLL);
      } catch (const Mismatch&) {
        // SLL can refuse valid input, so only an error in LL mode counts.
      }
      try {
        return attempt(rule, tokens, antlr4::atn::PredictionMode::LL);
      } catch (const Mismatch& mismatch) {
        if (!repair(tokens, mismatch, state_, dropped) || tokens.empty()) {
          break;
        }
      }
    }
    return nullptr;
  }

  [[nodiscard]] bool repaired() const { return repairs_ > 0; }

private:
  template <class Context>
  const Context* attempt(Context* (Parser::*rule)(), const Tokens& tokens, antlr4::atn::PredictionMode mode) {
    stream_.load(tokens);
    parser_.reset();
    parser_.setState(INVALID_INDEX);
    parser_.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(mode);
    return (parser_.*rule)();
  }

  const ParseState& state_;
  PreparedStream stream_;
  Parser parser_;
  int repairs_ = 0;
};

Tokens prepare(std::span<const Fragment> pieces, ParseState& state) {
  Tokens tokens = scan(pieces.front(), state);
  for (const Fragment& piece : pieces.subspan(1)) {
    std::ranges::copy(scan(piece, state), std::back_inserter(tokens));
  }
  refuseUnsupported(tokens, state);
  markKeywords(tokens, state);
  return tokens;
}

Tokens prepare(Fragment fragment, ParseState& state) {
  return prepare({&fragment, 1}, state);
}

Body parseBody(const Tokens& marked, const ParseState& state) {
  Tokens tokens = matchBlocks(marked, state, false).tokens;
  NameSet dropped;
  RepairingParser parser(state);
  const auto* input = parser.parse(&Parser::bodyInput, tokens, dropped);
  if (input == nullptr) {
    return Statements{};
  }
  BodyBuilder builder(tokens, state);
  for (const Parser::UnitPartContext* part : input->item->parts) {
    if (part->statementItem == nullptr && part->instructionsItem == nullptr) {
      state.diagnostics.report(code::syntaxError, builder.token(part->start).where,
                               "only statements can stand here; move this declaration");
      return Statements{};
    }
  }
  return builder.body(input->item->parts);
}

/// Remembers what a declaration that could not be parsed may have declared.
void dropNames(const Tokens& tokens, NameSet& dropped) {
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    const bool isHeader = index < 3;
    if (tokens[index].is(Kind::WORD) &&
        (isHeader || tokens[0].isAny({Kind::TYPE, Kind::VAR, Kind::CONFIGURATION}))) {
      dropped.emplace(tokens[index].text);
    }
  }
}

File parsePieces(std::span<const Fragment> pieces, const ParseOptions& options, Diagnostics& diagnostics) {
  const SourceFile& source = *pieces.front().start.file;
  File file;
  file.source = &source;
  ParseState state{options, diagnostics};
  Tokens marked = markInstructionLists(prepare(pieces, state));
  MatchedBlocks parts = matchBlocks(std::exchange(marked, {}), state, true);
  parts.starts.push_back(parts.tokens.size());

  FileState fileState{file, {options.scope()}, std::filesystem::path(source.path).stem()};
  std::span<const Pragma> pragmas = state.pragmas;
  RepairingParser parser(state);
  for (std::size_t index = 0; index + 1 < parts.starts.size(); ++index) {
    Tokens tokens(parts.tokens.data() + parts.starts[index], parts.tokens.data() + parts.starts[index + 1]);
    const Location end = tokens.back().where;
    // Where an importer has put a unit together, its END keyword has no place of its own.
    const bool takesRest = pieces.size() > 1 && index + 2 == parts.starts.size();
    const auto later = std::ranges::find_if(pragmas, [&](const Pragma& pragma) {
      return !takesRest && pragma.where.position() > end.position();
    });
    fileState.pragmas = {pragmas.begin(), later};
    pragmas = {later, pragmas.end()};
    addInvariants(fileState.pragmas, tokens, state, file);
    if (const auto* input = parser.parse(&Parser::declarationInput, tokens, file.droppedNames)) {
      fileState.damaged = parser.repaired();
      addDeclaration(*input->item, tokens, state, fileState);
    } else {
      dropNames(tokens, file.droppedNames);
    }
  }
  addInvariants(pragmas, {}, state, file);
  file.trivia = std::move(state.trivia);
  return file;
}

} // namespace

File parseFile(const SourceFile& source, const ParseOptions& options, Diagnostics& diagnostics) {
  const Fragment whole{source.text(), {&source, 1, 1}};
  return parsePieces({&whole, 1}, options, diagnostics);
}

Declarations parseDeclarations(std::span<const Fragment> pieces, const ParseOptions& options,
                               Diagnostics& diagnostics) {
  return pieces.empty() ? File() : parsePieces(pieces, options, diagnostics);
}

Statements parseStatements(Fragment fragment, const ParseOptions& options, Diagnostics& diagnostics) {
  ParseState state{options, diagnostics};
  const Tokens tokens = markInstructionLists(prepare(fragment, state));
  const auto instructions = std::ranges::find(tokens, Kind::IL_START, &Token::kind);
  if (instructions != tokens.end()) {
    diagnostics.report(code::unsupported, instructions->where, "this is IL in an ST body; rewrite it in ST");
    return {};
  }
  Body body = parseBody(tokens, state);
  return std::move(std::get<Statements>(body));
}

InstructionList parseInstructions(Fragment fragment, const ParseOptions& options, Diagnostics& diagnostics) {
  ParseState state{options, diagnostics};
  Body body = parseBody(markAsInstructionList(prepare(fragment, state)), state);
  auto* list = std::get_if<InstructionList>(&body);
  return list == nullptr ? InstructionList{} : std::move(*list);
}

ExpressionPtr parseExpression(Fragment fragment, const ParseOptions& options, Diagnostics& diagnostics) {
  ParseState state{options, diagnostics};
  const std::size_t errorsBefore = diagnostics.errorCount();
  Tokens tokens = matchBlocks(prepare(fragment, state), state, false).tokens;
  if (tokens.empty() && diagnostics.errorCount() == errorsBefore) {
    diagnostics.report(code::syntaxError, fragment.start, "expected an expression, found nothing");
  }
  NameSet dropped;
  RepairingParser parser(state);
  const auto* input = tokens.empty() ? nullptr : parser.parse(&Parser::expressionInput, tokens, dropped);
  return input == nullptr ? Make(fragment.start).expression(Invalid{})
                          : BodyBuilder(tokens, state).initialValue(input->item);
}

} // namespace stc::syntax
