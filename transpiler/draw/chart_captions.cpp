#include "draw/chart_captions.hpp"

#include "draw/markup.hpp"
#include "lower/chart/graph.hpp"
#include "runtime/shared/unicode.hpp"
#include "syntax/make.hpp"
#include "text/encoding.hpp"
#include "text/join.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::draw {
namespace {

std::string durationCaption(const syntax::Expression& duration) {
  const auto* literal = std::get_if<syntax::Literal>(&duration.node);
  if (literal == nullptr) {
    const std::string name = syntax::dottedName(duration);
    return name.empty() ? "(…)" : name;
  }
  const double milliseconds = static_cast<double>(literal->integer) / 1e6;
  return milliseconds < 1000 ? fmt::format("{}ms", milliseconds) : fmt::format("{}s", milliseconds / 1000);
}

/// An action that was drawn in place has only a name that stc made up.
std::vector<std::string> actionLines(const syntax::Name& name, std::string_view code = "") {
  constexpr int columns = 48;
  constexpr std::size_t mostLines = 12;
  if (name.text.find('$') == std::string::npos) {
    return {name.text};
  }
  if (trim(code).empty()) {
    return {fmt::format("(drawn: {})", withReplacements(name.text, {{'$', "-"}}))};
  }
  return wrapLines(code, columns, mostLines);
}

int columnsOf(char32_t character) {
  constexpr char32_t firstWide = 0x2E80;
  return character >= firstWide ? 2 : 1;
}

/// Takes the start of a line that fits.
std::string_view takeFitting(std::string_view& line, int columns) {
  std::string_view rest = line;
  std::size_t lastBreak = 0;
  bool hasGoodBreak = false;
  for (int used = 0; !rest.empty();) {
    std::string_view after = rest;
    const char32_t character = takeCharacter(after);
    used += columnsOf(character);
    if (used > columns) {
      break;
    }
    rest = after;
    if (used > columns / 3 && (character == ' ' || character == '.' || (character == '_' && !hasGoodBreak))) {
      lastBreak = line.size() - rest.size();
      hasGoodBreak = character != '_';
    }
  }
  const std::string_view taken =
      line.substr(0, rest.empty() || lastBreak == 0 ? line.size() - rest.size() : lastBreak);
  line = trim(line.substr(taken.size()));
  return taken.substr(0, taken.find_last_not_of(' ') + 1);
}

} // namespace

std::vector<ActionCaption> actionCaptions(const syntax::Step& step) {
  constexpr int commentColumns = 26;
  std::vector<ActionCaption> captions;
  if (!step.comment.empty()) {
    captions.push_back({"", wrapLines("(* " + step.comment + " *)", commentColumns, 4)});
  }
  if (!step.entryAction.text.empty()) {
    captions.push_back({"entry", actionLines(step.entryAction)});
  }
  if (!step.activeAction.text.empty()) {
    captions.push_back({"active", actionLines(step.activeAction)});
  }
  for (const syntax::Association& association : step.associations) {
    std::string qualifier(lowering::qualifierName(association.qualifier));
    if (association.duration) {
      qualifier += ' ' + durationCaption(*association.duration);
    }
    captions.push_back({qualifier, actionLines(association.action, association.text)});
  }
  if (!step.exitAction.text.empty()) {
    captions.push_back({"exit", actionLines(step.exitAction)});
  }
  return captions;
}

std::string transitionCaption(const syntax::Transition& transition, std::size_t precedence) {
  std::string caption = transition.priority ? fmt::format("({}) ", *transition.priority) : "";
  if (caption.empty() && precedence > 0) {
    caption = fmt::format("[{}] ", precedence);
  }
  if (!transition.name.text.empty() && transition.name.text != transition.text) {
    caption += transition.name.text + ": ";
  }
  for (const char character : trim(transition.text)) {
    if (static_cast<unsigned char>(character) > ' ') {
      caption += character;
    } else if (!caption.ends_with(' ')) {
      caption += ' ';
    }
  }
  return caption;
}

std::vector<std::string> wrapCaption(std::string_view text) {
  constexpr int lineLength = 32;
  constexpr std::size_t lineCount = 4;
  std::vector<std::string> lines(1);
  for (const std::string_view word : split(text, ' ')) {
    if (!lines.back().empty() && captionLength(lines.back()) + captionLength(word) >= lineLength) {
      if (lines.size() == lineCount) {
        lines.back() += " …";
        break;
      }
      lines.emplace_back();
    }
    lines.back() += (lines.back().empty() ? "" : " ") + std::string(word);
  }
  return lines;
}

std::vector<std::string> wrapLines(std::string_view text, int columns, std::size_t mostLines) {
  const std::string plain = printable(withReplacements(text, {{'\t', "  "}, {'\r', ""}}));
  std::vector<std::string_view> written = split(plain, '\n');
  std::erase_if(written, [](std::string_view line) { return trim(line).empty(); });
  std::size_t indent = std::string_view::npos;
  for (const std::string_view line : written) {
    indent = std::min(indent, line.find_first_not_of(' '));
  }
  std::vector<std::string> lines;
  for (std::string_view line : written) {
    for (line.remove_prefix(indent); !line.empty();) {
      if (lines.size() == mostLines) {
        lines.back() += "…";
        return lines;
      }
      lines.emplace_back(takeFitting(line, columns));
    }
  }
  return lines;
}

int captionLength(std::string_view text) {
  const std::string valid = printable(text);
  int columns = 0;
  for (std::string_view rest = valid; !rest.empty();) {
    columns += columnsOf(takeCharacter(rest));
  }
  return columns;
}

int textWidth(std::string_view text) {
  return (captionLength(text) * 73 + 9) / 10;
}

} // namespace stc::draw
