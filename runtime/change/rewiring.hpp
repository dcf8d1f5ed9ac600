// Compares what the old and the new program drive, so that no output moves because of the change itself.
#pragma once

#include "runtime/change/blueprint.hpp"
#include "runtime/change/report.hpp"

namespace stc::rt {

struct Rewiring {
  /// The output pins that no longer have a variable; see `hal::Setup::retiredLines`.
  std::vector<hal::Line> retiredLines;
  /// The outputs of Modbus devices that the old program must make safe: a name, then its device.
  protocol::Fields droppedRemoteOutputs;
  /// For each output of the new program: the old one has driven it, so it need not start safe.
  std::vector<bool> drivenOutputs;
};

/// The result points into `old`. What cannot be done is refused in the report.
Rewiring planRewiring(const Blueprint& old, const Blueprint& fresh, ChangeReport& report);

} // namespace stc::rt
