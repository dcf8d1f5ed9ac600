// Compares what the old and the new program drive, so that no output moves because of the change itself.
#pragma once

#include "runtime/change/blueprint.hpp"
#include "runtime/change/report.hpp"

namespace stc::rt {

struct Rewiring {
  /// The output pins that no longer have a variable; see `hal::Setup::retiredLines`.
  std::vector<hal::Line> retiredLines;
  /// The outputs of Modbus devices that the old program must make safe.
  protocol::Fields droppedRemoteOutputs;
  /// Their inputs for which the old program has no value.
  protocol::Fields newRemoteInputs;
  /// For each output of the new program: the old one has driven it, so it need not start safe.
  std::vector<bool> drivenOutputs;
};

/// The result points into `old`. What cannot be done is refused in the report.
Rewiring planRewiring(const Blueprint& old, const Blueprint& fresh, ChangeReport& report);
/// When the state is carried over: lists the outputs that nothing would switch off any more.
void listUnwrittenOutputs(const Blueprint& old, ChangeReport& report);

} // namespace stc::rt
