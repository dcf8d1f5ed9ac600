#include "lsp/entity.hpp"
#include "lsp/requests.hpp"

#include <algorithm>
#include <array>

namespace stc::lsp {
namespace {

enum class TokenType {
  Namespace,
  Type,
  Class,
  Enum,
  Interface,
  Struct,
  Parameter,
  Variable,
  Property,
  EnumMember,
  Event,
  Function,
  Method,
  Macro,
  Keyword,
  Comment,
  String,
  Number
};
constexpr std::array tokenTypeNames{
    "namespace",  "type",  "class",    "enum",   "interface", "struct",  "parameter", "variable", "property",
    "enumMember", "event", "function", "method", "macro",     "keyword", "comment",   "string",   "number"};
static_assert(tokenTypeNames.size() == static_cast<std::size_t>(TokenType::Number) + 1);

enum Modifier : unsigned { IsDeclaration = 1, IsReadOnly = 2, IsModification = 4, IsBuiltIn = 8 };
constexpr std::array modifierNames{"declaration", "readonly", "modification", "defaultLibrary"};

struct Colouring {
  TokenType type = TokenType::Variable;
  unsigned modifiers = 0;
};

Colouring colouringOf(const Entity& entity) {
  using Kind = Entity::Kind;
  static const std::map<Kind, TokenType> types{
      {Kind::Namespace, TokenType::Namespace},   {Kind::Variable, TokenType::Variable},
      {Kind::Constant, TokenType::Variable},     {Kind::Step, TokenType::Event},
      {Kind::Enumerator, TokenType::EnumMember}, {Kind::Function, TokenType::Function},
      {Kind::Method, TokenType::Method},         {Kind::Property, TokenType::Property},
      {Kind::Program, TokenType::Class},         {Kind::Block, TokenType::Class},
      {Kind::Interface, TokenType::Interface},   {Kind::Structure, TokenType::Struct},
      {Kind::Enumeration, TokenType::Enum},      {Kind::Type, TokenType::Type}};
  Colouring colouring{types.at(entity.kind)};
  if (const ir::Variable* variable = entity.variable) {
    const bool isField = variable->container != nullptr && variable->container->is(ir::TypeKind::Struct);
    colouring.type = isPin(*variable) ? TokenType::Parameter
                     : isField        ? TokenType::Property
                                      : TokenType::Variable;
  }
  const SourceFile* file = entity.declaration.file;
  colouring.modifiers |= entity.kind == Kind::Constant ? IsReadOnly : 0U;
  colouring.modifiers |= file == nullptr || file->path.starts_with('<') ? IsBuiltIn : 0U;
  return colouring;
}

class TokenEncoder {
public:
  explicit TokenEncoder(const Request& request) : request_(request) {
    for (const sema::Symbol& symbol : request.model.symbols) {
      std::vector<std::string_view> parts =
          split(symbol.listedName.empty() ? symbol.name : symbol.listedName, '.');
      for (std::size_t index = 0; index + 1 < parts.size(); ++index) {
        namespaces_.emplace(parts[index]);
      }
    }
  }

  Json run() {
    const LineIndex& lines = request_.lines;
    const JsonView range = request_.params["range"];
    const Position first = lines.positionOf(offsetAt(lines, range["start"]));
    const Position last =
        lines.positionOf(range.exists() ? offsetAt(lines, range["end"]) : lines.text().size());
    for (const syntax::Span& span : request_.analysis.spans(request_.file)) {
      const bool isWanted = span.range.end > first && span.range.start < last;
      if (const std::optional<Colouring> colouring = isWanted ? colouringFor(span) : std::nullopt) {
        add(span.range, *colouring);
      }
    }
    return Json::object({{"data", data_}});
  }

private:
  [[nodiscard]] std::optional<Colouring> colouringFor(const syntax::Span& span) const {
    using Kind = syntax::Span::Kind;
    static const std::map<Kind, TokenType> plain{
        {Kind::Keyword, TokenType::Keyword}, {Kind::Address, TokenType::Variable},
        {Kind::Number, TokenType::Number},   {Kind::String, TokenType::String},
        {Kind::Comment, TokenType::Comment}, {Kind::Pragma, TokenType::Macro},
        {Kind::Inactive, TokenType::Comment}};
    if (span.kind != Kind::Name) {
      return plain.contains(span.kind) ? std::optional(Colouring{plain.at(span.kind)}) : std::nullopt;
    }
    const sema::Reference* reference = request_.model.referenceAt(request_.file, span.range.start);
    if (reference == nullptr && namespaces_.contains(span.text)) {
      return Colouring{TokenType::Namespace};
    }
    const std::optional<Entity> entity =
        reference == nullptr ? builtinEntity(request_.model, span.text) : entityOf(*reference, span.text);
    if (!entity) {
      return std::nullopt;
    }
    Colouring colouring = colouringOf(*entity);
    if (reference != nullptr) {
      colouring.modifiers |= reference->role == sema::Reference::Role::Declaration ? IsDeclaration : 0U;
      colouring.modifiers |= reference->role == sema::Reference::Role::Write ? IsModification : 0U;
    }
    return colouring;
  }

  /// A token lies on one line, and its place counts from the one before it.
  void add(SourceRange range, Colouring colouring) {
    const LineIndex& lines = request_.lines;
    const auto inUtf16 = [&](Position position) {
      return lines.positionOf(lines.offsetOf(position), LineIndex::Columns::Utf16);
    };
    for (std::uint32_t line = range.start.line; line <= range.end.line; ++line) {
      const auto pastEnd = static_cast<std::uint32_t>(lines.line(line).size()) + 1;
      const Position start = inUtf16(std::max(range.start, {line, 1}));
      const Position end = inUtf16(std::min(range.end, {line, pastEnd}));
      if (end > start) {
        for (const unsigned number :
             {start.line - previous_.line,
              start.column - (start.line == previous_.line ? previous_.column : 1), end.column - start.column,
              static_cast<unsigned>(colouring.type), colouring.modifiers}) {
          data_.add(number);
        }
        previous_ = start;
      }
    }
  }

  const Request& request_;
  NameSet namespaces_;
  Json data_ = Json::array();
  Position previous_{1, 1};
};

} // namespace

Json semanticTokenLegend() {
  return Json::object(
      {{"tokenTypes", Json::arrayOf(tokenTypeNames)}, {"tokenModifiers", Json::arrayOf(modifierNames)}});
}

Json listSemanticTokens(const Request& request) {
  return request.file.text().starts_with('<') ? Json() : TokenEncoder(request).run();
}

} // namespace stc::lsp
