#include "runtime/shared/checksum.hpp"

#include <array>

namespace stc::rt {

uint32_t crc32(std::string_view bytes) {
  static constexpr std::array<uint32_t, 256> table = [] {
    std::array<uint32_t, 256> remainders{};
    for (uint32_t byte = 0; byte < remainders.size(); ++byte) {
      remainders[byte] = byte;
      for (int bit = 0; bit < 8; ++bit) {
        remainders[byte] = remainders[byte] >> 1 ^ ((remainders[byte] & 1) != 0 ? 0xEDB88320 : 0);
      }
    }
    return remainders;
  }();
  uint32_t sum = UINT32_MAX;
  for (const char byte : bytes) {
    sum = table[(sum ^ static_cast<unsigned char>(byte)) & 0xFF] ^ sum >> 8;
  }
  return ~sum;
}

} // namespace stc::rt
