#pragma once

#include "stc/hal/descriptor.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace stc::rt {

/// Nothing, with errno set, when it cannot be read; EFBIG when it is longer than `limit`.
std::optional<std::string> readBytes(const std::string& path, std::size_t limit);

/// False, with errno set, when not all could be written. Safe in a signal handler.
bool writeAll(int descriptor, std::string_view bytes);

/// With a slash at its end.
std::string folderOf(const std::string& path);
/// Not open, with errno set, when that fails.
hal::Descriptor openFolderOf(const std::string& path);

} // namespace stc::rt
