#include "draw/chart_drawing.hpp"

#include "draw/chart_captions.hpp"
#include "draw/chart_grid.hpp"
#include "syntax/scope.hpp"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <set>
#include <sstream>

namespace stc::draw {
namespace {

// In pixels.
constexpr int margin = 20;
constexpr int padding = 8;
constexpr int lineHeight = 18;
constexpr int baseline = 4;
constexpr int stepHeight = 40;
/// Half of it holds a transition's bar and its value.
constexpr int minimumStepWidth = 80;
constexpr int tickReach = 12;
constexpr int trackPitch = 12;
constexpr int jumpHeight = 24;
constexpr const char* ink = "#1f2933";

int heightOf(const ActionCaption& action) {
  return static_cast<int>(action.lines.size()) * lineHeight;
}

int heightOf(const std::vector<ActionCaption>& actions) {
  int height = 0;
  for (const ActionCaption& action : actions) {
    height += heightOf(action);
  }
  return height;
}

/// The horizontal line on which branches part or meet.
struct Bar {
  std::size_t node = 0;
  /// Of the node and of its edges.
  std::set<std::size_t> columns;
  int track = 0;
};

/// The space below a row: first the bars that part branches, then jumps, then the bars that join them.
struct Gap {
  std::vector<Bar> partings;
  std::vector<Bar> meetings;
  int partingTracks = 0;
  int meetingTracks = 0;
  /// The columns that an edge runs down, and those in which it ends as a jump.
  std::set<std::size_t> crossed;
  std::set<std::size_t> jumps;
  int top = 0;
  int bottom = 0;
};

/// Gives bars that would overlap tracks of their own, and returns how many tracks there are.
int assignTracks(std::vector<Bar>& bars) {
  std::ranges::stable_sort(bars, {}, [](const Bar& bar) { return *bar.columns.begin(); });
  std::vector<std::size_t> ends;
  for (Bar& bar : bars) {
    auto free = std::ranges::find_if(ends, [&](std::size_t end) { return end < *bar.columns.begin(); });
    if (free == ends.end()) {
      free = ends.emplace(ends.end());
    }
    *free = *bar.columns.rbegin();
    bar.track = static_cast<int>(free - ends.begin());
  }
  return static_cast<int>(ends.size());
}

class Painter {
public:
  /// Without `showsPrecedence`, transitions that compete all fire.
  Painter(const lowering::ChartGraph& graph, bool showsPrecedence)
      : graph_(graph), showsPrecedence_(showsPrecedence), steps_(graph.chart->steps), grid_(arrange(graph)),
        columns_(grid_.columns), rows_(grid_.rows), gaps_(grid_.rows), exits_(grid_.nodes.size()),
        entrances_(grid_.nodes.size()) {}

  std::string paint(const std::string& title) {
    measureNodes();
    findBars();
    position();

    pugi::xml_node svg = document_.append_child("svg");
    set(svg, "xmlns", "http://www.w3.org/2000/svg", "width", width_, "height", height_, "viewBox",
        fmt::format("0 0 {} {}", width_, height_).c_str(), "font-family",
        "DejaVu Sans Mono, Menlo, Consolas, monospace", "font-size", 12, "fill", ink);
    svg.append_child("title").text() = title.c_str();
    set(svg.append_child("rect"), "class", "paper", "width", width_, "height", height_, "fill", "#fff");
    pugi::xml_node wires = svg.append_child("path");
    for (std::size_t node = 0; node < grid_.nodes.size(); ++node) {
      node < steps_.size() ? paintStep(svg, node) : paintTransition(svg, node);
    }
    for (const Gap& gap : gaps_) {
      paintBars(gap);
    }
    for (const ChartGrid::Edge& edge : grid_.edges) {
      paintEdge(svg, edge);
    }
    set(wires, "class", "wire", "d", wires_.c_str(), "fill", "none", "stroke", ink, "stroke-linecap",
        "square");

    std::ostringstream text;
    document_.save(text, " ", pugi::format_default | pugi::format_no_declaration);
    return text.str();
  }

private:
  struct Column {
    int stepWidth = minimumStepWidth;
    /// What stands to the right of the steps' boxes, and of the column's centre line.
    int actionsWidth = 0;
    int captionWidth = 0;
    int centre = 0;
  };

  struct Row {
    int height = 0;
    int top = 0;
  };

  template <class Value, class... More>
  static void set(pugi::xml_node element, const char* name, Value value, More... more) {
    element.append_attribute(name) = value;
    if constexpr (sizeof...(more) > 0) {
      set(element, more...);
    }
  }

  static pugi::xml_node label(pugi::xml_node parent, int x, int middle, const std::string& text) {
    pugi::xml_node element = parent.append_child("text");
    set(element, "x", x, "y", middle + baseline);
    element.text() = text.c_str();
    return element;
  }

  static pugi::xml_node box(pugi::xml_node parent, int x, int y, int width, int height) {
    pugi::xml_node element = parent.append_child("rect");
    set(element, "x", x, "y", y, "width", width, "height", height, "fill", "#fff", "stroke", ink);
    return element;
  }

  /// The widths of the qualifiers' cells and of the names'.
  static std::pair<int, int> cellWidths(const std::vector<ActionCaption>& actions) {
    std::pair widths{0, 0};
    for (const ActionCaption& action : actions) {
      widths.first = std::max(widths.first, textWidth(action.qualifier) + 2 * padding);
      for (const std::string& line : action.lines) {
        widths.second = std::max(widths.second, textWidth(line) + 2 * padding);
      }
    }
    return widths;
  }

  [[nodiscard]] std::string captionOf(std::size_t node) const {
    return transitionCaption(*graph_.links[node - steps_.size()].transition,
                             showsPrecedence_ ? grid_.nodes[node].precedence : 0);
  }

  void measureNodes() {
    for (std::size_t node = 0; node < grid_.nodes.size(); ++node) {
      Column& column = columns_[grid_.nodes[node].column];
      int& height = rows_[grid_.nodes[node].row].height;
      if (node < steps_.size()) {
        const std::vector<ActionCaption> actions = actionCaptions(steps_[node]);
        const auto [qualifiers, names] = cellWidths(actions);
        column.stepWidth =
            std::max(column.stepWidth, (textWidth(steps_[node].name.text) / 2 + tickReach) * 2);
        column.actionsWidth = std::max(column.actionsWidth, tickReach + qualifiers + names);
        height = std::max({height, stepHeight, heightOf(actions)});
        continue;
      }
      const std::vector<std::string> lines = wrapCaption(captionOf(node));
      for (const std::string& line : lines) {
        column.captionWidth = std::max(column.captionWidth, tickReach + padding + textWidth(line));
      }
      height = std::max(height, static_cast<int>(lines.size()) * lineHeight);
    }
    for (const ChartGrid::Edge& edge : grid_.edges) {
      const std::size_t row = grid_.nodes[edge.from].row;
      if (edge.isJump) {
        int& width = columns_[edge.column].captionWidth;
        width = std::max(width, tickReach + textWidth(steps_[edge.to].name.text));
        gaps_[row].jumps.insert(edge.column);
      }
      for (std::size_t gap = row; gap < (edge.isJump ? row + 1 : grid_.nodes[edge.to].row); ++gap) {
        gaps_[gap].crossed.insert(edge.column);
      }
    }
  }

  void findBars() {
    const auto add = [&](std::vector<Bar>& bars, std::size_t node, const std::vector<std::size_t>& edges) {
      Bar& bar = bars.emplace_back(Bar{node, {grid_.nodes[node].column}});
      for (const std::size_t edge : edges) {
        bar.columns.insert(grid_.edges[edge].column);
      }
    };
    for (std::size_t number = 0; number < grid_.nodes.size(); ++number) {
      const ChartGrid::Node& node = grid_.nodes[number];
      if (node.outgoing.size() > 1) {
        add(gaps_[node.row].partings, number, node.outgoing);
      }
      if (node.incoming.size() > 1) {
        add(gaps_[node.row - 1].meetings, number, node.incoming);
      }
    }
    for (Gap& gap : gaps_) {
      gap.partingTracks = assignTracks(gap.partings);
      gap.meetingTracks = assignTracks(gap.meetings);
    }
  }

  void position() {
    for (Column& column : columns_) {
      column.centre = width_ + column.stepWidth / 2;
      width_ =
          column.centre + std::max(column.stepWidth / 2 + column.actionsWidth, column.captionWidth) + margin;
    }
    for (std::size_t row = 0; row < grid_.rows; ++row) {
      Gap& gap = gaps_[row];
      rows_[row].top = height_;
      gap.top = height_ + rows_[row].height;
      gap.bottom = gap.top + padding + (gap.partingTracks + gap.meetingTracks) * trackPitch +
                   (gap.jumps.empty() ? 0 : jumpHeight);
      height_ = gap.bottom;
    }
    height_ += margin - padding;
  }

  void vertical(int x, int top, int bottom) { wires_ += fmt::format("M{} {}V{}", x, top, bottom); }
  void horizontal(int left, int right, int y) { wires_ += fmt::format("M{} {}H{}", left, y, right); }

  void paintStep(pugi::xml_node svg, std::size_t node) {
    const syntax::Step& step = steps_[node];
    const Column& column = columns_[grid_.nodes[node].column];
    const int top = rows_[grid_.nodes[node].row].top;
    const int left = column.centre - column.stepWidth / 2;
    entrances_[node] = top;
    exits_[node] = top + stepHeight;

    pugi::xml_node group = svg.append_child("g");
    set(group, "class", "step", "data-step", step.name.text.c_str(), "text-anchor", "middle");
    box(group, left, top, column.stepWidth, stepHeight);
    if (step.initial) {
      box(group, left + 3, top + 3, column.stepWidth - 6, stepHeight - 6);
    }
    set(label(group, column.centre, top + stepHeight / 2, step.name.text), "class", "title", "font-weight",
        "bold");
    set(label(group, column.centre, top + stepHeight - 12, ""), "class", "time");

    const std::vector<ActionCaption> actions = actionCaptions(step);
    if (actions.empty()) {
      return;
    }
    const auto [qualifiers, names] = cellWidths(actions);
    const int x = left + column.stepWidth + tickReach;
    int y = top + std::max(0, (stepHeight - heightOf(actions)) / 2);
    horizontal(x - tickReach, x, top + stepHeight / 2);
    pugi::xml_node table = svg.append_child("g");
    set(table, "class", "actions", "xml:space", "preserve");
    for (const ActionCaption& action : actions) {
      box(table, x, y, qualifiers, heightOf(action));
      box(table, x + qualifiers, y, names, heightOf(action));
      label(table, x + padding, y + lineHeight / 2, action.qualifier);
      for (const std::string& line : action.lines) {
        label(table, x + qualifiers + padding, y + lineHeight / 2, line);
        y += lineHeight;
      }
    }
  }

  void paintTransition(pugi::xml_node svg, std::size_t node) {
    const int centre = columns_[grid_.nodes[node].column].centre;
    const Row& row = rows_[grid_.nodes[node].row];
    const int middle = row.top + row.height / 2;
    entrances_[node] = exits_[node] = middle;

    const std::string caption = captionOf(node);
    pugi::xml_node group = svg.append_child("g");
    set(group, "class", "transition", "data-tap",
        graph_.links[node - steps_.size()].transition->condition->tap);
    group.append_child("title").text() = caption.c_str();
    set(group.append_child("rect"), "x", centre - tickReach, "y", middle - 2, "width", 2 * tickReach,
        "height", 4);
    set(label(group, centre - tickReach - 3, middle, ""), "class", "truth", "text-anchor", "end");
    const std::vector<std::string> lines = wrapCaption(caption);
    int y = middle - static_cast<int>(lines.size() - 1) * lineHeight / 2;
    for (const std::string& line : lines) {
      label(group, centre + tickReach + padding, y, line);
      y += lineHeight;
    }
  }

  /// It is broken where another branch runs through.
  void paintLine(const Bar& bar, const Gap& gap, int y, int overhang) {
    int left = columns_[*bar.columns.begin()].centre - overhang;
    for (std::size_t column = *bar.columns.begin(); column < *bar.columns.rbegin(); ++column) {
      const bool hasEnded =
          gap.jumps.contains(column) && y > gap.top + gap.partingTracks * trackPitch + padding;
      if (gap.crossed.contains(column) && !hasEnded && !bar.columns.contains(column)) {
        horizontal(left, columns_[column].centre - padding, y);
        left = columns_[column].centre + padding;
      }
    }
    horizontal(left, columns_[*bar.columns.rbegin()].centre + overhang, y);
  }

  /// A transition's bar is double, since its branches run together. Returns the lower line's height.
  int paintBar(const Bar& bar, const Gap& gap, int y) {
    if (bar.node < steps_.size()) {
      paintLine(bar, gap, y, 0);
      return y;
    }
    paintLine(bar, gap, y, 2 * tickReach);
    paintLine(bar, gap, y + 4, 2 * tickReach);
    return y + 4;
  }

  /// From here on, a node's edges start and end at its bars.
  void paintBars(const Gap& gap) {
    for (const Bar& bar : gap.partings) {
      const int y = gap.top + padding + bar.track * trackPitch;
      vertical(columns_[grid_.nodes[bar.node].column].centre, exits_[bar.node], y);
      exits_[bar.node] = paintBar(bar, gap, y);
    }
    for (const Bar& bar : gap.meetings) {
      const int y = gap.bottom - (bar.track + 1) * trackPitch;
      vertical(columns_[grid_.nodes[bar.node].column].centre, paintBar(bar, gap, y), entrances_[bar.node]);
      entrances_[bar.node] = y;
    }
  }

  void paintEdge(pugi::xml_node svg, const ChartGrid::Edge& edge) {
    const int x = columns_[edge.column].centre;
    if (!edge.isJump) {
      vertical(x, exits_[edge.from], entrances_[edge.to]);
      return;
    }
    const Gap& gap = gaps_[grid_.nodes[edge.from].row];
    const int y = gap.top + gap.partingTracks * trackPitch + padding;
    vertical(x, exits_[edge.from], y);
    pugi::xml_node group = svg.append_child("g");
    set(group, "class", "jump");
    set(group.append_child("path"), "d", fmt::format("M{} {}h14l-7 11z", x - 7, y).c_str());
    set(label(group, x + tickReach, y + 5, steps_[edge.to].name.text), "font-weight", "bold");
  }

  const lowering::ChartGraph& graph_;
  bool showsPrecedence_;
  const std::vector<syntax::Step>& steps_;
  ChartGrid grid_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::vector<Gap> gaps_;
  /// For each node, the heights at which its edges leave and arrive.
  std::vector<int> exits_;
  std::vector<int> entrances_;
  int width_ = margin;
  int height_ = margin;
  std::string wires_;
  pugi::xml_document document_;
};

} // namespace

std::vector<ChartDrawing> drawCharts(const syntax::Project& project, Diagnostics& diagnostics) {
  std::vector<ChartDrawing> drawings;
  const auto draw = [&](const syntax::Unit& unit, const std::string& name, const syntax::Body& body) {
    if (const auto* chart = std::get_if<std::shared_ptr<const syntax::Chart>>(&body)) {
      const lowering::ChartGraph graph = lowering::linkChart(**chart, diagnostics);
      drawings.push_back({name, &unit, chart->get(), Painter(graph, !unit.recoveredChart).paint(name)});
    }
  };
  for (const syntax::Unit& unit : project.units) {
    draw(unit, syntax::qualifiedName(unit),
         unit.recoveredChart ? syntax::Body(unit.recoveredChart) : unit.body);
    for (const syntax::Action& action : unit.actions) {
      draw(unit, syntax::qualifiedName(unit) + '.' + action.name.text, action.body);
    }
  }
  return drawings;
}

} // namespace stc::draw
