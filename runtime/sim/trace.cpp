#include "runtime/sim/trace.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/sim/csv.hpp"

#include <algorithm>
#include <utility>

namespace stc::rt {

Trace::Trace(std::vector<Variable> columns, TraceRows rows)
    : columns_(std::move(columns)), rows_(rows), values_(columns_.size()), pending_("cycle") {
  for (const Variable& column : columns_.variables()) {
    pending_ += ',';
    appendCell(pending_, column.name);
  }
  pending_ += '\n';
}

void Trace::noteScan(int64_t cycle, const unsigned char* copy) {
  if (cycle != cycle_) {
    endCycle();
  }
  std::copy_n(copy, values_.size(), values_.begin());
  cycle_ = cycle;
  isCycleOpen_ = true;
}

void Trace::endCycle() {
  if (std::exchange(isCycleOpen_, false) && rows_ != TraceRows::Last) {
    addRow();
  }
}

void Trace::addRow() {
  bool changed = !earlierValues_;
  if (earlierValues_ != values_) {
    earlierValues_ = values_;
    scratch_.clear();
    for (std::size_t index = 0; index < columns_.variables().size(); ++index) {
      scratch_ += ',';
      if (isText(*columns_.variables()[index].type)) {
        appendCell(scratch_, escapeFormula(columns_.textOf(index, values_.data())));
      } else {
        columns_.appendValueOf(scratch_, index, values_.data());
      }
    }
    // Bytes can differ where values do not: in a neighbouring bit, or past the end of a string.
    changed = changed || scratch_ != cells_;
    cells_.swap(scratch_);
  }
  if (changed || rows_ != TraceRows::Changes) {
    pending_ += std::to_string(cycle_);
    pending_ += cells_;
    pending_ += '\n';
  }
  constexpr std::size_t worthWriting = 65536;
  if (pending_.size() >= worthWriting) {
    flush();
  }
}

void Trace::flush() {
  if (!writeAll(STDOUT_FILENO, std::exchange(pending_, {}))) {
    throw Error("cannot write the trace: " + describeErrno(errno));
  }
}

void Trace::finish() {
  endCycle();
  if (rows_ == TraceRows::Last && cycle_ >= 0) {
    addRow();
  }
  flush();
}

} // namespace stc::rt
