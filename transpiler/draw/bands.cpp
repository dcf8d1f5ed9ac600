#include "draw/band.hpp"
#include "draw/disjoint_sets.hpp"
#include "draw/network_symbols.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace stc::draw {
namespace {

using syntax::Element;
using syntax::ElementKind;
using syntax::Network;

/// Elements that wires connect. `top` and `bottom` are the editor's heights, or else places in the file.
struct Group {
  double top = 0;
  double bottom = 0;
  std::vector<std::size_t> elements;
};

/// A continuation has a name in place of a wire.
void forEachDrawnWire(const Element& element, const auto& visit) {
  for (std::size_t pin = 0; pin < element.inputs.size() && element.kind != ElementKind::Continuation; ++pin) {
    for (const syntax::Wire& wire : element.inputs[pin].wires) {
      visit(pin, wire);
    }
  }
}

/// From the top. A rail connects nothing.
std::vector<Group> connectedGroups(const Network& network, bool atPositions) {
  const std::vector<Element>& elements = network.elements;
  DisjointSets connected(elements.size());
  for (std::size_t index = 0; index < elements.size(); ++index) {
    forEachDrawnWire(elements[index], [&](std::size_t /*pin*/, const syntax::Wire& wire) {
      if (elements[wire.element].kind != ElementKind::Rail) {
        connected.join(index, wire.element);
      }
    });
  }
  std::vector<Group> groups;
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t index = 0; index < elements.size(); ++index) {
    if (elements[index].kind == ElementKind::Rail) {
      continue;
    }
    const double y = atPositions ? elements[index].y : static_cast<double>(index);
    const auto [number, isNew] = numbers.emplace(connected.find(index), groups.size());
    Group& group = isNew ? groups.emplace_back(Group{y, y}) : groups[number->second];
    group.top = std::min(group.top, y);
    group.bottom = atPositions ? std::max(group.bottom, y) : group.top;
    group.elements.push_back(index);
  }
  std::ranges::stable_sort(groups, {}, &Group::top);
  return groups;
}

std::vector<Group> mergeNeighbours(std::vector<Group> groups) {
  std::vector<Group> merged;
  for (Group& group : groups) {
    if (merged.empty() || group.top > merged.back().bottom) {
      merged.push_back(std::move(group));
      continue;
    }
    merged.back().bottom = std::max(merged.back().bottom, group.bottom);
    std::ranges::copy(group.elements, std::back_inserter(merged.back().elements));
  }
  return merged;
}

Band bandOf(const Group& group, const Network& network) {
  Band band;
  std::map<std::size_t, std::size_t> symbolOf;
  for (const std::size_t index : group.elements) {
    symbolOf.emplace(index, band.symbols.size());
    band.symbols.push_back(measureSymbol(network, index));
  }
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> readers;
  for (std::size_t reader = 0; reader < band.symbols.size(); ++reader) {
    forEachDrawnWire(*band.symbols[reader].element, [&](std::size_t pin, const syntax::Wire& wire) {
      const auto source = symbolOf.find(wire.element);
      band.links.push_back(
          {wire, source == symbolOf.end() ? std::nullopt : std::optional(source->second), reader, pin});
      ++readers[{wire.element, wire.output}];
    });
  }
  for (Link& link : band.links) {
    const bool isJoined = band.symbols[link.reader].element->inputs[link.pin].wires.size() > 1;
    link.bendsLate = isJoined || readers[{link.wire.element, link.wire.output}] == 1;
  }
  return band;
}

} // namespace

std::optional<EditorFrame> editorFrameOf(const Network& network) {
  std::set<double> columns;
  for (const Element& element : network.elements) {
    if (element.kind != ElementKind::Rail) {
      columns.insert(element.x);
    }
  }
  // CODESYS writes the same position for every element of LD and FBD.
  constexpr double farthest = 1e12;
  if (network.scale == 0 || columns.size() < 2 || *columns.rbegin() - *columns.begin() > farthest) {
    return std::nullopt;
  }
  return EditorFrame{*columns.begin(), network.scale};
}

std::vector<Band> cutIntoBands(const Network& network) {
  const bool atPositions = editorFrameOf(network).has_value();
  std::multimap<double, const syntax::DrawnComment*> notes;
  for (const syntax::DrawnComment& note : network.notes) {
    notes.emplace(atPositions ? note.y : static_cast<double>(note.position), &note);
  }
  std::vector<Band> bands;
  const auto addNotesUpTo = [&](auto end) {
    for (auto note = notes.begin(); note != end; note = notes.erase(note)) {
      if (!trim(note->second->text).empty()) {
        bands.push_back({.comment = commentLines(note->second->text)});
      }
    }
  };
  for (const Group& group : mergeNeighbours(connectedGroups(network, atPositions))) {
    addNotesUpTo(notes.upper_bound(group.bottom));
    bands.push_back(bandOf(group, network));
  }
  addNotesUpTo(notes.end());
  return bands;
}

} // namespace stc::draw
