#include "lower/chart/graph.hpp"

#include "text/codes.hpp"
#include "text/diagnostics.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <array>

namespace stc::lowering {
namespace {

class StepFinder {
public:
  StepFinder(const syntax::Chart& chart, Diagnostics& diagnostics) : diagnostics_(diagnostics) {
    for (const syntax::Step& step : chart.steps) {
      numbers_.emplace(step.name.text, names_.size());
      names_.push_back(step.name.text);
    }
  }

  /// False when a name is unknown.
  bool find(const std::vector<syntax::Name>& names, std::vector<std::size_t>& steps) {
    bool allKnown = true;
    std::unordered_set<std::size_t> seen;
    for (const syntax::Name& name : names) {
      const auto found = numbers_.find(name.text);
      if (found == numbers_.end()) {
        reportUnknown(name);
        allKnown = false;
      } else if (seen.insert(found->second).second) {
        steps.push_back(found->second);
      }
    }
    return allKnown;
  }

private:
  void reportUnknown(const syntax::Name& name) {
    if (reported_.insert(name.text).second) {
      const NearestName nearest = nearestName(name.text, names_);
      diagnostics_.report(code::unknownStep, name.where, "the SFC has no step `{}`{}", name.text,
                          nearest.suggestion());
      diagnostics_.suggest(name.text, nearest.best());
    }
  }

  Diagnostics& diagnostics_;
  NameMap<std::size_t> numbers_;
  std::vector<std::string> names_;
  NameSet reported_;
};

bool winsOver(const ChartGraph::Link& left, const ChartGraph::Link& right) {
  const auto& first = left.transition->priority;
  const auto& second = right.transition->priority;
  return first && (!second || *first < *second);
}

std::string listed(const std::vector<syntax::Name>& names) {
  return names.empty() ? "()" : join(transformed(names, &syntax::Name::text));
}

} // namespace

ChartGraph linkChart(const syntax::Chart& chart, Diagnostics& diagnostics) {
  ChartGraph graph{.chart = &chart};
  StepFinder finder(chart, diagnostics);
  for (const syntax::Transition& transition : chart.transitions) {
    ChartGraph::Link link{.transition = &transition};
    const bool sourcesKnown = finder.find(transition.from, link.from);
    const bool targetsKnown = finder.find(transition.to, link.to);
    if (sourcesKnown && targetsKnown) {
      graph.links.push_back(std::move(link));
    } else {
      graph.complete = false;
    }
  }
  std::stable_sort(graph.links.begin(), graph.links.end(), winsOver);

  for (std::size_t step = 0; step < chart.steps.size(); ++step) {
    if (chart.steps[step].initial) {
      graph.initial.push_back(step);
    }
  }
  graph.outgoing.resize(chart.steps.size());
  for (std::size_t link = 0; link < graph.links.size(); ++link) {
    for (const std::size_t step : graph.links[link].from) {
      graph.outgoing[step].push_back(link);
    }
  }
  return graph;
}

std::string transitionName(const syntax::Transition& transition) {
  if (!transition.name.text.empty()) {
    return transition.name.text;
  }
  return listed(transition.from) + " -> " + listed(transition.to);
}

std::string_view qualifierName(syntax::Qualifier qualifier) {
  static constexpr std::array names{"N", "R", "S", "P", "P0", "P1", "L", "D", "SD", "DS", "SL"};
  return names.at(static_cast<std::size_t>(qualifier));
}

} // namespace stc::lowering
