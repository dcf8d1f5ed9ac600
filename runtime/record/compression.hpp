// A small LZ77, because a PLC links no library that it can do without. Packed bytes are pairs of a run of
// literals and a copy: the run's length and bytes, then the copy's length and its distance back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace stc::rt {

inline constexpr std::size_t longestNumber = 10;

/// Writes LEB128, and returns its end.
inline unsigned char* encodeNumber(uint64_t number, unsigned char* bytes) {
  for (; number >= 0x80; number >>= 7U) {
    *bytes++ = static_cast<unsigned char>(number | 0x80U);
  }
  *bytes++ = static_cast<unsigned char>(number);
  return bytes;
}

/// Takes a number from the front of `bytes`; nothing when they end too soon.
std::optional<uint64_t> takeNumber(std::string_view& bytes);

/// The result is at most a few bytes and one part in a hundred longer than `bytes`.
std::string compress(std::string_view bytes);
/// Nothing unless `packed` gives exactly `size` bytes.
std::optional<std::string> decompress(std::string_view packed, std::size_t size);

} // namespace stc::rt
