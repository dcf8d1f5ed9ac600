// The `%20` escapes of URIs.
#pragma once

#include "runtime/shared/text.hpp"

#include <fmt/core.h>

namespace stc {

/// Letters, digits, `_` and the characters in `plain` stay as they are. The default suits a path.
inline std::string percentEncoded(std::string_view text, std::string_view plain = "/-.~") {
  std::string encoded;
  for (const char byte : text) {
    const bool isPlain = isNameCharacter(byte) || plain.find(byte) != std::string_view::npos;
    encoded += isPlain ? std::string(1, byte) : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return encoded;
}

/// A `%` without two hexadecimal digits stays as it is.
inline std::string percentDecoded(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    const auto byte = text.front() == '%' && text.size() >= 3
                          ? parseNumber<unsigned char>(text.substr(1, 2), 16)
                          : std::nullopt;
    decoded += byte ? static_cast<char>(*byte) : text.front();
    text.remove_prefix(byte ? 3 : 1);
  }
  return decoded;
}

} // namespace stc
