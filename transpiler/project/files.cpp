#include "project/files.hpp"

#include "text/failure.hpp"
#include "text/source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <tuple>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void failToWrite(const fs::path& path, int cause) {
  const bool isBuildFolder = path.filename() == "build" && (cause == EACCES || cause == EROFS);
  throw Failure(fmt::format("cannot write {}: {}; {}", path.string(), std::strerror(cause),
                            isBuildFolder ? "copy the project to a folder of your own, or use --build-dir"
                                          : "check the folder's permissions and free space"));
}

/// Only root can give a file away, but a member of its group can still keep that.
void copyOwner(const fs::path& original, int descriptor) {
  struct stat status {};
  if (::stat(original.c_str(), &status) == 0 && ::fchown(descriptor, status.st_uid, status.st_gid) != 0) {
    std::ignore = ::fchown(descriptor, ::geteuid(), status.st_gid);
  }
}

/// Returns 0, or the errno of what failed.
int writeAndClose(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) {
      const int cause = errno;
      ::close(descriptor);
      return cause;
    }
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return ::close(descriptor) == 0 ? 0 : errno;
}

} // namespace

std::optional<std::string> readFile(const fs::path& path, std::size_t limit) {
  std::string ignored;
  return readBytes(path, limit, ignored);
}

std::string readWholeFile(const fs::path& path) {
  std::optional<std::string> bytes = readFile(path);
  if (!bytes) {
    throw Failure(fmt::format("cannot read {}", path.string()));
  }
  return *std::move(bytes);
}

void writeFile(const fs::path& path, std::string_view bytes, FileMode mode) {
  std::error_code ignored;
  createFolder(path.parent_path());
  // A rename would replace a device, a pipe or a link, rather than write to it.
  const fs::file_status existing = fs::symlink_status(path, ignored);
  if (fs::is_symlink(existing) && fs::is_regular_file(path, ignored) && mode != FileMode::Data) {
    writeFile(fs::canonical(path), bytes, mode);
    return;
  }
  const bool inPlace = fs::exists(existing) && !fs::is_regular_file(existing);
  const fs::path written =
      inPlace ? path : path.parent_path() / fmt::format(".stc-{}-{}.tmp", ::getpid(), ::gettid());
  const mode_t readable = mode == FileMode::Secret ? 0600 : 0666;
  const int descriptor = ::open(written.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC,
                                mode == FileMode::Executable ? 0777 : readable);
  if (descriptor >= 0 && mode == FileMode::Unchanged && fs::is_regular_file(existing)) {
    copyOwner(path, descriptor);
    fs::permissions(written, existing.permissions(), ignored);
  }
  int cause = descriptor < 0 ? errno : writeAndClose(descriptor, bytes);
  if (cause == 0 && !inPlace && ::rename(written.c_str(), path.c_str()) != 0) {
    cause = errno;
  }
  if (cause != 0) {
    if (!inPlace) {
      fs::remove(written, ignored);
    }
    failToWrite(path, cause);
  }
}

void createFolder(const fs::path& path) {
  std::error_code problem;
  if (!path.empty() && !fs::create_directories(path, problem) && problem) {
    failToWrite(path, problem.value());
  }
}

TemporaryFolder::TemporaryFolder(const fs::path& parent) {
  createFolder(parent);
  std::string name = (fs::absolute(parent) / "stc-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) {
    failToWrite(parent, errno);
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

} // namespace stc::project
