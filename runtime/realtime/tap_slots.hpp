// Keeps the values that scans note for the drawings which are being watched. See stc/taps.hpp.
#pragma once

#include "stc/taps.hpp"

#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace stc::rt {

struct TapValue {
  /// The run of the POU that has noted it.
  uint32_t run = 0;
  uint32_t type = 0;
  /// Of a long string, only the start.
  std::array<unsigned char, 23> bytes{};
  bool isCut = false;
};

/// One instance that is watched. All of this belongs to the main thread.
struct TapSlot {
  static constexpr std::size_t count = 8;
  static constexpr std::size_t longestName = 255;

  /// Two values for each tap: one of the run that may be under way, and one of the run before.
  using Room = std::span<std::array<TapValue, 2>>;

  std::array<char, longestName + 1> pou{};
  Address instance = 0;
  /// A client may be served in the middle of `noteTap`, so a room is replaced whole, and never freed.
  const Room* room = nullptr;
  bool isWatched = false;
  /// Counts the scans in which the POU has run.
  uint32_t run = 0;
  /// On the program's clock, which stands still in a frozen PLC.
  int64_t askedAt = 0;
  std::optional<int64_t> ranAt;
};

/// Starts to watch an instance, or goes on for a few seconds more. It takes the slot that has not been asked
/// for the longest. The caller gives the slot a room.
TapSlot& watchTaps(std::string_view pou, Address instance, int64_t time);

} // namespace stc::rt
