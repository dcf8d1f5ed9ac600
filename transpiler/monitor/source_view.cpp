#include "monitor/source_view.hpp"

#include "text/line_index.hpp"

#include <algorithm>
#include <iterator>

namespace stc::monitor {
namespace {

using syntax::Span;

/// Of XML, only the lines that hold code.
std::vector<Span> spansOf(const SourceFile& file, std::span<const sema::Reference> references,
                          const syntax::Dialect& dialect) {
  if (!trim(file.text()).starts_with('<')) {
    return syntax::highlight({file.text(), {&file, 1, 1}}, dialect);
  }
  const LineIndex lines(file.text());
  std::vector<Span> spans;
  std::uint32_t done = 0;
  for (const sema::Reference& reference : references) {
    if (const std::uint32_t line = reference.where.line; line > done) {
      const std::size_t start = lines.offsetOf(reference.where.range.start);
      const std::string_view rest = file.text().substr(start, file.text().find('\n', start) - start);
      std::ranges::copy(syntax::highlight({rest, {&file, line, reference.where.range.start.column}}, dialect),
                        std::back_inserter(spans));
      done = line;
    }
  }
  return spans;
}

/// How many of the tokens are members, bits and indices.
std::size_t countSelectors(std::span<const Span> tokens) {
  std::size_t count = 0;
  int depth = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Span& token = tokens[at];
    if (token.is("[") || token.is("]")) {
      depth += token.is("[") ? 1 : -1;
    } else if (depth == 0 && token.is(".") && at + 1 < tokens.size()) {
      ++at;
    } else if (depth == 0 || token.is(";")) {
      break;
    }
    if (depth < 0) {
      break;
    }
    count = depth == 0 ? at + 1 : count;
  }
  return count;
}

/// The place of a name in a drawing is only that of its element.
bool isNameOf(const ir::Variable& variable, std::string_view written) {
  const std::vector<std::string_view> parts = split(variable.name, '.');
  return std::ranges::any_of(parts, [&](std::string_view part) { return sameName(part, written); });
}

/// `tokens` are a variable's name and its selectors. `root` is the term for that name.
TermId termOf(std::span<const Span> tokens, TermId root, const SourceFile& file, const sema::Model& model,
              const syntax::Dialect& dialect, TermTable& terms) {
  // Most names have only members after them, and need no parser.
  if (std::ranges::all_of(
          tokens, [](const Span& token) { return token.kind == Span::Kind::Name || token.is("."); })) {
    for (std::size_t at = 2; at < tokens.size(); at += 2) {
      root = terms.add("member", tokens[at].text, {root});
    }
    return root;
  }
  const Position start = tokens.front().range.start;
  const std::string_view text(tokens.front().text.data(),
                              tokens.back().text.data() + tokens.back().text.size());
  Diagnostics ignored;
  const syntax::ExpressionPtr place =
      syntax::parseExpression({text, {&file, start.line, start.column}}, {.dialect = dialect}, ignored);
  return terms.add(*place, [&](const syntax::Expression& part) -> std::optional<TermId> {
    const auto* name = std::get_if<syntax::Identifier>(&part.node);
    if (name == nullptr) {
      return std::nullopt;
    }
    if (part.where.position() == start && name->name == tokens.front().text) {
      return root;
    }
    // An index that is gone after the call must not be taken for a global of its name.
    const sema::Reference* reference = model.referenceAt(file, part.where.position());
    const bool isLocal = reference != nullptr && reference->variable != nullptr &&
                         reference->variable->storage == ir::Storage::Local;
    return isLocal ? std::optional(terms.add("unknown", name->name)) : std::nullopt;
  });
}

} // namespace

SourceView viewOf(const SourceFile& file, const sema::Model& model, const syntax::Dialect& dialect,
                  TermTable& terms) {
  const std::span<const sema::Reference> references = model.referencesIn(file.path);
  SourceView view;
  if (!references.empty()) {
    view.spans = spansOf(file, references, dialect);
  }
  const std::span<const Span> spans = view.spans;
  for (std::size_t index = 0; index < spans.size(); ++index) {
    const Span& span = spans[index];
    const std::string written(span.text);
    if (span.kind == Span::Kind::Address) {
      view.readings.push_back({span.range.end, terms.add("global", written)});
    }
    const sema::Reference* reference =
        span.kind == Span::Kind::Name ? model.referenceAt(file, span.range.start) : nullptr;
    const ir::Variable* variable = reference == nullptr || reference->isPin ? nullptr : reference->variable;
    if (variable == nullptr || variable->storage == ir::Storage::Local || !isNameOf(*variable, written)) {
      continue;
    }
    const bool isMember = variable->container != nullptr;
    // A member after a dot has been read with what stands before it.
    if (isMember && index > 0 && spans[index - 1].is(".")) {
      continue;
    }
    const std::span<const Span> tokens = spans.subspan(index, 1 + countSelectors(spans.subspan(index + 1)));
    const bool isDotted =
        variable->syntax != nullptr && variable->syntax->name.text.find('.') != std::string::npos;
    const TermId root =
        terms.add(isMember ? "own" : "global", isMember || isDotted ? written : variable->name);
    view.readings.push_back({tokens.back().range.end, termOf(tokens, root, file, model, dialect, terms)});
  }
  return view;
}

} // namespace stc::monitor
