// Draws charts as SVG, for `stc graph` and for the monitor.
#pragma once

#include "syntax/tree.hpp"

namespace stc::draw {

struct ChartDrawing {
  /// The unit's name, and for a chart that is an action `unit.action`.
  std::string name;
  const syntax::Unit* unit;
  const syntax::Chart* chart;
  /// Each step is a group with the attribute `data-step`, which holds an empty text of class `time`.
  /// Each transition is one with its condition's `data-tap`, and an empty text of class `truth`.
  std::string svg;
};

/// The charts of a tree that has not been lowered. Reports the steps that transitions name in vain.
std::vector<ChartDrawing> drawCharts(const syntax::Project& project, Diagnostics& diagnostics);

} // namespace stc::draw
