// The parts of the request `wires` that need no running PLC, so that a replay can answer it too.
#pragma once

#include "runtime/realtime/tap_slots.hpp"
#include "stc/protocol.hpp"

namespace stc::rt {

struct WireRequest {
  /// There are three arguments at least. Throws an Error.
  explicit WireRequest(std::span<const std::string> arguments);

  [[nodiscard]] bool fitsInto(const TapSlot& slot) const {
    return slot.room != nullptr && slot.room->size() > highest;
  }
  /// It is never freed. Sizes double, so all of a slot's rooms take less than twice its largest.
  [[nodiscard]] const TapSlot::Room* newRoom() const;
  /// Takes the values of that run of the POU. It does not allocate.
  void read(const TapSlot& slot, uint32_t run, int64_t time);
  [[nodiscard]] std::vector<protocol::Fields> rows() const;

  std::string pou;
  Address instance = 0;
  uint32_t highest = 0;
  std::vector<uint32_t> numbers;

  std::optional<int64_t> age;
  std::vector<std::optional<TapValue>> values;
};

} // namespace stc::rt
