// Drives variables at random. The same seed gives the same values everywhere.
#pragma once

#include "runtime/state/value.hpp"
#include "stc/analog.hpp"
#include "stc/services.hpp"

#include <random>

namespace stc::rt {

/// A value that is written before a scan.
struct Stimulus {
  int64_t cycle;
  uint32_t column;
  Bytes value;
};

/// Tests each `{assume}` on the present state. It calls generated code.
BrokenAssumptions checkAssumptions();

class RandomInputs {
public:
  /// Without names: the inputs, or else the programs' VAR_INPUTs. Throws an Error when there are none.
  RandomInputs(uint64_t seed, const std::vector<std::string>& names);

  /// Throws an Error when it finds no values that meet the assumptions.
  void beforeScan(int64_t cycle);

  [[nodiscard]] const std::vector<Variable>& columns() const { return columns_; }
  /// All that was written, in order.
  [[nodiscard]] const std::vector<Stimulus>& history() const { return history_; }

private:
  uint64_t below(uint64_t bound) { return generator_() % bound; }
  /// Draws a value, and mostly keeps it only if no more than so many assumptions are then broken.
  void change(uint32_t column, int64_t cycle, uint32_t mostBroken);
  void meetAssumptions(int64_t cycle);
  int64_t integerOf(const Type& type);
  double valueOf(const Analog& analog);
  std::string textFor(const Variable& column);

  std::mt19937_64 generator_;
  std::vector<Variable> columns_;
  std::vector<Stimulus> history_;
  /// In this phase a variable changes once in so many scans, on average.
  uint64_t pace_ = 2;
  int64_t phaseEnd_ = 20;
};

} // namespace stc::rt
