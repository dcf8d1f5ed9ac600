#include "draw/network_drawing.hpp"

#include "draw/chart_captions.hpp"
#include "draw/markup.hpp"
#include "draw/network_symbols.hpp"
#include "draw/shown_network.hpp"
#include "text/join.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace stc::draw {
namespace {

constexpr int sideMargin = 2 * gridStep;
constexpr int commentPitch = 15;

/// For a file. The monitor has rules of its own, in its theme's colours.
constexpr std::string_view styleSheet = R"(
text { fill: #1f2933; font: 12px "DejaVu Sans Mono", Menlo, Consolas, monospace; white-space: pre; }
path, .frame, .mark { fill: none; stroke: #1f2933; }
.frame, .mark { fill: #fff; }
.wire, .lead, .rail { shape-rendering: crispEdges; }
.rail { stroke-width: 3; }
.dot { fill: #1f2933; }
.glow, .power { display: none; }
.track { fill: #dde2e8; }
.centred, .letter { text-anchor: middle; }
.right { text-anchor: end; }
.pin, .letter { font-size: 10px; }
.type, .label { font-weight: bold; }
.comment { fill: #616e7c; font-style: italic; }
)";

std::string pathOf(const std::vector<Point>& route) {
  std::string path = fmt::format("M{} {}", route.front().x, route.front().y);
  for (std::size_t leg = 1; leg < route.size(); ++leg) {
    path += route[leg].y == route[leg - 1].y ? fmt::format("H{}", route[leg].x)
                                             : fmt::format("V{}", route[leg].y);
  }
  return path;
}

void measureComment(Band& band) {
  band.extent.bottom = static_cast<int>(band.comment.size()) * commentPitch - gridStep;
  for (const std::string& line : band.comment) {
    band.extent.right = std::max(band.extent.right, gridStep + textWidth(line));
  }
}

std::string paintComment(const Band& band) {
  std::string svg;
  int baseline = gridStep / 2;
  for (const std::string& line : band.comment) {
    svg += fmt::format("<text class=\"comment\" x=\"{}\" y=\"{}\">{}</text>\n", gridStep, baseline,
                       xmlText(line));
    baseline += commentPitch;
  }
  return svg;
}

/// Wires that are joined share a stretch. So each is drawn twice, and those with power lie over all others.
std::string paintWires(const Band& band, WireSignals& signals, std::optional<int> rightRail) {
  std::string wires;
  std::string power;
  const auto add = [&](const std::vector<Point>& route, const syntax::Wire& wire) {
    const std::string path = pathOf(route);
    wires += fmt::format("<path class=\"wire\" d=\"{}\"/>\n", path);
    power += fmt::format("<path class=\"power\" data-signal=\"{}\" d=\"{}\"/>\n", signals.onWire(wire), path);
  };
  for (const Link& link : band.links) {
    add(link.route, link.wire);
  }
  for (const std::size_t coil : rightRail ? band.lastCoils : std::vector<std::size_t>()) {
    const Point start = band.symbols[coil].output(0);
    add({start, {*rightRail, start.y}}, {band.symbols[coil].index});
  }
  for (const Point dot : band.dots) {
    wires += fmt::format("<circle class=\"dot\" cx=\"{}\" cy=\"{}\" r=\"2.5\"/>\n", dot.x, dot.y);
  }
  return wires + power;
}

class NetworkFinder {
public:
  void search(const syntax::Unit& unit, const std::string& block) {
    unit_ = &unit;
    block_ = block;
    add(unit.taps.pou, unit.body);
    for (const syntax::Action& action : unit.actions) {
      add(unit.taps.pou + '.' + action.name.text, action.body);
    }
    for (const syntax::Unit& method : unit.methods) {
      search(method, block);
    }
  }

  std::vector<FoundNetwork> found;

private:
  void add(const std::string& name, const syntax::Body& body) {
    if (const auto* chart = std::get_if<std::shared_ptr<const syntax::Chart>>(&body)) {
      for (const syntax::Body& drawing : (*chart)->drawings) {
        add(name + ".transitions", drawing);
      }
      for (const syntax::Transition& transition : (*chart)->transitions) {
        add(name + '.' + transition.text, transition.prelude);
      }
    }
    const auto* network = std::get_if<std::shared_ptr<const syntax::Network>>(&body);
    if (network == nullptr || !seen_.insert(network->get()).second) {
      return;
    }
    std::string unique = withReplacements(name, {{'$', "-"}});
    for (int number = 2; !names_.insert(unique).second; ++number) {
      unique = fmt::format("{}-{}", withReplacements(name, {{'$', "-"}}), number);
    }
    found.push_back(
        {unique, block_, unit_->taps.pou, unit_->taps.list.size(), locals(), unit_->scope.origin, *network});
  }

  [[nodiscard]] std::vector<std::string> locals() const {
    const bool keepsVariables = unit_->taps.pou == block_;
    std::vector<std::string> names;
    for (const syntax::Variable& variable : unit_->variables) {
      if (variable.section == syntax::Section::Temp || variable.section == syntax::Section::InOut ||
          (!keepsVariables && variable.section != syntax::Section::External)) {
        names.push_back(variable.name.text);
      }
    }
    return names;
  }

  const syntax::Unit* unit_ = nullptr;
  std::string block_;
  std::set<const syntax::Network*> seen_;
  NameSet names_;
};

} // namespace

std::vector<FoundNetwork> findNetworks(const syntax::Project& project) {
  NetworkFinder finder;
  for (const syntax::Unit& unit : project.units) {
    finder.search(unit, unit.kind == syntax::UnitKind::Function ? "" : unit.taps.pou);
  }
  return std::move(finder.found);
}

NetworkDrawing drawNetwork(const syntax::Network& network, const lowering::UnitIndex& units) {
  const syntax::Network shown = asShown(network, units);
  const std::optional<EditorFrame> frame = editorFrameOf(shown);
  std::vector<Band> bands = cutIntoBands(shown);
  int right = 0;
  bool isLadder = false;
  for (Band& band : bands) {
    if (band.symbols.empty()) {
      measureComment(band);
    } else {
      placeSymbols(band, frame);
      routeWires(band);
    }
    right = std::max(right, band.extent.right + sideMargin);
    isLadder = isLadder || std::ranges::any_of(band.links, [](const Link& link) { return !link.source; });
  }

  WireSignals signals(shown);
  NetworkDrawing drawing{.width = right + 2 * sideMargin};
  for (const Band& band : bands) {
    const int top = band.extent.top - gridStep;
    NetworkDrawing::Strip& strip = drawing.strips.emplace_back();
    strip.height = band.extent.bottom + gridStep - top;
    strip.svg = fmt::format("<g transform=\"translate({} {})\">\n", sideMargin, -top) + paintComment(band);
    if (isLadder) {
      strip.svg +=
          fmt::format("<path class=\"rail\" d=\"M0 {0}v{1}M{2} {0}v{1}\"/>\n", top, strip.height, right);
    }
    strip.svg += paintWires(band, signals, isLadder ? std::optional(right) : std::nullopt);
    for (const Symbol& symbol : band.symbols) {
      strip.svg += paintSymbol(symbol, signals);
      strip.elements.push_back(symbol.index);
    }
    strip.svg += "</g>\n";
  }
  drawing.signals = std::move(signals.all);
  return drawing;
}

std::string wholeSvg(const NetworkDrawing& drawing, const std::string& title) {
  std::string strips;
  int height = gridStep;
  for (const NetworkDrawing::Strip& strip : drawing.strips) {
    strips += fmt::format("<g class=\"strip\" transform=\"translate(0 {})\">{}</g>\n", height, strip.svg);
    height += strip.height;
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<title>{2}</title>
<style>{3}</style>
<rect width="{0}" height="{1}" fill="#fff"/>
{4}</svg>
)",
      drawing.width, height + gridStep, xmlText(title), styleSheet, strips);
}

} // namespace stc::draw
