// Values for variables, cycle by cycle: the inputs of a simulation, or its expected trace.
#pragma once

#include "runtime/sim/csv.hpp"
#include "runtime/state/value.hpp"

namespace stc::rt {

class Scenario {
public:
  /// A cell that is not empty.
  struct Cell {
    int64_t cycle;
    uint32_t column;
    uint32_t line;
    Bytes value;
  };

  /// Only an expected trace may name constants.
  enum class Use { Inputs, Expectations };

  Scenario() = default;
  /// Checks every name and value, and throws an Error for the first that is wrong.
  explicit Scenario(const CsvTable& table, Use use = Use::Inputs);

  /// Writes the cells up to this cycle that have not been written yet, and tells `onWrite` each variable.
  /// From a variable for which `mustWait` holds, the rest waits for the next call.
  void apply(int64_t cycle, const auto& onWrite, const auto& mustWait) {
    for (; next_ < cells_.size() && cells_[next_].cycle <= cycle; ++next_) {
      const Slot& slot = columns_[cells_[next_].column];
      if (mustWait(slot)) {
        return;
      }
      slot.store(cells_[next_].value.data());
      onWrite(slot);
    }
  }
  void apply(int64_t cycle, const auto& onWrite) {
    apply(cycle, onWrite, [](const Slot&) { return false; });
  }
  void apply(int64_t cycle) {
    apply(cycle, [](const Slot&) {});
  }
  void rewind() { next_ = 0; }

  [[nodiscard]] const std::vector<Variable>& columns() const { return columns_; }
  /// In order of cycle.
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  /// How many cycles it takes to reach the last row.
  [[nodiscard]] int64_t length() const { return length_; }

private:
  std::vector<Variable> columns_;
  std::vector<Cell> cells_;
  int64_t length_ = 0;
  std::size_t next_ = 0;
};

} // namespace stc::rt
