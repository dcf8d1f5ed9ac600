// Numbers the values that the monitor shows in drawings and charts.
#pragma once

#include "syntax/network.hpp"

namespace stc::lowering {

/// Fills in each POU's `taps`, unless it has them. The numbers depend on the POU's source alone, so the
/// monitor and a PLC that was built from the same sources agree on them.
void numberTaps(syntax::Project& project);

/// Any box may turn out to be a timer, whose progress is shown even where PT and ET are not drawn.
inline syntax::TapNumber presetTap(const syntax::Element& box) {
  return box.tap + 1;
}

inline syntax::TapNumber elapsedTap(const syntax::Element& box) {
  return box.tap + 2;
}

} // namespace stc::lowering
