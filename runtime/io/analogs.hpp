// The analog inputs and outputs of one run. Drivers see their counts, and everything else their values.
#pragma once

#include "runtime/state/variable.hpp"
#include "stc/analog.hpp"
#include "stc/protocol.hpp"

#include <span>

namespace stc::rt {

/// Only `add` allocates.
class Analogs {
public:
  void add(const Analog& analog);

  /// Around the drivers' `read`. A driver that has nothing new finds the last count, and may leave it.
  void beforeRead();
  void afterRead();
  /// Around the drivers' `write`. The program keeps the value that it wrote, also one outside the range.
  void beforeWrite();
  void afterWrite() const;

  /// For an online change: the name and the last count of each input. A driver may have nothing new at first.
  void saveCounts(protocol::Fields& fields) const;
  void restoreCounts(std::span<const std::string> fields);

  /// Gives the outputs of an image, such as that of the safe values, their counts.
  void convertOutputs(unsigned char* image) const;
  /// For a model of a card: gives the inputs in the state the counts that stand for their values.
  void showInputsAsCounts() const;
  [[nodiscard]] bool isFlag(const Slot& slot) const;

private:
  struct Input {
    const Analog* analog;
    int32_t count = 0;
    double lastGood = 0;
  };

  struct Output {
    const Analog* analog;
    double value = 0;
    bool loggedNan = false;
  };

  std::vector<Input> inputs_;
  std::vector<Output> outputs_;
  bool hasRead_ = false;
};

} // namespace stc::rt
