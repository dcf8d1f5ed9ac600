// Bytes, or one bit, for a place in the state.
#pragma once

#include "runtime/state/variable.hpp"

namespace stc::rt {

struct Patch {
  uint32_t offset = 0;
  int8_t bit = wholeBytes;
  std::string bytes;

  /// With the value that the slot has now.
  static Patch of(const Slot& slot) {
    return {slot.offset, slot.bit, std::string(slot.address(), slot.address() + slot.size())};
  }

  /// Calls `use` with a slot that covers the same bits, and lasts only for that call.
  void withSlot(const auto& use) const {
    const Type raw{"", Kind::Unsigned, static_cast<uint32_t>(bytes.size())};
    use(Slot{&raw, offset, bit});
  }

  void store(unsigned char* state = program.state) const {
    withSlot(
        [&](const Slot& slot) { slot.store(reinterpret_cast<const unsigned char*>(bytes.data()), state); });
  }
};

using Patches = std::vector<Patch>;

} // namespace stc::rt
