// The CSV trace on standard output.
#pragma once

#include "runtime/state/selection.hpp"

namespace stc::rt {

enum class TraceRows { All, Changes, Last };

class Trace {
public:
  Trace(std::vector<Variable> columns, TraceRows rows);

  [[nodiscard]] const Selection& columns() const { return columns_; }

  /// Takes a row from the state.
  void record(int64_t cycle) {
    columns_.capture(values_.data());
    cycle_ = cycle;
    if (rows_ != TraceRows::Last) {
      addRow();
    }
  }
  /// Takes a copy of `columns()` after a scan. Another task may yet scan in that cycle, so it gets its row
  /// only at `endCycle`, at a scan of another cycle, or at the finish.
  void noteScan(int64_t cycle, const unsigned char* copy);
  void endCycle();

  /// Both throw an Error when standard output takes no more.
  void flush();
  void finish();

private:
  void addRow();

  Selection columns_;
  TraceRows rows_;
  int64_t cycle_ = -1;
  bool isCycleOpen_ = false;
  Bytes values_;
  /// The values of the row before, as bytes and as text.
  std::optional<Bytes> earlierValues_;
  std::string cells_;
  std::string scratch_;
  std::string pending_;
};

} // namespace stc::rt
