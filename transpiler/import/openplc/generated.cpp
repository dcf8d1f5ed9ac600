// The ST that the OpenPLC editor and Beremiz generate from a project.
#include "import/fields.hpp"
#include "import/openplc/openplc.hpp"
#include "syntax/make.hpp"
#include "syntax/network.hpp"

#include <algorithm>
#include <set>

namespace stc::importing::openplc {

using namespace syntax;

namespace {

/// From the first `open` to the `close` after it; empty when there is none.
std::string_view between(std::string_view text, std::string_view open, std::string_view close) {
  const std::size_t start = text.find(open);
  const std::size_t end = text.find(close, start);
  return end == std::string_view::npos ? std::string_view() : text.substr(start, end + close.size() - start);
}

std::string_view loggerIn(std::string_view text) {
  const std::string_view block = between(text, "FUNCTION_BLOCK LOGGER\n", "END_FUNCTION_BLOCK");
  return block.find("{{") == std::string_view::npos ? std::string_view() : block;
}

/// Lines of C follow the configuration, each wrapped in a comment that a `*)` in the C would end.
std::vector<std::string_view> appendedLinesIn(std::string_view text) {
  std::vector<std::string_view> lines;
  const std::size_t end = text.find("END_CONFIGURATION");
  if (end != std::string_view::npos) {
    std::ranges::copy_if(split(text.substr(end), '\n'), std::back_inserter(lines), [](std::string_view line) {
      return (line.starts_with("(*DBG:") || line.starts_with("(*FILE:")) && trim(line).ends_with("*)");
    });
  }
  return lines;
}

/// A variable, and how it is written.
using Write = std::pair<std::string, Storage>;

/// A coil that sets or resets is generated as an IF that assigns TRUE or FALSE.
void collectWrites(const Statements& statements, bool isInIf, std::vector<Write>& writes) {
  for (const Statement& statement : statements) {
    if (const auto* assignment = std::get_if<Assignment>(&statement.node)) {
      Storage storage = Storage::None;
      if (const auto* literal = std::get_if<Literal>(&assignment->value->node);
          literal != nullptr && isInIf) {
        storage = literal->integer != 0 ? Storage::Set : Storage::Reset;
      }
      writes.emplace_back(upper(dottedName(*assignment->target)), storage);
    } else if (const auto* choice = std::get_if<If>(&statement.node)) {
      collectWrites(choice->branches.front().body, true, writes);
    }
  }
}

/// Those of the coils and variables that the user has not numbered.
std::vector<Write> writesOf(const std::vector<Element>& elements) {
  std::vector<Write> writes;
  for (const Element& element : elements) {
    if (element.kind == ElementKind::Coil ||
        (element.kind == ElementKind::Variable && !element.inputs.empty() && element.order == 0)) {
      writes.emplace_back(upper(dottedName(*element.operand)), element.storage);
    }
  }
  return writes;
}

void followOrderOf(const Body& generated, Body& body) {
  const auto* statements = std::get_if<Statements>(&generated);
  const auto* drawing = std::get_if<std::shared_ptr<const Network>>(&body);
  if (statements == nullptr || drawing == nullptr) {
    return;
  }
  Network network = **drawing;
  const std::vector<Write> inFile = writesOf(network.elements);
  const std::set<Write> drawn(inFile.begin(), inFile.end());
  std::vector<Write> written;
  collectWrites(*statements, false, written);
  std::erase_if(written, [&](const Write& write) { return !drawn.contains(write); });

  std::vector<Element> fromTop = network.elements;
  std::ranges::stable_sort(fromTop, {},
                           [](const Element& element) { return std::pair(element.y, element.x); });
  if (written == inFile && written != writesOf(fromTop)) {
    constexpr double spacing = 100;
    double height = 0;
    for (Element& element : network.elements) {
      height += spacing;
      element.y = height;
    }
    network.scale = 0;
    body = std::make_shared<const Network>(std::move(network));
  }
}

} // namespace

bool isEditorXml(std::string_view xml) {
  constexpr std::size_t reach = 2048;
  const std::string_view head = xml.substr(0, reach);
  const std::string header = lower(between(head, "<fileHeader", ">"));
  const auto has = [](std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
  };
  const bool isTheirWriter = head.starts_with("<?xml version='1.0'") && has(head, "xmlns:xhtml=");
  return isTheirWriter || has(head, "xmlns:ns1=\"http://www.plcopen.org/xml/tc6") || has(header, "openplc") ||
         has(header, "beremiz") || has(header, R"(companyname="unknown" productname="unnamed")");
}

bool hasEditorAdditions(std::string_view text) {
  return !loggerIn(text).empty() || !appendedLinesIn(text).empty();
}

const SourceFile* withoutEditorAdditions(const SourceFile& file, Sources& sources) {
  std::vector<std::string_view> parts = appendedLinesIn(file.text());
  if (const std::string_view logger = loggerIn(file.text()); !logger.empty()) {
    parts.push_back(logger);
    parts.push_back(between(file.text(), "LOGLEVEL : (CRITICAL, WARNING, INFO, DEBUG)", ";"));
  }
  std::erase(parts, "");
  if (parts.empty()) {
    return &file;
  }
  std::string text(file.text());
  for (const std::string_view part : parts) {
    const std::span<char> blanked = std::span(text).subspan(part.data() - file.text().data(), part.size());
    std::ranges::replace_if(
        blanked, [](char character) { return character != '\n'; }, ' ');
  }
  return sources.add(file.path, std::move(text));
}

void followGeneratedOrder(const SourceFile& generated, const Context& context) {
  // The copy is not built, so its errors do not matter.
  Diagnostics ignored;
  const File copy = parseFile(*withoutEditorAdditions(generated, context.sources), context.options, ignored);
  for (const Unit& written : copy.units) {
    for (Unit& unit : context.project.units) {
      if (sameName(unit.name.text, written.name.text)) {
        followOrderOf(written.body, unit.body);
      }
    }
  }
}

} // namespace stc::importing::openplc
