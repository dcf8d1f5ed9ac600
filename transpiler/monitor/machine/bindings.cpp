#include "monitor/machine/bindings.hpp"

#include "monitor/machine/allow_list.hpp"
#include "text/codes.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace stc::monitor {
namespace {

class BindingReader {
public:
  using Form = void (BindingReader::*)(syntax::Fragment);

  BindingReader(std::string name, ViewExpressions& expressions, Diagnostics& diagnostics)
      : name_(std::move(name)), expressions_(expressions), diagnostics_(diagnostics) {}

  void readAnything(syntax::Fragment text) { terms_.push_back(expressions_.read(text).term); }

  void readNumber(syntax::Fragment text) {
    const ViewExpression number = expressions_.read(text);
    if (number.kind == ValueKind::Text || number.kind == ValueKind::Enum) {
      diagnostics_.report(code::typeMismatch, text.start, "`{}` needs a number; name one, or use SEL", name_);
    }
    terms_.push_back(number.term);
  }

  void readCondition(syntax::Fragment text) {
    const ViewExpression condition = expressions_.read(text);
    if (condition.kind != ValueKind::Bool && condition.kind != ValueKind::Error) {
      diagnostics_.report(code::typeMismatch, text.start,
                          "`{}` needs a BOOL; compare this, as in `level > 80`", name_);
    }
    terms_.push_back(condition.term);
  }

  void readPoint(syntax::Fragment text) {
    const std::vector<syntax::Fragment> parts = splitList(text, ',');
    if (parts.size() != 2) {
      diagnostics_.report(code::badView, text.start, "`{}` takes a point; write it as `120, 80`", name_);
      return;
    }
    readNumber(parts[0]);
    readNumber(parts[1]);
  }

  void readColours(syntax::Fragment text) {
    for (const syntax::Fragment& rule : splitList(text, ',')) {
      const std::size_t colon = rule.text.rfind(':');
      const std::string_view colour =
          colon == std::string_view::npos ? "" : trim(rule.text.substr(colon + 1));
      if (colour.empty() || !isAllowedStyle(colour)) {
        diagnostics_.report(code::badView, rule.start,
                            "`{}` takes conditions with colours; write it as `fault: red, running: #2c5`",
                            name_);
        continue;
      }
      readCondition(partOf(rule, rule.text.substr(0, colon)));
      checkColour(partOf(rule, colour));
      texts_.emplace_back(colour);
    }
  }

  void readVariable(syntax::Fragment text) { target(text); }

  void readSwitch(syntax::Fragment text) { requireBool(target(text), text); }

  /// `NOT stop` is a button that is closed at rest.
  void readButton(syntax::Fragment text) {
    const bool isInverted = startsWithName(text.text, "NOT ");
    const ViewExpression button = target(isInverted ? partOf(text, text.text.substr(3)) : text);
    requireBool(button, text);
    if (button.isRetained) {
      diagnostics_.report(
          code::notWritable, text.start,
          "this is retained, so a power cut would leave the button pressed; use another variable");
    }
    texts_.emplace_back(isInverted ? "0" : "1");
  }

  void readAssignment(syntax::Fragment text) {
    const std::size_t sign = text.text.find(":=");
    if (sign == std::string_view::npos) {
      diagnostics_.report(code::badView, text.start, "`{}` takes an assignment; write it as `speed := 50`",
                          name_);
      return;
    }
    const ViewExpression variable = target(partOf(text, text.text.substr(0, sign)));
    const syntax::Fragment value = partOf(text, text.text.substr(sign + 2));
    if (variable.kind == ValueKind::Enum) {
      texts_.emplace_back(value.text.substr(value.text.find_last_of("#.") + 1));
      requireEnumerator(*variable.type, texts_.back(), value.start, "this is", diagnostics_);
      return;
    }
    const ViewExpression given = expressions_.read(value);
    if (variable.kind != ValueKind::Error && given.kind != ValueKind::Error && given.kind != variable.kind) {
      diagnostics_.report(code::typeMismatch, value.start, "this is no value of {}; correct it",
                          ir::describe(*variable.type));
    } else if (variable.kind == ValueKind::Number && variable.type->isInteger()) {
      if (given.number && *given.number != std::floor(*given.number)) {
        diagnostics_.report(code::typeMismatch, value.start, "{} takes a whole number; correct it",
                            ir::describe(*variable.type));
      } else {
        requireInRange(given, *variable.type, value.start, diagnostics_);
      }
    }
    terms_.push_back(given.term);
  }

  [[nodiscard]] Binding binding() const { return {name_, terms_, texts_}; }

private:
  ViewExpression target(syntax::Fragment text) {
    const ViewExpression variable = expressions_.read(text);
    if (variable.kind != ValueKind::Error && (variable.type == nullptr || variable.isConstant)) {
      diagnostics_.report(code::notWritable, text.start,
                          "`{}` writes, and this cannot be written; name a variable", name_);
      return {};
    }
    terms_.push_back(variable.term);
    return variable;
  }

  /// A browser ignores a colour that it does not know, so a lamp for a fault would never light.
  void checkColour(syntax::Fragment colour) {
    const std::string name = lower(colour.text);
    const std::size_t digits = name.size() - 1;
    const bool isNumber = name.starts_with('#') &&
                          parseNumber<std::uint32_t>(std::string_view(name).substr(1), 16) &&
                          (digits == 3 || digits == 4 || digits == 6 || digits == 8);
    if (!isNumber && name.find('(') == std::string::npos && std::ranges::count(colourNames(), name) == 0) {
      const std::string hint = suggestion(name, colourNames());
      diagnostics_.report(code::badView, colour.start, "this is no colour{}",
                          hint.empty() ? "; write one as `red` or `#22cc55`" : hint);
    }
  }

  void requireBool(const ViewExpression& variable, syntax::Fragment text) {
    if (variable.kind != ValueKind::Bool && variable.kind != ValueKind::Error) {
      diagnostics_.report(code::typeMismatch, text.start, "`{}` needs a BOOL; for {}, use `set` or `edit`",
                          name_, ir::describe(*variable.type));
    }
  }

  std::string name_;
  ViewExpressions& expressions_;
  Diagnostics& diagnostics_;
  std::vector<TermId> terms_;
  std::vector<std::string> texts_;
};

} // namespace

syntax::Fragment partOf(syntax::Fragment whole, std::string_view part) {
  assert(part.data() >= whole.text.data());
  const std::string_view bare = trim(part);
  const auto offset = static_cast<std::size_t>((bare.empty() ? part : bare).data() - whole.text.data());
  return {whole.text.substr(offset, bare.size()), placeAfter(whole.start, whole.text.substr(0, offset))};
}

std::vector<syntax::Fragment> splitList(syntax::Fragment list, char separator) {
  std::vector<syntax::Fragment> items;
  std::size_t start = 0;
  int depth = 0;
  bool isQuoted = false;
  for (std::size_t at = 0; at <= list.text.size(); ++at) {
    const char character = at < list.text.size() ? list.text[at] : '\0';
    if (at == list.text.size() || (character == separator && depth == 0 && !isQuoted)) {
      items.push_back(partOf(list, list.text.substr(start, at - start)));
      start = at + 1;
    } else if (character == '\'') {
      isQuoted = !isQuoted;
    } else if (!isQuoted && (character == '(' || character == '[')) {
      ++depth;
    } else if (!isQuoted && (character == ')' || character == ']')) {
      --depth;
    }
  }
  std::erase_if(items, [](const syntax::Fragment& item) { return item.text.empty(); });
  return items;
}

std::optional<Binding> readBinding(const syntax::Name& name, syntax::Fragment value,
                                   ViewExpressions& expressions, Diagnostics& diagnostics) {
  using Reader = BindingReader;
  static const std::map<std::string, Reader::Form> forms{
      {"move-x", &Reader::readNumber},  {"move-y", &Reader::readNumber},  {"rotate", &Reader::readNumber},
      {"spin", &Reader::readNumber},    {"pivot", &Reader::readPoint},    {"flow", &Reader::readNumber},
      {"level", &Reader::readNumber},   {"fill", &Reader::readColours},   {"stroke", &Reader::readColours},
      {"show", &Reader::readCondition}, {"text", &Reader::readAnything},  {"press", &Reader::readButton},
      {"toggle", &Reader::readSwitch},  {"set", &Reader::readAssignment}, {"edit", &Reader::readVariable}};
  const auto form = forms.find(lower(name.text));
  if (form == forms.end()) {
    const auto names = transformed(forms, [](const auto& entry) { return entry.first; });
    const std::string hint = suggestion(name.text, names);
    diagnostics.report(code::badView, name.where, "there is no binding `{}`{}", name.text,
                       hint.empty() ? "; use one of " + join(names) : hint);
    return std::nullopt;
  }
  if (trim(value.text).empty()) {
    diagnostics.report(code::badView, name.where, "`{}` is bound to nothing; name a variable", name.text);
    return std::nullopt;
  }
  const std::size_t errorsBefore = diagnostics.errorCount();
  Reader reader(form->first, expressions, diagnostics);
  (reader.*form->second)(partOf(value, value.text));
  return diagnostics.errorCount() == errorsBefore ? std::optional(reader.binding()) : std::nullopt;
}

} // namespace stc::monitor
