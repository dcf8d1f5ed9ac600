#pragma once

#include <cstdint>
#include <string_view>

namespace stc::rt {

/// The checksum of zip and PNG.
uint32_t crc32(std::string_view bytes);

} // namespace stc::rt
