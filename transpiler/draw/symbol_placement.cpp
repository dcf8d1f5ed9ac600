// Columns come first, from the editor's positions or from the wires. Heights follow: each symbol is put level
// with one that it is wired to, unless the editor shows it elsewhere, and then sinks until it is clear.
#include "draw/band.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <span>

namespace stc::draw {
namespace {

using syntax::ElementKind;

constexpr int leftmost = 3 * gridStep;
constexpr int leastGap = 2 * gridStep;
/// Where a rung without positions has its coils, unless it is longer.
constexpr int coilColumn = 600;
/// Wider spaces between an editor's elements are narrowed to this.
constexpr double widestSpace = 600;

int toGrid(double pixels) {
  constexpr double farthest = 5000;
  return static_cast<int>(std::lround(std::clamp(pixels, -farthest, farthest) / gridStep)) * gridStep;
}

class SymbolPlacer {
public:
  SymbolPlacer(Band& band, double scale)
      : band_(band), symbols_(band.symbols), scale_(scale), inputs_(symbols_.size()),
        outputs_(symbols_.size()), isPlaced_(symbols_.size()) {
    for (const Link& link : band.links) {
      inputs_[link.reader].push_back(&link);
      if (link.source) {
        outputs_[*link.source].push_back(&link);
      }
    }
    for (std::size_t symbol = 0; symbol < symbols_.size() && scale > 0; ++symbol) {
      std::ranges::stable_sort(inputs_[symbol], {}, [&](const Link* link) {
        return std::pair(link->pin, link->source ? editorY(*link->source) : editorY(symbol));
      });
      std::ranges::stable_sort(outputs_[symbol], {}, [&](const Link* link) { return editorY(link->reader); });
    }
  }

  void takeEditorsColumns(double left) {
    std::vector<std::size_t> order = allSymbols();
    std::ranges::stable_sort(order, {}, [&](std::size_t symbol) { return columnOf(symbol); });
    int x = leftmost;
    int editors = leftmost;
    for (auto first = order.begin(); first != order.end();) {
      const auto column = columnOf(*first);
      const auto end =
          std::find_if(first, order.end(), [&](std::size_t next) { return columnOf(next) != column; });
      const double skipped = std::max(0.0, column.first - left - widestSpace - (editors - leftmost));
      left += skipped;
      editors = leftmost + static_cast<int>(std::lround((column.first - left) / gridStep)) * gridStep;
      x = std::max(x, editors);
      for (auto symbol = first; symbol != end; ++symbol) {
        x = std::max(x, leastXAfter(*symbol, {order.begin(), first}));
      }
      for (; first != end; ++first) {
        symbols_[*first].at.x = x;
      }
    }
    for (std::size_t box = 0; box < symbols_.size(); ++box) {
      moveOperandsPastSources(box);
    }
  }

  void findColumns() {
    std::vector<std::size_t> order = inOrderOfFlow();
    for (const std::size_t symbol : order) {
      int x = leftmost;
      for (const Link* link : inputs_[symbol]) {
        // The source of a wire that runs backwards has no column yet.
        if (link->source && symbols_[*link->source].at.x > 0) {
          x = std::max(x, symbols_[*link->source].room().right + gapWithOperands(*link));
        }
      }
      const bool isLastCoil = symbols_[symbol].is(ElementKind::Coil) && outputs_[symbol].empty();
      symbols_[symbol].at.x =
          isLastCoil ? std::max(x, coilColumn - symbols_[symbol].width / leastGap * gridStep) : x;
    }
    // A rung starts at the rail, but in a block diagram each symbol moves up to its readers.
    const bool isInRung = std::ranges::any_of(band_.links, [](const Link& link) { return !link.source; });
    std::ranges::reverse(order);
    for (const std::size_t symbol : order) {
      std::optional<int> right;
      for (const Link* link : outputs_[symbol]) {
        const int limit = symbols_[link->reader].at.x - gapWithOperands(*link);
        right = std::min(right.value_or(limit), limit);
      }
      if (right && (isOperand(symbol) || !isInRung)) {
        symbols_[symbol].at.x = std::max(symbols_[symbol].at.x, *right - symbols_[symbol].width);
      }
    }
  }

  void findHeights() {
    std::vector<std::size_t> roots = allSymbols();
    std::ranges::stable_sort(
        roots, {}, [&](std::size_t symbol) { return std::pair(!outputs_[symbol].empty(), editorY(symbol)); });
    for (const std::size_t root : roots) {
      if (!isPlaced_[root]) {
        settle(root, root == roots.front() ? 0 : heightBeside(roots.front(), root), nullptr);
        placeAllWiredTo(root);
      }
    }
  }

private:
  [[nodiscard]] std::vector<std::size_t> allSymbols() const {
    std::vector<std::size_t> all(symbols_.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  [[nodiscard]] double editorX(std::size_t symbol) const { return symbols_[symbol].element->x * scale_; }
  [[nodiscard]] double editorY(std::size_t symbol) const { return symbols_[symbol].element->y * scale_; }

  /// A variable with one wire, to or from a box.
  [[nodiscard]] bool isOperand(std::size_t symbol) const {
    if (!symbols_[symbol].is(ElementKind::Variable) ||
        inputs_[symbol].size() + outputs_[symbol].size() != 1) {
      return false;
    }
    const auto other = inputs_[symbol].empty() ? outputs_[symbol][0]->reader : inputs_[symbol][0]->source;
    return other && symbols_[*other].isBox();
  }

  /// A variable that the file gives no place of its own stands just before or after what it is wired to.
  [[nodiscard]] std::pair<double, int> columnOf(std::size_t symbol) const {
    const bool isVariable = symbols_[symbol].is(ElementKind::Variable);
    if (isVariable && outputs_[symbol].empty() && !inputs_[symbol].empty() && inputs_[symbol][0]->source) {
      return {std::max(editorX(symbol), editorX(*inputs_[symbol][0]->source)), 1};
    }
    return {editorX(symbol), isVariable && inputs_[symbol].empty() ? -1 : 0};
  }

  /// Leaves a track for each wire that may have to bend there.
  [[nodiscard]] int gapFor(const Link& link) const {
    constexpr std::size_t mostTracks = 12;
    const auto mayBend = [&](const Link* other) { return other->source && !isOperand(*other->source); };
    const std::size_t tracks =
        std::ranges::count_if(inputs_[link.reader], mayBend) + outputs_[*link.source].size();
    const bool isBoxes = symbols_[link.reader].isBox() || symbols_[*link.source].isBox();
    return leastGap + gridStep * static_cast<int>(std::min(std::max<std::size_t>(tracks, 2) - 2,
                                                           isBoxes ? mostTracks : 2));
  }

  /// The same, with room for the operands at both ends, unless the link is an operand's own.
  [[nodiscard]] int gapWithOperands(const Link& link) const {
    int before = 0;
    int after = 0;
    for (const Link* other : inputs_[link.reader]) {
      if (other->source && isOperand(*other->source)) {
        before = std::max(before, symbols_[*other->source].width + leastGap);
      }
    }
    for (const Link* other : outputs_[*link.source]) {
      after =
          isOperand(other->reader) ? std::max(after, symbols_[other->reader].width + 2 * leastGap) : after;
    }
    return gapFor(link) + (isOperand(*link.source) || isOperand(link.reader) ? 0 : before + after);
  }

  /// Right of its sources, and of what the editor shows beside it.
  [[nodiscard]] int leastXAfter(std::size_t symbol, std::span<const std::size_t> earlier) const {
    constexpr std::size_t mostNeighbours = 200;
    constexpr double narrowestElement = 40;
    const auto bottomOf = [&](std::size_t which) {
      return editorY(which) + symbols_[which].above + symbols_[which].below - gridStep;
    };
    int x = 0;
    for (const Link* link : inputs_[symbol]) {
      if (link->source && symbols_[*link->source].at.x > 0) {
        x = std::max(x, symbols_[*link->source].room().right + gapWithOperands(*link));
      }
    }
    for (const std::size_t other : earlier.last(std::min(earlier.size(), mostNeighbours))) {
      if (editorX(symbol) - editorX(other) >= narrowestElement && editorY(other) < bottomOf(symbol) &&
          editorY(symbol) < bottomOf(other)) {
        x = std::max(x, symbols_[other].room().right + leastGap);
      }
    }
    return x;
  }

  /// An editor's box may be so tall that an operand stands below the box that feeds the pin above.
  void moveOperandsPastSources(std::size_t box) {
    int right = 0;
    for (const Link* link : inputs_[box]) {
      if (link->source && !isOperand(*link->source) && symbols_[*link->source].at.x < symbols_[box].at.x) {
        right = std::max(right, symbols_[*link->source].room().right + leastGap);
      }
    }
    for (const Link* link : inputs_[box]) {
      if (link->source && isOperand(*link->source) && symbols_[*link->source].at.x < right) {
        symbols_[*link->source].at.x = right;
      }
    }
  }

  /// Each after its sources, but for loops.
  [[nodiscard]] std::vector<std::size_t> inOrderOfFlow() const {
    std::vector<std::size_t> starts = allSymbols();
    std::ranges::stable_partition(starts, [&](std::size_t symbol) { return outputs_[symbol].empty(); });
    std::vector<std::size_t> order;
    std::vector<bool> isSeen(symbols_.size());
    std::vector<std::pair<std::size_t, bool>> open;
    for (const std::size_t start : starts) {
      for (open = {{start, false}}; !open.empty();) {
        const auto [symbol, isExpanded] = open.back();
        open.pop_back();
        if (isExpanded) {
          order.push_back(symbol);
        } else if (!isSeen[symbol]) {
          isSeen[symbol] = true;
          open.emplace_back(symbol, true);
          for (const Link* link : inputs_[symbol]) {
            open.emplace_back(link->source.value_or(symbol), false);
          }
        }
      }
    }
    return order;
  }

  /// Sources first, depth first, so that the top branch of a rung is finished before the next begins.
  void placeAllWiredTo(std::size_t root) {
    std::vector<const Link*> toSources;
    std::deque<const Link*> toReaders;
    for (std::optional<std::size_t> symbol = root; symbol || !toSources.empty() || !toReaders.empty();) {
      if (symbol) {
        placeOperandsOf(*symbol);
        toSources.insert(toSources.end(), inputs_[*symbol].rbegin(), inputs_[*symbol].rend());
        toReaders.insert(toReaders.end(), outputs_[*symbol].begin(), outputs_[*symbol].end());
      }
      if (!toSources.empty()) {
        symbol = placeOtherEnd(*toSources.back());
        toSources.pop_back();
      } else if (!toReaders.empty()) {
        symbol = placeOtherEnd(*toReaders.front());
        toReaders.pop_front();
      } else {
        symbol.reset();
      }
    }
  }

  void placeOperandsOf(std::size_t box) {
    for (const auto* links : {&inputs_[box], &outputs_[box]}) {
      for (const Link* link : *links) {
        if (symbols_[box].isBox() && link->source && (isOperand(*link->source) || isOperand(link->reader))) {
          placeOtherEnd(*link);
        }
      }
    }
  }

  /// Returns the symbol that it has placed, if any.
  std::optional<std::size_t> placeOtherEnd(const Link& link) {
    if (!link.source || (isPlaced_[*link.source] && isPlaced_[link.reader])) {
      return std::nullopt;
    }
    const bool isSource = isPlaced_[link.reader];
    const std::size_t symbol = isSource ? *link.source : link.reader;
    const std::size_t anchor = isSource ? link.reader : *link.source;
    const int rise = band_.endOf(link).y - band_.startOf(link).y;
    const int level = symbols_[symbol].at.y + (isSource ? rise : -rise);
    settle(symbol,
           isOperand(symbol) || isOperand(anchor) || isLevelInEditor(link) ? level
                                                                           : heightBeside(anchor, symbol),
           &link);
    return symbol;
  }

  /// Each editor has boxes of its own height, so this can only ask whether the wire might be straight.
  [[nodiscard]] bool isLevelInEditor(const Link& link) const {
    constexpr double slack = 15;
    const auto deepest = [&](std::size_t symbol, std::size_t pin) {
      return symbols_[symbol].isBox()
                 ? 60 + 50 * static_cast<double>(std::max(pin, inputs_[symbol].size() / 2))
                 : 0;
    };
    const double drop = editorY(link.reader) - editorY(*link.source);
    return drop <= deepest(*link.source, link.wire.output) + slack &&
           -drop <= deepest(link.reader, link.pin) + slack;
  }

  [[nodiscard]] int heightBeside(std::size_t anchor, std::size_t symbol) const {
    const auto firstPin = [&](std::size_t which) { return symbols_[which].isBox() ? 2 * gridStep : 0; };
    return symbols_[anchor].at.y + toGrid(editorY(symbol) - editorY(anchor)) + firstPin(symbol) -
           firstPin(anchor);
  }

  /// The long horizontal part of a wire, which symbols keep clear of.
  [[nodiscard]] Rectangle corridorOf(const Link& link) const {
    const Point start = band_.startOf(link);
    const Point end = band_.endOf(link);
    const int y = link.bendsLate ? start.y : end.y;
    return {start.x + leastGap, y - 1, end.x - leastGap, y + 1};
  }

  /// Puts the symbol at the first height from `y` on at which it is clear, and so are its wire to the rail
  /// and the link that leads to it.
  void settle(std::size_t index, int y, const Link* via) {
    Symbol& symbol = symbols_[index];
    symbol.at.y = 0;
    std::vector<std::pair<int, int>> taken;
    const auto avoid = [&](const Rectangle& own, const std::vector<Rectangle>& others) {
      for (const Rectangle& other : others) {
        if (own.left < own.right && own.left < other.right && other.left < own.right) {
          taken.emplace_back(other.top - own.bottom, other.bottom - own.top);
        }
      }
    };
    const Rectangle room = symbol.room();
    avoid({room.left - leastGap + 1, room.top, room.right + leastGap - 1, room.bottom}, rooms_);
    avoid(room, corridors_);
    for (const Link* link : inputs_[index]) {
      if (!link->source || (link == via && !link->bendsLate)) {
        avoid(corridorOf(*link), rooms_);
      }
    }
    if (via != nullptr && via->source == index && via->bendsLate) {
      avoid(corridorOf(*via), rooms_);
    }
    std::ranges::sort(taken);
    for (const auto& [from, to] : taken) {
      while (from < y && y < to) {
        y += gridStep;
      }
    }
    symbol.at.y = y;
    isPlaced_[index] = true;
    rooms_.push_back(symbol.room());
    reserveCorridorsOf(index);
  }

  void reserveCorridorsOf(std::size_t symbol) {
    for (const auto* links : {&inputs_[symbol], &outputs_[symbol]}) {
      for (const Link* link : *links) {
        const Rectangle corridor = corridorOf(*link);
        if (isPlaced_[link->reader] && isPlaced_[link->source.value_or(symbol)] &&
            corridor.left <= corridor.right) {
          corridors_.push_back(corridor);
        }
      }
    }
  }

  Band& band_;
  std::vector<Symbol>& symbols_;
  /// 0 without positions, which makes all symbols level.
  double scale_;
  std::vector<std::vector<const Link*>> inputs_;
  std::vector<std::vector<const Link*>> outputs_;
  std::vector<bool> isPlaced_;
  std::vector<Rectangle> rooms_;
  std::vector<Rectangle> corridors_;
};

} // namespace

void placeSymbols(Band& band, std::optional<EditorFrame> frame) {
  SymbolPlacer placer(band, frame ? frame->scale : 0);
  if (frame) {
    placer.takeEditorsColumns(frame->left * frame->scale);
  } else {
    placer.findColumns();
  }
  placer.findHeights();
}

} // namespace stc::draw
