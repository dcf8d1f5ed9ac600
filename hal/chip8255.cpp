#include "hal/chip8255.hpp"

#include <algorithm>
#include <cassert>

namespace stc::hal {

Chip8255::Chip8255(Ports& ports, ChipLayout layout, unsigned card, unsigned chip, std::span<const Line> lines)
    : bus_(&ports), controlOffset_(layout.offsetOf(chip, ChipLayout::control)) {
  for (unsigned index = 0; index < ports_.size(); ++index) {
    ports_[index].offset = layout.offsetOf(chip, index);
  }
  for (const Line& line : lines) {
    if (line.card != card || line.chip != chip) {
      continue;
    }
    assert(line.port < ports_.size() && line.pin < 8);
    if (line.output) {
      ports_[line.port].outputs.push_back(line);
      makeOutput(line);
    } else {
      ports_[line.port].inputs.push_back(line);
    }
  }
}

void Chip8255::makeOutput(const Line& line) {
  ports_[line.port].outputPins |= line.port == 2 ? 0x0F << (line.pin & 4) : 0xFF;
  mode_ &= ~mode::bitOf(line.port, line.pin);
}

void Chip8255::retire(const Line& line) {
  makeOutput(line);
  ports_[line.port].retiredHighPins |= line.inverted ? 1U << line.pin : 0;
}

void Chip8255::writeMode() noexcept {
  bus_->out(controlOffset_, mode_);
}

bool Chip8255::read(unsigned char* image) noexcept {
  bool beganToFloat = false;
  for (Port& port : ports_) {
    if (port.inputs.empty()) {
      continue;
    }
    const uint8_t levels = bus_->in(port.offset);
    beganToFloat = beganToFloat || (levels == floatingBus && port.lastRead != floatingBus);
    port.lastRead = levels;
    for (const Line& line : port.inputs) {
      storeLevel(line, image, (levels >> line.pin & 1) != 0);
    }
  }
  return beganToFloat;
}

void Chip8255::write(const unsigned char* image) noexcept {
  for (Port& port : ports_) {
    if (port.outputPins != 0) {
      const uint8_t levels = port.levels(image);
      port.lastWritten.store(levels, std::memory_order_relaxed);
      bus_->out(port.offset, levels);
    }
  }
}

bool Chip8255::readsBack() const noexcept {
  const auto holds = [this](const Port& port) {
    return ((bus_->in(port.offset) ^ port.lastWritten) & port.outputPins) == 0;
  };
  // The second look keeps one disturbed reading from stopping a machine.
  return std::ranges::all_of(
      ports_, [&](const Port& port) { return port.outputPins == 0 || holds(port) || holds(port); });
}

bool Chip8255::floats() const noexcept {
  return std::ranges::all_of(ports_,
                             [this](const Port& port) { return bus_->in(port.offset) == floatingBus; });
}

bool Chip8255::drivesAnyPinHigh(const unsigned char* image) const {
  return std::ranges::any_of(ports_, [&](const Port& port) { return port.levels(image) != 0; });
}

uint8_t Chip8255::Port::levels(const unsigned char* image) const {
  uint8_t result = retiredHighPins;
  for (const Line& line : outputs) {
    result |= levelOf(line, image) ? 1U << line.pin : 0;
  }
  return result;
}

} // namespace stc::hal
