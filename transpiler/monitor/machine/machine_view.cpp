#include "monitor/machine/machine_view.hpp"

#include "import/fields.hpp"
#include "monitor/machine/allow_list.hpp"
#include "monitor/machine/bindings.hpp"
#include "project/files.hpp"
#include "text/codes.hpp"
#include "text/encoding.hpp"
#include "text/line_index.hpp"
#include "text/uri.hpp"

#include <pugixml.hpp>

#include <cassert>

namespace stc::monitor {
namespace {

using importing::excerpt;

/// Inkscape may write `svg:rect`. Any other prefix marks an editor's own data, and gives the empty tag.
std::string_view svgTagOf(pugi::xml_node node) {
  std::string_view tag = node.name();
  skipPrefix(tag, "svg:");
  return tag.find(':') == std::string_view::npos ? tag : "";
}

bool isLink(std::string_view attribute) {
  return attribute == "href" || attribute.ends_with(":href");
}

/// Illustrator abbreviates namespaces and styles as `<!ENTITY st0 "fill:red">`. Outside entities are ignored.
std::map<std::string, std::string> entitiesOf(const pugi::xml_document& document) {
  constexpr std::string_view opening = "<!ENTITY";
  constexpr std::size_t longest = 1000;
  std::map<std::string, std::string> entities;
  for (const pugi::xml_node node : document.children()) {
    std::string_view rest = node.type() == pugi::node_doctype ? node.value() : "";
    for (std::size_t at = rest.find(opening); at != std::string_view::npos; at = rest.find(opening)) {
      rest.remove_prefix(at + opening.size());
      if (const auto parts = split(rest.substr(0, rest.find('>')), '"');
          parts.size() == 3 && parts[1].size() <= longest) {
        entities[fmt::format("&{};", trim(parts[0]))] = parts[1];
      }
    }
  }
  return entities;
}

/// The parts of a `Shape` of page/types.js.
struct Shape {
  Json attributes = Json::object({});
  std::optional<std::string> style;
  std::vector<Json> bindings;
  Json children = Json::array();
};

class SvgReader {
public:
  SvgReader(const SourceFile& file, ViewExpressions& expressions, Diagnostics& diagnostics)
      : file_(file), lines_(file.text()), buffer_(file.text()), expressions_(expressions),
        diagnostics_(diagnostics) {}

  /// Nothing when the file cannot be read at all.
  std::optional<Json> read() {
    // Parsed in place, each name and value tells its position by its address.
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        buffer_.data(), buffer_.size(), pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata,
        pugi::encoding_utf8);
    if (!result) {
      diagnostics_.report(code::badView, placeAt(result.offset),
                          "the file is not well-formed XML: {}; save it again from its editor",
                          lower(result.description()));
      return std::nullopt;
    }
    const pugi::xml_node root = document_.document_element();
    if (svgTagOf(root) != "svg") {
      diagnostics_.report(code::badView, placeOf(root.name()), "a view starts with `<svg>`; save it as SVG");
      return std::nullopt;
    }
    entities_ = entitiesOf(document_);
    return readElement(root, 0);
  }

  [[nodiscard]] const std::string& styles() const { return styles_; }

private:
  static constexpr int maxDepth = 200;

  [[nodiscard]] Location placeAt(std::ptrdiff_t offset) const {
    const Position position = lines_.positionOf(std::min(static_cast<std::size_t>(offset), buffer_.size()));
    return {&file_, position.line, position.column};
  }

  [[nodiscard]] Location placeOf(const char* text) const { return placeAt(text - buffer_.data()); }

  void leaveOut(const char* place, std::string_view what, std::string_view remedy = "remove it") {
    diagnostics_.report(code::leftOutOfView, placeOf(place),
                        "`{}` is left out, because nothing in a view may run or load; {}", excerpt(what),
                        remedy);
  }

  std::string allowedStylesAt(const char* place, std::string_view text) {
    std::vector<std::string> leftOut;
    std::string allowed = allowedStyles(text, leftOut);
    for (const std::string& piece : leftOut) {
      leaveOut(place, piece);
    }
    return allowed;
  }

  void addBinding(Shape& element, pugi::xml_node node, const syntax::Name& name, syntax::Fragment value) {
    const std::optional<Binding> binding = readBinding(name, value, expressions_, diagnostics_);
    if (!binding) {
      return;
    }
    const auto isText = [](pugi::xml_node other) {
      return svgTagOf(other) == "text" || svgTagOf(other) == "tspan";
    };
    if (binding->name == "text" && !isText(node) && node.find_node(isText).empty()) {
      diagnostics_.report(
          code::badView, name.where,
          "`text` needs a text, and this element has none; export the drawing with its text as "
          "text, not as outlines or pictures");
    } else if (node == document_.document_element()) {
      diagnostics_.report(code::badView, name.where, "the whole drawing cannot be bound; bind a group in it");
    } else if (binding->name != "text" && binding->name != "fill" && svgTagOf(node) == "tspan") {
      diagnostics_.report(code::badView, name.where,
                          "a part of a text takes only `text` and `fill`; bind the whole text");
    } else {
      element.bindings.push_back(Json::object({{"name", binding->name},
                                               {"terms", Json::arrayOf(binding->terms)},
                                               {"texts", Json::arrayOf(binding->texts)}}));
    }
  }

  /// `Pump plc{fill = running: green; toggle = start}`, for editors that write no attributes of the user's.
  void readBindingList(Shape& element, pugi::xml_node node, syntax::Fragment label) {
    const std::size_t start = label.text.find(project::bindingListStart);
    if (start == std::string_view::npos) {
      std::string squeezed = lower(label.text);
      std::erase(squeezed, ' ');
      if (squeezed.find(project::bindingListStart) != std::string::npos) {
        diagnostics_.report(code::badView, label.start,
                            "bindings start with `plc{{`; write it in lower case, without a blank");
      } else if (label.text.find(project::mangledListStart) != std::string_view::npos) {
        diagnostics_.report(
            code::badView, label.start,
            "the editor has garbled these bindings; in Illustrator, use Export As, not Save As");
      }
      return;
    }
    const std::string_view rest = label.text.substr(start + project::bindingListStart.size());
    const std::size_t end = rest.rfind('}');
    if (end == std::string_view::npos) {
      diagnostics_.report(code::badView, partOf(label, rest).start,
                          "missing `}}` after these bindings; add it");
    }
    for (const syntax::Fragment& item : splitList(partOf(label, rest.substr(0, end)), ';')) {
      const std::size_t sign = std::min(item.text.find('='), item.text.size());
      addBinding(element, node, {std::string(trim(item.text.substr(0, sign))), item.start},
                 partOf(item, item.text.substr(std::min(sign + 1, item.text.size()))));
    }
  }

  void readAttribute(Shape& element, pugi::xml_node node, pugi::xml_attribute attribute) {
    std::string_view name = attribute.name();
    const auto entity = entities_.find(attribute.value());
    const std::string value = entity == entities_.end() ? attribute.value() : entity->second;
    const syntax::Fragment text{value, placeOf(value.empty() ? attribute.name() : attribute.value())};
    // Illustrator writes the name as it was typed into `data-name`, and a mangled copy into `id`.
    if (name == "data-name" || name == "inkscape:label" ||
        (name == "id" && node.attribute("data-name").empty())) {
      readBindingList(element, node, text);
    }
    if (skipPrefix(name, project::bindingAttributePrefix)) {
      addBinding(element, node, {std::string(name), placeOf(attribute.name())}, text);
    } else if (startsWithName(name, "data-plc") || startsWithName(name, "plc-")) {
      diagnostics_.report(code::badView, placeOf(attribute.name()),
                          "a binding's name starts with `{}`; write it so", project::bindingAttributePrefix);
    } else if (isLink(name) && svgTagOf(node) == "a") {
      readBindingList(element, node, {percentDecoded(value), text.start});
    } else if (isLink(name) && isAllowedReference(svgTagOf(node), trim(value))) {
      element.attributes.set("href", trim(value));
    } else if (isLink(name)) {
      leaveOut(attribute.name(), value, "embed the picture in the drawing");
    } else if (name == "style") {
      element.style = allowedStylesAt(attribute.name(), value);
    } else if (name == "id" || name == "aria-label" || name == "xml:space" ||
               (isAllowedAttribute(name) && isAllowedStyle(value))) {
      element.attributes.set(name, value);
    } else if (isAllowedAttribute(name) || startsWithName(name, "on")) {
      leaveOut(attribute.name(), name);
    }
  }

  /// Editors' notes are dropped without a word, and so is HTML that has an alternative in SVG beside it.
  static bool isOnlyForEditors(pugi::xml_node node) {
    const std::string_view tag = svgTagOf(node);
    return tag.empty() || tag == "metadata" || tag == "desc" ||
           (tag == "foreignObject" && svgTagOf(node.parent()) == "switch");
  }

  void readChild(Shape& element, pugi::xml_node node, int depth) {
    const std::string_view tag = svgTagOf(node);
    if (node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata) {
      const std::string_view parent = svgTagOf(node.parent());
      if (parent == "text" || parent == "tspan" || parent == "textPath" || parent == "title") {
        element.children.add(node.value());
      }
    } else if (node.type() != pugi::node_element || isOnlyForEditors(node)) {
      return;
    } else if (tag == "style") {
      std::string sheet;
      for (const pugi::xml_node piece : node.children()) {
        sheet += piece.value();
      }
      // Without a break, the end of one sheet and the start of the next could make one word.
      styles_ += allowedStylesAt(node.name(), sheet) + '\n';
    } else if (tag != "a" && !isAllowedElement(tag)) {
      diagnostics_.report(code::leftOutOfView, placeOf(node.name()),
                          "`<{}>` is left out, because a view holds only shapes, text and embedded pictures; "
                          "remove it, or draw it with those",
                          excerpt(tag));
    } else if (depth > maxDepth) {
      diagnostics_.report(code::limitExceeded, placeOf(node.name()),
                          "elements are nested more than {} deep; ungroup them", maxDepth);
    } else {
      element.children.add(readElement(node, depth));
    }
  }

  Json readElement(pugi::xml_node node, int depth) {
    Shape element;
    for (const pugi::xml_attribute attribute : node.attributes()) {
      readAttribute(element, node, attribute);
    }
    for (const pugi::xml_node child : node.children()) {
      readChild(element, child, depth + 1);
    }
    // A link leads nowhere, and only groups what is in it.
    Json shape = Json::object({{"tag", svgTagOf(node) == "a" ? "g" : svgTagOf(node)},
                               {"attributes", std::move(element.attributes)},
                               {"children", std::move(element.children)}});
    if (element.style) {
      shape.set("style", *element.style);
    }
    if (!element.bindings.empty()) {
      shape.set("bindings", Json::array(element.bindings));
    }
    return shape;
  }

  const SourceFile& file_;
  LineIndex lines_;
  std::string buffer_;
  pugi::xml_document document_;
  std::map<std::string, std::string> entities_;
  std::string styles_;
  ViewExpressions& expressions_;
  Diagnostics& diagnostics_;
};

} // namespace

Json readMachineViews(project::Compilation& compilation, TermTable& terms, Diagnostics& diagnostics) {
  Json views = Json::array();
  const std::vector<std::filesystem::path> paths =
      compilation.project.filesOf(project::FileKind::MachineView);
  if (paths.empty()) {
    return views;
  }
  assert(compilation.checked.program != nullptr);
  ViewExpressions expressions(*compilation.checked.program, compilation.settings.dialect, terms, diagnostics);
  for (const std::filesystem::path& path : paths) {
    // It is not loaded as a source, because an edit of it must not change the hash of the PLC's sources.
    const std::string bytes = project::readFile(path, Sources::maxFileBytes + 1).value_or("");
    const SourceFile& file =
        *compilation.sources.add(path, decode(bytes, compilation.settings.codePage).text);
    if (bytes.size() > Sources::maxFileBytes) {
      diagnostics.report(code::limitExceeded, {&file},
                         "the view is larger than {} MiB; embed smaller pictures",
                         Sources::maxFileBytes >> 20U);
      continue;
    }
    SvgReader reader(file, expressions, diagnostics);
    if (const std::optional<Json> root = reader.read()) {
      views.add(Json::object({{"name", path.stem().string()}, {"root", *root}, {"styles", reader.styles()}}));
    }
  }
  return views;
}

void checkMachineViews(project::Compilation& compilation) {
  TermTable terms;
  readMachineViews(compilation, terms, compilation.diagnostics);
}

} // namespace stc::monitor
