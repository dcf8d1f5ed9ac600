#include "runtime/realtime/tap_slots.hpp"

#include "runtime/shared/text.hpp"
#include "stc/services.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>

namespace stc::rt {
namespace {

/// A client that has gone says nothing, so a watch ends by itself.
constexpr int64_t tapWatchLasts = 3'000'000'000;

std::array<TapSlot, TapSlot::count> tapSlots;

} // namespace

bool isAnyTapWatched = false;

TapSlot& watchTaps(std::string_view pou, Address instance, int64_t time) {
  assert(pou.size() <= TapSlot::longestName);
  auto* slot = std::ranges::find_if(tapSlots, [&](const TapSlot& known) {
    return known.isWatched && known.instance == instance && sameName(known.pou.data(), pou);
  });
  if (slot == tapSlots.end()) {
    slot = std::ranges::min_element(
        tapSlots, {}, [](const TapSlot& known) { return std::pair(known.isWatched, known.askedAt); });
    *slot = {.instance = instance, .room = slot->room, .isWatched = true, .run = slot->run + 2};
    std::ranges::copy(pou, slot->pou.begin());
  }
  slot->askedAt = time;
  isAnyTapWatched = true;
  return *slot;
}

int32_t findTapSlot(const char* pou, Address instance) {
  int32_t found = -1;
  // Cleared first, since a client that is served meanwhile sets it.
  isAnyTapWatched = false;
  for (TapSlot& slot : tapSlots) {
    // A reset puts the clock back.
    slot.askedAt = std::min(slot.askedAt, now + tapWatchLasts);
    if (!slot.isWatched || now - slot.askedAt > tapWatchLasts) {
      slot.isWatched = false;
      continue;
    }
    isAnyTapWatched = true;
    if (slot.instance == instance && slot.room != nullptr && sameName(slot.pou.data(), pou)) {
      slot.run += slot.ranAt == now ? 0 : 1;
      slot.ranAt = now;
      found = static_cast<int32_t>(&slot - tapSlots.data());
    }
  }
  return found;
}

void noteTap(int32_t slot, uint32_t number, uint32_t type, const void* bytes, size_t size) {
  const uint32_t run = tapSlots[slot].run;
  const TapSlot::Room room = *tapSlots[slot].room;
  if (number < room.size()) {
    TapValue& value = room[number][run % 2];
    // The last byte is left to end a string, and keeps a wide one's units whole.
    const size_t kept = std::min(size, value.bytes.size() - 1);
    value = {.run = run, .type = type, .isCut = kept < size};
    std::memcpy(value.bytes.data(), bytes, kept);
  }
}

} // namespace stc::rt
