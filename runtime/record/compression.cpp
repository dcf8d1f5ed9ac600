#include "runtime/record/compression.hpp"

#include <array>
#include <cstring>
#include <vector>

namespace stc::rt {
namespace {

/// No copy takes more bytes to describe than this, apart from the length of a long run before it.
constexpr std::size_t shortestCopy = 8;
constexpr unsigned hashBits = 12;

void appendNumber(std::string& packed, uint64_t number) {
  std::array<unsigned char, longestNumber> bytes{};
  packed.append(bytes.data(), encodeNumber(number, bytes.data()));
}

std::size_t hashAt(const char* bytes) {
  uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word * 0x9E37'79B9'7F4A'7C15U >> (64 - hashBits);
}

} // namespace

std::optional<uint64_t> takeNumber(std::string_view& bytes) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) {
      return number;
    }
  }
  return std::nullopt;
}

std::string compress(std::string_view bytes) {
  std::vector<uint32_t> lastSeen(std::size_t{1} << hashBits);
  std::string packed;
  std::size_t runStart = 0;
  const auto endRun = [&](std::size_t end) {
    appendNumber(packed, end - runStart);
    packed += bytes.substr(runStart, end - runStart);
  };
  for (std::size_t at = 1; at + shortestCopy <= bytes.size();) {
    uint32_t& seen = lastSeen[hashAt(&bytes[at])];
    const std::size_t earlier = seen;
    seen = at;
    std::size_t length = 0;
    while (at + length < bytes.size() && bytes[earlier + length] == bytes[at + length]) {
      ++length;
    }
    if (length < shortestCopy) {
      ++at;
      continue;
    }
    endRun(at);
    appendNumber(packed, length);
    appendNumber(packed, at - earlier);
    runStart = at += length;
  }
  endRun(bytes.size());
  return packed;
}

std::optional<std::string> decompress(std::string_view packed, std::size_t size) {
  std::string bytes;
  while (true) {
    const std::optional<uint64_t> run = takeNumber(packed);
    if (!run || *run > packed.size() || *run > size - bytes.size()) {
      return std::nullopt;
    }
    bytes += packed.substr(0, *run);
    packed.remove_prefix(*run);
    if (packed.empty()) {
      return bytes.size() == size ? std::optional(std::move(bytes)) : std::nullopt;
    }
    const std::optional<uint64_t> length = takeNumber(packed);
    const std::optional<uint64_t> distance = takeNumber(packed);
    if (!length || !distance || *length > size - bytes.size() || *distance == 0 || *distance > bytes.size()) {
      return std::nullopt;
    }
    // Byte by byte, because a copy may overlap what it writes.
    for (uint64_t count = 0; count < *length; ++count) {
      bytes += bytes[bytes.size() - *distance];
    }
  }
}

} // namespace stc::rt
