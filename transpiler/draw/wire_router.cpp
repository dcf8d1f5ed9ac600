// Wires run on a grid. Most are straight or have one step; the rest are found by a search.
#include "draw/band.hpp"
#include "draw/disjoint_sets.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <map>
#include <queue>
#include <set>
#include <unordered_map>
#include <utility>

namespace stc::draw {
namespace {

using Route = std::vector<Point>;
/// Wires that share a source or a reader. 0 is none.
using Net = std::size_t;

constexpr std::array<Point, 4> headings{{{gridStep, 0}, {0, gridStep}, {-gridStep, 0}, {0, -gridStep}}};
constexpr int east = 0;
constexpr int west = 2;
constexpr int crossingCost = 6;
constexpr int cornerCost = 4;
constexpr int roundsWithoutDetours = 2;

Point stepFrom(Point point, int heading) {
  return {point.x + headings[heading].x, point.y + headings[heading].y};
}

int headingOf(Point from, Point to) {
  if (from.y == to.y) {
    return to.x > from.x ? 0 : 2;
  }
  return to.y > from.y ? 1 : 3;
}

std::uint64_t keyOf(Point point) {
  return std::uint64_t{static_cast<std::uint32_t>(point.x)} << 32U | static_cast<std::uint32_t>(point.y);
}

class WireRouter {
public:
  /// Each round tries harder. The first ones take no detour where some more room would do.
  WireRouter(Band& band, int round) : band_(band), round_(round) {
    band.dots.clear();
    band.lastCoils.clear();
    band.extent = band.symbols.front().room();
    for (const Symbol& symbol : band.symbols) {
      const Rectangle room = symbol.room();
      for (int x = room.left; x <= room.right; x += gridStep) {
        for (int y = room.top; y <= room.bottom; y += gridStep) {
          cells_[keyOf({x, y})].isBlocked = true;
        }
      }
      takeIn({room.left, room.top});
      takeIn({room.right, room.bottom});
    }
  }

  /// Returns the links that it found no free way for. They are drawn over others.
  std::vector<const Link*> run() {
    const std::vector<Net> nets = findNets();
    std::vector<std::size_t> order;
    for (std::size_t index = 0; index < nets.size(); ++index) {
      // No other wire may take the way out of a pin.
      cells_[keyOf(stepFrom(band_.startOf(band_.links[index]), east))].nets[0] = nets[index];
      cells_[keyOf(stepFrom(band_.endOf(band_.links[index]), west))].nets[0] = nets[index];
      order.push_back(index);
    }
    // The longest step comes first, so that the shorter ones need not cross it.
    std::ranges::stable_sort(order, {}, [&](std::size_t index) {
      const Point start = band_.startOf(band_.links[index]);
      const Point end = band_.endOf(band_.links[index]);
      return std::pair(end.x < start.x, -std::abs(end.y - start.y));
    });
    std::erase_if(order, [&](std::size_t index) { return routeStraight(band_.links[index], nets[index]); });
    // A wire that bends needs room to turn right at its pins.
    for (const std::size_t index : order) {
      cells_[keyOf(stepFrom(band_.startOf(band_.links[index]), east))].nets[1] = nets[index];
      cells_[keyOf(stepFrom(band_.endOf(band_.links[index]), west))].nets[1] = nets[index];
    }
    std::vector<const Link*> stuck;
    for (const std::size_t index : order) {
      Link& link = band_.links[index];
      if (const std::optional<Route> route = findRoute(link, nets[index])) {
        link.route = *route;
        occupy(link.route, nets[index]);
      } else {
        link.route = withStep(link, band_.endOf(link).x - gridStep);
        stuck.push_back(&link);
      }
    }
    findLastCoils();
    return stuck;
  }

private:
  struct Cell {
    bool isBlocked = false;
    /// What runs through it horizontally, and vertically.
    std::array<Net, 2> nets{};
    /// A bit for each heading in which a wire leaves it.
    unsigned arms = 0;
  };

  void takeIn(Point point) {
    Rectangle& extent = band_.extent;
    extent = {0, std::min(extent.top, point.y), std::max(extent.right, point.x),
              std::max(extent.bottom, point.y)};
  }

  [[nodiscard]] std::vector<Net> findNets() const {
    DisjointSets joined(band_.links.size());
    std::map<std::uint64_t, std::size_t> firstAt;
    for (std::size_t index = 0; index < band_.links.size(); ++index) {
      for (const Point pin : {band_.startOf(band_.links[index]), band_.endOf(band_.links[index])}) {
        joined.join(index, firstAt.emplace(keyOf(pin), index).first->second);
      }
    }
    std::vector<Net> nets;
    for (std::size_t index = 0; index < band_.links.size(); ++index) {
      nets.push_back(joined.find(index) + 1);
    }
    return nets;
  }

  /// The cost of passing a point, beyond its length; nothing where the wire may not.
  [[nodiscard]] std::optional<int> costAt(Point point, int arrival, int departure, Net net) const {
    const auto found = cells_.find(keyOf(point));
    const Cell cell = found == cells_.end() ? Cell{} : found->second;
    const auto isForeign = [&](int heading) {
      return cell.nets[heading % 2] != 0 && cell.nets[heading % 2] != net;
    };
    if (cell.isBlocked || point.x <= 0 || isForeign(arrival) || isForeign(departure)) {
      return std::nullopt;
    }
    const bool isShared = (cell.arms & (1U << departure)) != 0;
    return (isForeign(arrival + 1) ? crossingCost : 0) + (arrival == departure ? 0 : cornerCost) +
           (isShared ? 0 : 1);
  }

  [[nodiscard]] std::optional<int> costOf(const Route& route, Net net) const {
    int total = 0;
    for (std::size_t leg = 1; leg < route.size(); ++leg) {
      const int heading = headingOf(route[leg - 1], route[leg]);
      for (Point point = route[leg - 1]; point != route[leg];) {
        point = stepFrom(point, heading);
        if (point == route.back()) {
          break;
        }
        const int departure = point == route[leg] ? headingOf(point, route[leg + 1]) : heading;
        const std::optional<int> cost = costAt(point, heading, departure, net);
        if (!cost) {
          return std::nullopt;
        }
        total += *cost;
      }
    }
    return total;
  }

  bool routeStraight(Link& link, Net net) {
    const Point start = band_.startOf(link);
    const Point end = band_.endOf(link);
    const bool isFree = start.y == end.y && start.x < end.x && costOf({start, end}, net);
    if (isFree) {
      link.route = {start, end};
      occupy(link.route, net);
    }
    return isFree;
  }

  [[nodiscard]] Route withStep(const Link& link, int x) const {
    const Point start = band_.startOf(link);
    const Point end = band_.endOf(link);
    return {start, {x, start.y}, {x, end.y}, end};
  }

  [[nodiscard]] std::optional<Route> findRoute(const Link& link, Net net) const {
    constexpr int mostTries = 16;
    const Point start = band_.startOf(link);
    const Point end = band_.endOf(link);
    std::optional<std::pair<int, int>> best;
    const int tracks = start.y == end.y ? 0 : std::min((end.x - start.x) / gridStep - 1, mostTries);
    // Comparing all tracks would take quadratic time where one contact feeds a thousand rungs.
    const bool isLong = std::abs(end.y - start.y) > 100 * gridStep;
    for (int track = 1; track <= tracks && !(best && isLong); ++track) {
      const int x = link.bendsLate ? end.x - track * gridStep : start.x + track * gridStep;
      if (const std::optional<int> cost = costOf(withStep(link, x), net)) {
        const std::pair choice(*cost + 2 * track, x);
        best = std::min(best.value_or(choice), choice);
      }
    }
    if (best) {
      return withStep(link, best->second);
    }
    if (round_ <= roundsWithoutDetours && start.x < end.x && end.x - start.x < mostTries * gridStep / 2) {
      return std::nullopt;
    }
    return search(start, end, net);
  }

  /// A*, over the points of the grid and the headings in which they are reached.
  [[nodiscard]] std::optional<Route> search(Point start, Point end, Net net) const {
    const std::size_t mostVisits =
        (5000 + 20 * (std::abs(end.x - start.x) + std::abs(end.y - start.y))) * round_;
    struct Visit {
      Point point;
      int heading;
      int cost;
      std::size_t before;
    };
    std::vector<Visit> visits{{stepFrom(start, east), east, 0, 0}};
    std::unordered_map<std::uint64_t, unsigned> done;
    // Of equal estimates the latest comes first, since it is nearest to the end.
    std::priority_queue<std::pair<int, std::size_t>> open;
    for (open.emplace(0, 0); !open.empty() && visits.size() < mostVisits;) {
      const std::size_t index = open.top().second;
      const Visit visit = visits[index];
      open.pop();
      if (visit.point == end) {
        Route route{end};
        for (std::size_t at = index; at != 0; at = visits[at].before) {
          if (const Visit& before = visits[visits[at].before]; before.heading != visits[at].heading) {
            route.push_back(before.point);
          }
        }
        route.push_back(start);
        return Route(route.rbegin(), route.rend());
      }
      unsigned& reached = done[keyOf(visit.point)];
      if ((std::exchange(reached, reached | 1U << visit.heading) & 1U << visit.heading) != 0) {
        continue;
      }
      for (const int heading : {visit.heading, (visit.heading + 1) % 4, (visit.heading + 3) % 4}) {
        const Point next = stepFrom(visit.point, heading);
        if (const std::optional<int> cost = costAt(visit.point, visit.heading, heading, net)) {
          visits.push_back({next, heading, visit.cost + *cost + 1, index});
          const int remaining = 3 * (std::abs(end.x - next.x) + std::abs(end.y - next.y)) / gridStep;
          open.emplace(-visits.back().cost - remaining, visits.size() - 1);
        }
      }
    }
    return std::nullopt;
  }

  void occupy(const Route& route, Net net) {
    const auto addArm = [&](Point point, int heading) {
      Cell& cell = cells_[keyOf(point)];
      const auto isJoint = [&] { return cell.nets[0] == cell.nets[1] && std::popcount(cell.arms) >= 3; };
      const bool wasJoint = isJoint();
      cell.nets[heading % 2] = net;
      cell.arms |= 1U << heading;
      if (isJoint() && !wasJoint) {
        band_.dots.push_back(point);
      }
    };
    for (std::size_t leg = 1; leg < route.size(); ++leg) {
      const int heading = headingOf(route[leg - 1], route[leg]);
      for (Point point = route[leg - 1]; point != route[leg];) {
        addArm(point, heading);
        point = stepFrom(point, heading);
        addArm(point, (heading + 2) % 4);
      }
      takeIn(route[leg]);
    }
  }

  void findLastCoils() {
    const Net own = band_.links.size() + 1;
    for (std::size_t index = 0; index < band_.symbols.size(); ++index) {
      const Point start = band_.symbols[index].output(0);
      if (band_.symbols[index].is(syntax::ElementKind::Coil) &&
          costOf({start, {band_.extent.right + 2 * gridStep, start.y}}, own)) {
        band_.lastCoils.push_back(index);
      }
    }
  }

  Band& band_;
  int round_;
  std::unordered_map<std::uint64_t, Cell> cells_;
};

/// Opens more tracks at the pins of these links, by moving all that lies to the right of them.
void makeRoomFor(const std::vector<const Link*>& links, Band& band) {
  std::set<int> cuts;
  for (const Link* link : links) {
    const int start = band.startOf(*link).x;
    const int end = band.endOf(*link).x;
    cuts.insert(end);
    if (std::ranges::any_of(band.symbols, [&](const Symbol& symbol) {
          return symbol.at.x >= start && (symbol.at.x < end || end < start);
        })) {
      cuts.insert(start);
    }
  }
  for (Symbol& symbol : band.symbols) {
    symbol.at.x +=
        2 * gridStep * static_cast<int>(std::distance(cuts.begin(), cuts.upper_bound(symbol.at.x)));
  }
}

} // namespace

void routeWires(Band& band) {
  constexpr int mostRounds = 10;
  for (int round = 1;; ++round) {
    const std::vector<const Link*> stuck = WireRouter(band, round).run();
    if (stuck.empty() || round == mostRounds) {
      return;
    }
    makeRoomFor(stuck, band);
  }
}

} // namespace stc::draw
