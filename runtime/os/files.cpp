#include "runtime/os/files.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

namespace stc::rt {

std::optional<std::string> readBytes(const std::string& path, std::size_t limit) {
  const hal::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.isOpen()) {
    return std::nullopt;
  }
  std::string bytes;
  std::array<char, 16384> buffer{};
  while (bytes.size() <= limit) {
    const ssize_t count = read(file.get(), buffer.data(), buffer.size());
    if (count == 0) {
      return bytes;
    }
    if (count < 0 && errno != EINTR) {
      return std::nullopt;
    }
    bytes.append(buffer.data(), std::max<ssize_t>(count, 0));
  }
  errno = EFBIG;
  return std::nullopt;
}

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

std::string folderOf(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

hal::Descriptor openFolderOf(const std::string& path) {
  return hal::Descriptor(open(folderOf(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

} // namespace stc::rt
