#include "import/isagraf/drawing.hpp"

#include "import/fields.hpp"
#include "syntax/network.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

constexpr std::string_view corner = "{\\div}";
constexpr double gridPixels = 20;

using Pair = std::pair<std::uint32_t, std::uint32_t>;

/// `@BOX:17,Y=N,P=(34,4),S=(4,15),C=(14,4),X=text`
struct Record {
  Fragment line;
  std::string tag;
  /// Between the colon and `X=`.
  std::string_view fields;
  std::string_view text;

  explicit Record(const Fragment& source) : line(source) {
    const std::size_t colon = std::min(line.text.find(':'), line.text.size());
    const std::size_t end = std::min(upper(line.text).find(",X=", colon), line.text.size());
    tag = upper(line.text.substr(0, colon));
    fields = line.text.substr(colon, end - colon).substr(colon < end ? 1 : 0);
    text = trim(line.text.substr(std::min(end + 3, line.text.size())));
  }

  [[nodiscard]] std::optional<std::uint32_t> id() const {
    return numberIn(fields.substr(0, fields.find(',')));
  }

  /// The field `key=(first,second)`.
  [[nodiscard]] std::optional<Pair> numberPair(char key) const {
    const std::size_t start = upper(fields).find(std::string{',', key, '=', '('});
    if (start == std::string::npos) {
      return std::nullopt;
    }
    const std::string_view rest = fields.substr(start + 4);
    const auto parts = split(rest.substr(0, rest.find(')')), ',');
    const auto first = parts.size() == 2 ? numberIn(parts[0]) : std::nullopt;
    const auto second = parts.size() == 2 ? numberIn(parts[1]) : std::nullopt;
    return first && second ? std::optional(Pair(*first, *second)) : std::nullopt;
  }
};

std::string functionOf(std::string_view box) {
  static const NameMap<std::string> operators{
      {"&", "AND"}, {">=1", "OR"}, {"=1", "XOR"},     {"+", "ADD"},      {"-", "SUB"}, {"*", "MUL"},
      {"/", "DIV"}, {"=", "EQ"},   {"<>", "NE"},      {"<", "LT"},       {"<=", "LE"}, {">", "GT"},
      {">=", "GE"}, {"1", "MOVE"}, {"CAT", "CONCAT"}, {"MOD", "ISA_MOD"}};
  const auto found = operators.find(box);
  return found == operators.end() ? std::string(box) : found->second;
}

class DrawingReader {
public:
  DrawingReader(const SourceFile& file, const Unit& unit, const Context& context)
      : file_(file), unit_(unit), context_(context) {}

  /// Nothing after an error that leaves the drawing incomplete.
  std::optional<Network> read() {
    std::vector<Record> links;
    bool inComment = false;
    bool ended = false;
    for (const Fragment& line : linesOf(file_)) {
      if (inComment) {
        inComment = line.text != "}";
        network_.notes.back().text += inComment ? std::string(line.text) + '\n' : "";
        continue;
      }
      const Record record(line);
      ended = sameName(line.text, "#endinfo");
      if (record.tag == "@TXT") {
        inComment = record.text.ends_with('{');
        const double y = record.numberPair('P').value_or(Pair()).second;
        network_.notes.push_back({std::string(inComment ? "" : record.text), y, network_.elements.size()});
      } else if (record.tag == "@ARC" || record.tag == "@NOT") {
        links.push_back(record);
      } else if (!isFrame(line.text) && !readNode(record)) {
        return std::nullopt;
      }
    }
    if (!ended) {
      fail({&file_}, "the drawing is cut short before `#endinfo`; save it again from the workbench");
      return std::nullopt;
    }
    if (!std::ranges::all_of(links, [&](const Record& link) { return readLink(link); })) {
      return std::nullopt;
    }
    return checkInputs() ? std::optional(std::move(network_)) : std::nullopt;
  }

private:
  static bool isFrame(std::string_view line) {
    return startsWithName(line, "@@NBID") || startsWithName(line, "#info=") || sameName(line, "#endinfo") ||
           sameName(line, "#combinatory");
  }

  bool fail(Location where, std::string_view message) {
    context_.diagnostics.report(code::badDrawing, where, "{}", message);
    return false;
  }

  bool readNode(const Record& record) {
    static const NameMap<std::pair<ElementKind, std::string_view>> kinds{
        {"@VAR", {ElementKind::Variable, "variable"}},
        {"@BOX", {ElementKind::Box, "box"}},
        {"@LAB", {ElementKind::Label, "label"}},
        {"@JMP", {ElementKind::Jump, "jump"}},
        {"@RET", {ElementKind::Return, "return"}}};
    const auto kind = kinds.find(record.tag);
    if (kind == kinds.end()) {
      context_.diagnostics.report(
          code::unreadableUnit, record.line.start,
          "the drawing of `{}` holds a record `{}` that stc cannot read; redraw that part "
          "with boxes and variables, or rewrite the POU in ST",
          unit_.name.text, excerpt(record.tag));
      return false;
    }
    if (network_.elements.size() == Network::maxElements) {
      context_.diagnostics.report(code::limitExceeded, record.line.start,
                                  "the drawing has more than {} elements; split it", Network::maxElements);
      return false;
    }
    const auto id = record.id();
    const auto position = record.numberPair('P');
    const auto pins = record.numberPair('C');
    if (!id || !position || !pins || pins->first > Network::maxPins || pins->second > Network::maxPins) {
      return fail(record.line.start,
                  "the record needs a number, `P=(x,y)` and `C=(inputs,outputs)`; save the "
                  "drawing again from the workbench");
    }
    if (!indices_.try_emplace(*id, network_.elements.size()).second) {
      return fail(record.line.start,
                  "another element has this number; save the drawing again from the workbench");
    }
    const std::string detail = record.text.empty() ? "" : fmt::format(" ({})", excerpt(record.text));
    Fragment text = within(record.line, record.text);
    text.start.file = context_.sources.part(
        file_, fmt::format("{} {}{} of POU {}", kind->second.second, *id, detail, unit_.name.text));
    Element element{.kind = kind->second.first, .where = text.start};
    element.x = position->first;
    element.y = position->second;
    if (!fill(element, text, *pins)) {
      return false;
    }
    network_.elements.push_back(std::move(element));
    return true;
  }

  bool fill(Element& element, const Fragment& text, Pair pins) {
    if (element.kind == ElementKind::Box && sameName(text.text, corner)) {
      element.kind = ElementKind::Junction;
    }
    if (element.kind == ElementKind::Variable || element.kind == ElementKind::Junction) {
      pins = {1, 1};
    } else if (element.kind != ElementKind::Box) {
      pins = {element.kind == ElementKind::Label ? 0 : 1, 0};
    }
    element.inputs.resize(pins.first);
    element.outputs.resize(pins.second);
    if (element.kind == ElementKind::Variable) {
      element.operand = parseExpression(text, context_.options, context_.diagnostics);
      element.text = text.text;
    } else if (element.kind != ElementKind::Junction && element.kind != ElementKind::Return) {
      element.name = element.kind == ElementKind::Box ? functionOf(text.text) : text.text;
      element.title = text.text;
      if (!isIdentifier(element.name)) {
        return fail(element.where,
                    fmt::format("`{}` is neither a name nor an operator; correct it in the workbench",
                                excerpt(text.text)));
      }
    }
    return true;
  }

  bool readLink(const Record& link) {
    const auto from = link.numberPair('F');
    const auto to = link.numberPair('T');
    const auto source = from ? indices_.find(from->first) : indices_.end();
    const auto target = to ? indices_.find(to->first) : indices_.end();
    if (!from || !to || source == indices_.end() || target == indices_.end() ||
        from->second >= network_.elements[source->second].outputs.size() ||
        to->second >= network_.elements[target->second].inputs.size()) {
      return fail(link.line.start,
                  "this link ends at a parameter that the drawing does not have; draw it again");
    }
    Element& element = network_.elements[target->second];
    Pin& pin = element.inputs[to->second];
    if (!pin.wires.empty()) {
      return fail(element.where, fmt::format("input {} has two links; join them with a box", to->second + 1));
    }
    pin.wires.push_back({source->second, from->second});
    pin.negated = link.tag == "@NOT";
    return true;
  }

  /// A variable without a link to it is only read, but a box needs all of its inputs.
  bool checkInputs() {
    bool complete = true;
    for (Element& element : network_.elements) {
      const auto open =
          std::ranges::find_if(element.inputs, [](const Pin& pin) { return pin.wires.empty(); });
      if (open != element.inputs.end() && element.kind == ElementKind::Variable) {
        element.inputs.clear();
      } else if (open != element.inputs.end() && element.kind == ElementKind::Box) {
        complete = fail(element.where, fmt::format("input {} is not connected; connect it or delete the box",
                                                   open - element.inputs.begin() + 1));
      }
    }
    return complete;
  }

  const SourceFile& file_;
  const Unit& unit_;
  const Context& context_;
  Network network_{.groupsRunWhole = false, .scale = gridPixels};
  std::unordered_map<std::uint32_t, std::size_t> indices_;
};

} // namespace

bool isDrawing(std::string_view code) {
  return startsWithName(trim(code), "#info=WSED1EDT");
}

void readDrawing(const SourceFile& file, Unit& unit, const Context& context) {
  auto network = DrawingReader(file, unit, context).read();
  unit.damaged = !network;
  if (network) {
    unit.body = std::make_shared<const Network>(std::move(*network));
  }
}

} // namespace stc::importing::isagraf
