// An 8255 in mode 0, with the lines that are wired to it.
#pragma once

#include "stc/hal/driver.hpp"

#include <array>
#include <atomic>

namespace stc::hal {

/// The control word's bits: mode 0, and each group that is an input.
namespace mode {
inline constexpr uint8_t select = 0x80;
inline constexpr uint8_t inputA = 0x10;
inline constexpr uint8_t inputCHigh = 0x08;
inline constexpr uint8_t inputB = 0x02;
inline constexpr uint8_t inputCLow = 0x01;
inline constexpr uint8_t allInputs = select | inputA | inputCHigh | inputB | inputCLow;

/// The bit that gives the direction of a pin's group.
constexpr uint8_t bitOf(unsigned port, unsigned pin) {
  if (port == 2) {
    return pin < 4 ? inputCLow : inputCHigh;
  }
  return port == 0 ? inputA : inputB;
}
} // namespace mode

/// What an address reads as when nothing answers there.
inline constexpr uint8_t floatingBus = 0xFF;

/// Where a card has its chips: A, B, C and control of one chip, then those of the next.
struct ChipLayout {
  static constexpr unsigned registersOnChip = 4;
  static constexpr unsigned control = 3;

  unsigned first;
  unsigned stride;
  unsigned chips;

  [[nodiscard]] constexpr unsigned offsetOf(unsigned chip, unsigned index) const {
    return first + (chip * registersOnChip + index) * stride;
  }
};

class Chip8255 {
public:
  /// Takes those of `lines` that are on this card and chip.
  Chip8255(Ports& ports, ChipLayout layout, unsigned card, unsigned chip, std::span<const Line> lines);

  /// Keeps a pin of this chip an output, and high if the line is `inverted`.
  void retire(const Line& line);

  /// Sets the directions. That clears the output latches, so safe values must follow at once.
  void writeMode() noexcept;
  /// Each makes one access to each port that it needs. `read` returns true when a port has just begun to
  /// read as all ones, as it does when the card is gone.
  bool read(unsigned char* image) noexcept;
  void write(const unsigned char* image) noexcept;
  /// The output ports hold what was last written. Those of a chip that is absent or was reset do not.
  [[nodiscard]] bool readsBack() const noexcept;
  /// Every port reads as all ones.
  [[nodiscard]] bool floats() const noexcept;
  [[nodiscard]] bool hasOutputs() const { return mode_ != mode::allInputs; }
  [[nodiscard]] bool drivesAnyPinHigh(const unsigned char* image) const;

private:
  struct Port {
    unsigned offset = 0;
    std::vector<Line> inputs;
    std::vector<Line> outputs;
    /// The pins of the groups that are outputs, wired or not.
    uint8_t outputPins = 0;
    uint8_t retiredHighPins = 0;
    uint8_t lastRead = 0;
    std::atomic<uint8_t> lastWritten = 0;

    [[nodiscard]] uint8_t levels(const unsigned char* image) const;
  };

  void makeOutput(const Line& line);

  Ports* bus_;
  unsigned controlOffset_;
  uint8_t mode_ = mode::allInputs;
  std::array<Port, 3> ports_;
};

} // namespace stc::hal
