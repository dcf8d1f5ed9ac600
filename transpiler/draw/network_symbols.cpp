#include "draw/network_symbols.hpp"

#include "draw/chart_captions.hpp"
#include "draw/markup.hpp"
#include "lower/taps.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::draw {
namespace {

using syntax::Element;
using syntax::ElementKind;
using syntax::Pin;

constexpr int pinPitch = 2 * gridStep;
constexpr int textPitch = 13;
constexpr int roomForValue = 7 * gridStep;
/// The piece of wire before a box or a variable, which holds the mark of a negation or an edge.
constexpr int stub = gridStep;
constexpr int titleHeight = 3 * gridStep;

int roundUp(int length, int step = gridStep) {
  return (length + step - 1) / step * step;
}

int widest(const std::vector<std::string>& lines) {
  int width = 0;
  for (const std::string& line : lines) {
    width = std::max(width, textWidth(line));
  }
  return width;
}

int widestName(const std::vector<Pin>& pins) {
  int width = 0;
  for (const Pin& pin : pins) {
    width = std::max(width, textWidth(pin.name) * 5 / 6);
  }
  return width;
}

std::string titleOf(const Element& box) {
  if (box.kind == ElementKind::Code) {
    return "EXECUTE";
  }
  return box.title.empty() ? box.name : box.title;
}

bool isTimer(const Element& box) {
  static const NameSet timers{"TON", "TOF", "TP", "LTON", "LTOF", "LTP"};
  const auto has = [](const std::vector<Pin>& pins, std::string_view name) {
    return std::ranges::any_of(pins, [&](const Pin& pin) { return sameName(pin.name, name); });
  };
  return timers.contains(box.name.substr(box.name.rfind('.') + 1)) ||
         (has(box.inputs, "PT") && has(box.outputs, "ET"));
}

int pinRows(const Element& box) {
  return static_cast<int>(std::max({box.inputs.size(), box.outputs.size(), std::size_t{1}}));
}

/// What stands in the frame of anything but a contact, a coil or a box.
std::string captionOf(const Element& element) {
  switch (element.kind) {
  case ElementKind::Variable:
    if (element.storage != syntax::Storage::None) {
      return (element.storage == syntax::Storage::Set ? "(S) " : "(R) ") + element.text;
    }
    return element.text;
  case ElementKind::Label:
    return element.name + ':';
  case ElementKind::Jump:
    return ">> " + element.name;
  case ElementKind::Return:
    return "<RETURN>";
  default:
    return element.name.empty() ? "" : '>' + element.name + '>';
  }
}

/// The number that one of ISaGRAF's defined words stands for; empty for any other element.
std::string definedNumberOf(const Element& element) {
  const auto* literal = element.operand ? std::get_if<syntax::Literal>(&element.operand->node) : nullptr;
  const std::string_view text = trim(element.text);
  const bool isName = !text.empty() && !isDigit(text.front()) && std::ranges::all_of(text, isNameCharacter);
  if (literal == nullptr || !isName) {
    return {};
  }
  constexpr std::size_t longest = 10;
  std::string number;
  if (literal->kind == syntax::LiteralKind::Integer) {
    number = fmt::format("{}", literal->integer);
  } else if (literal->kind == syntax::LiteralKind::Real) {
    number = fmt::format("{:.6g}", literal->real);
  }
  return number.size() <= longest ? number : "";
}

void measureBox(Symbol& symbol, const syntax::Network& network) {
  constexpr int codeColumns = 60;
  constexpr std::size_t codeLines = 12;
  const Element& box = *symbol.element;
  const bool isCode = box.kind == ElementKind::Code;
  symbol.lines = isCode ? wrapLines(box.text, codeColumns, codeLines) : wrapLines(box.text, codeColumns, 1);
  const auto endsRung = [&](const Pin& pin) {
    return !pin.wires.empty() && network.elements[pin.wires.front().element].kind == ElementKind::Contact;
  };
  // Each rung that ends at the box needs the height of a contact.
  symbol.pitch = std::ranges::count_if(box.inputs, endsRung) > 1 ? 2 * pinPitch : pinPitch;
  symbol.valueWidth = box.outputs.empty() ? 0 : roomForValue;
  const int inside = std::max({textWidth(titleOf(box)), widest(symbol.lines),
                               widestName(box.inputs) + widestName(box.outputs) + gridStep, 3 * gridStep});
  symbol.width = stub + roundUp(inside + gridStep, pinPitch) + symbol.valueWidth;
  symbol.above = titleHeight + (isCode || symbol.lines.empty() ? 0 : pinPitch);
  const int codeHeight = isCode ? roundUp(static_cast<int>(symbol.lines.size()) * textPitch + 4) : 0;
  symbol.below = (pinRows(box) - 1) * symbol.pitch + pinPitch + codeHeight + (isTimer(box) ? gridStep : 0);
}

class SymbolPainter {
public:
  SymbolPainter(const Symbol& symbol, WireSignals& signals)
      : symbol_(symbol), element_(*symbol.element), signals_(signals), left_(symbol.at.x),
        right_(left_ + symbol.width - symbol.valueWidth), y_(symbol.at.y) {}

  std::string paint() {
    const bool isRelay = symbol_.is(ElementKind::Contact) || symbol_.is(ElementKind::Coil);
    const char* kind = "plate";
    if (symbol_.isBox()) {
      kind = "box";
    } else if (isRelay) {
      kind = symbol_.is(ElementKind::Coil) ? "coil" : "contact";
    }
    add(R"(<g class="symbol {}" data-element="{}")", kind, symbol_.index);
    if (element_.operand) {
      add(R"( data-{}="{}")", symbol_.isBox() ? "instance" : "operand", xmlText(trim(element_.text)));
    }
    add(">");
    if (!symbol_.lines.empty() && symbol_.lines.back().ends_with("…")) {
      add("<title>{}</title>", xmlText(element_.text));
    }
    if (symbol_.isBox()) {
      paintBox();
    } else if (isRelay) {
      paintRelay();
    } else {
      paintPlate();
    }
    return svg_ + "</g>\n";
  }

private:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    svg_ += fmt::format(format, std::forward<Arguments>(arguments)...);
  }

  void text(int x, int baseline, std::string_view kind, std::string_view words) {
    if (!words.empty()) {
      add(R"(<text class="{}" x="{}" y="{}">{}</text>)", kind, x, baseline, xmlText(words));
    }
  }

  void lead(int from, int to, int y, std::size_t signal) {
    add(R"(<path class="lead" data-signal="{}" d="M{} {}H{}"/>)", signal, from, y, to);
  }

  void leadInto(const Pin& pin, int to, int y) {
    if (!pin.wires.empty() && !symbol_.is(ElementKind::Continuation)) {
      lead(left_, to, y, signals_.arrivingAt(pin));
    }
  }

  /// A circle for a negation and an arrow for an edge, on the stub that starts at `x`.
  void mark(int x, int y, bool negated, syntax::Edge edge) {
    if (edge != syntax::Edge::None) {
      const int tip = (edge == syntax::Edge::Rising) != negated ? -4 : 4;
      add(R"(<path class="mark" d="M{} {}l4 {}l4 {}z"/>)", x + 1, y - tip, 2 * tip, -2 * tip);
    } else if (negated) {
      add(R"(<circle class="mark" cx="{}" cy="{}" r="3.5"/>)", x + stub / 2, y);
    }
  }

  void paintOutput(std::size_t output, const std::string& operand) {
    const Pin& pin = element_.outputs[output];
    const Point end = symbol_.output(output);
    const std::size_t signal = signals_.onWire({symbol_.index, output});
    lead(right_, end.x, end.y, signal);
    mark(right_, end.y, pin.negated, pin.edge);
    if (const std::string number = definedNumberOf(element_); !number.empty()) {
      text(right_ + 4, end.y - 4, "pin", number);
    } else if (symbol_.valueWidth > stub) {
      const bool isMarked = pin.negated || pin.edge != syntax::Edge::None;
      add(R"(<text class="reading" data-signal="{}"{} x="{}" y="{}"/>)", signal,
          operand.empty() ? "" : fmt::format(R"( data-operand="{}")", xmlText(operand)),
          right_ + (isMarked ? stub : 4), end.y - 4);
    }
  }

  [[nodiscard]] std::string_view relayLetter() const {
    if (element_.storage != syntax::Storage::None) {
      return element_.storage == syntax::Storage::Set ? "S" : "R";
    }
    if (element_.edge != syntax::Edge::None) {
      return element_.edge == syntax::Edge::Rising ? "P" : "N";
    }
    return "";
  }

  void paintRelay() {
    const bool isCoil = symbol_.is(ElementKind::Coil);
    const int centre = (left_ + right_) / 2;
    const int reach = isCoil ? 11 : 7;
    leadInto(element_.inputs.front(), centre - reach, y_);
    mark(left_, y_, element_.inputs.front().negated, element_.inputs.front().edge);
    lead(centre + reach, right_, y_, signals_.onWire({symbol_.index, 0}));
    add(R"(<g data-signal="{}"><rect class="glow" x="{}" y="{}" width="{}" height="16" rx="{}"/>)",
        signals_.stateOf(symbol_.index), centre - reach, y_ - 8, 2 * reach, isCoil ? 8 : 0);
    if (isCoil) {
      add(R"(<path d="M{} {}q-10 8 0 16M{} {}q10 8 0 16)", centre - 6, y_ - 8, centre + 6, y_ - 8);
    } else {
      add(R"(<path d="M{} {}v16M{} {}v16)", centre - reach, y_ - 8, centre + reach, y_ - 8);
    }
    add(R"({}"/>)", element_.negated ? fmt::format("M{} {}l8 -14", centre - 4, y_ + 7) : "");
    text(centre, y_ + 4, "letter", relayLetter());
    add("</g>");
    int baseline = y_ - static_cast<int>(symbol_.lines.size()) * textPitch;
    for (const std::string& line : symbol_.lines) {
      text(centre, baseline, "centred", line);
      baseline += textPitch;
    }
  }

  void paintPlate() {
    const bool hasInput = !element_.inputs.empty() && !symbol_.is(ElementKind::Continuation);
    const int left = left_ + (hasInput ? stub : 0);
    if (hasInput) {
      const Pin& pin = element_.inputs.front();
      leadInto(pin, left, y_);
      mark(left_, y_, pin.negated != element_.negated, pin.edge);
    }
    if (symbol_.lines.empty()) {
      lead(left, right_, y_, signals_.stateOf(symbol_.index));
    } else if (symbol_.is(ElementKind::Label)) {
      text(left, y_ + 4, "label", symbol_.lines.front());
    } else {
      add(R"(<rect class="frame" data-signal="{}" x="{}" y="{}" width="{}" height="16" rx="3"/>)",
          signals_.stateOf(symbol_.index), left, y_ - 8, right_ - left);
      text((left + right_) / 2, y_ + 4, "centred", symbol_.lines.front());
    }
    if (symbol_.valueWidth > 0) {
      paintOutput(0, "");
    }
  }

  void paintBox() {
    const int left = left_ + stub;
    const int centre = (left + right_) / 2;
    const int top = y_ - titleHeight + 2;
    const int bottom = y_ + symbol_.below - gridStep;
    add(R"(<rect class="frame" x="{}" y="{}" width="{}" height="{}" rx="2"/>)", left, top, right_ - left,
        bottom - top);
    text(centre, top + 14, "centred type", titleOf(element_));
    for (std::size_t input = 0; input < element_.inputs.size(); ++input) {
      const Pin& pin = element_.inputs[input];
      const int y = symbol_.input(input).y;
      leadInto(pin, left, y);
      mark(left_, y, pin.negated, pin.edge);
      text(left + 4, y + 3, "pin", pin.name);
    }
    for (std::size_t output = 0; output < element_.outputs.size(); ++output) {
      const Pin& pin = element_.outputs[output];
      const bool isMember = element_.operand && !pin.name.empty();
      paintOutput(output, isMember ? fmt::format("{}.{}", trim(element_.text), pin.name) : "");
      text(right_ - 4, symbol_.output(output).y + 3, "pin right", pin.name);
    }
    int baseline = y_ + (pinRows(element_) - 1) * symbol_.pitch + 7;
    for (const std::string& line : symbol_.lines) {
      if (symbol_.is(ElementKind::Code)) {
        text(left + 5, baseline += textPitch, "statement", line);
      } else {
        text(centre, top - 5, "centred instance", line);
      }
    }
    if (isTimer(element_)) {
      add(R"(<rect class="track" x="{0}" y="{1}" width="{2}" height="4"/>)"
          R"(<rect class="progress" data-elapsed="{3}" data-preset="{4}" data-width="{2}" x="{0}" y="{1}" width="0" height="4"/>)",
          left + 4, bottom - 9, right_ - left - 8, signals_.ofTap(lowering::elapsedTap(element_)),
          signals_.ofTap(lowering::presetTap(element_)));
    }
  }

  const Symbol& symbol_;
  const Element& element_;
  WireSignals& signals_;
  int left_;
  /// Where the outputs' stubs start.
  int right_;
  int y_;
  std::string svg_;
};

} // namespace

Symbol measureSymbol(const syntax::Network& network, std::size_t index) {
  constexpr int relayColumns = 22;
  constexpr int plateColumns = 60;
  const Element& element = network.elements[index];
  Symbol symbol{.index = index, .element = &element, .above = gridStep, .below = gridStep};
  if (symbol.isBox()) {
    measureBox(symbol, network);
  } else if (element.kind == ElementKind::Contact || element.kind == ElementKind::Coil) {
    symbol.lines = wrapLines(element.text, relayColumns, 3);
    symbol.width = roundUp(std::max(widest(symbol.lines), 4 * gridStep), pinPitch);
    symbol.above = roundUp(gridStep + static_cast<int>(symbol.lines.size()) * textPitch);
  } else {
    symbol.lines = wrapLines(captionOf(element), plateColumns, 1);
    // A literal is its own value, and a connector's output is its name.
    const bool isLiteral = element.operand &&
                           std::holds_alternative<syntax::Literal>(element.operand->node) &&
                           definedNumberOf(element).empty();
    if (!element.outputs.empty() && (element.kind != ElementKind::Junction || element.name.empty())) {
      symbol.valueWidth = isLiteral || symbol.lines.empty() ? stub : roomForValue;
    }
    symbol.width =
        roundUp(widest(symbol.lines) + gridStep) + (element.inputs.empty() ? 0 : stub) + symbol.valueWidth;
  }
  return symbol;
}

std::string paintSymbol(const Symbol& symbol, WireSignals& signals) {
  return SymbolPainter(symbol, signals).paint();
}

std::vector<std::string> commentLines(std::string_view text) {
  constexpr int columns = 90;
  constexpr std::size_t mostLines = 40;
  return wrapLines(text, columns, mostLines);
}

} // namespace stc::draw
