#include "runtime/state/retain/store_file.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/os/inheritance.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/retain/format.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstdio>

namespace stc::rt {
namespace {

constexpr std::size_t largestStore = std::size_t{512} << 20;

/// A save replaces the file, which must not turn a symbolic link into a file of its own.
std::string behindLinks(const std::string& path) {
  struct stat status {};
  std::array<char, PATH_MAX> resolved{};
  const bool isLink = lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
  if (isLink && realpath(path.c_str(), resolved.data()) == nullptr) {
    throw Error("the retain file is a link that leads nowhere; name the file itself", Exit::BadInput, path);
  }
  return isLink ? resolved.data() : path;
}

hal::Descriptor openLock(const std::string& path, int flags) {
  return os::openShared("retain " + path, [&] {
    return hal::Descriptor(open(path.c_str(), flags | O_CLOEXEC | O_NOFOLLOW, 0600));
  });
}

int writeDurably(const std::string& path, std::string_view bytes) {
  unlink(path.c_str());
  const hal::Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (file.isOpen() && writeAll(file.get(), bytes) && fsync(file.get()) == 0) {
    return 0;
  }
  const int cause = errno;
  unlink(path.c_str());
  return cause;
}

} // namespace

StoreFile::StoreFile(const std::string& path) : path_(behindLinks(path)) {
  struct stat status {};
  if (stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    throw Error("the retain file must be an ordinary file", Exit::BadInput, path);
  }
  const hal::Descriptor folder = openFolderOf(path_);
  const std::string lockPath = path_ + ".lock";
  if (folder.isOpen()) {
    lock_ = openLock(lockPath, O_RDWR | O_CREAT);
  }
  if (!lock_.isOpen()) {
    writeError_ = errno;
    // A failing disk is no reason to keep a machine from running, but a wrong path must not go unnoticed.
    const bool diskFails =
        writeError_ == ENOSPC || writeError_ == EDQUOT || writeError_ == EROFS || writeError_ == EIO;
    if (!folder.isOpen() || (!diskFails && access(path_.c_str(), R_OK) != 0)) {
      throw Error("cannot keep retained variables here: " + describeErrno(writeError_) +
                      "; name a file in a folder that exists and is writable",
                  Exit::BadInput, path);
    }
    lock_ = openLock(lockPath, O_RDONLY);
  }
  if (lock_.isOpen() && flock(lock_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw Error("another PLC is using this retain file; give each its own", Exit::BadInput, path);
  }
}

std::optional<std::string> StoreFile::loadCopy(const std::string& path, bool& damaged) const {
  std::optional<std::string> bytes = readBytes(path, largestStore);
  if (!bytes && errno == ENOENT) {
    return std::nullopt;
  }
  if (!bytes && errno != EIO) {
    throw Error("cannot read the retain file: " + describeErrno(errno), Exit::BadInput, path);
  }
  const Store::Condition condition = decodeStore(bytes.value_or("")).condition;
  if (condition == Store::Condition::Whole) {
    return bytes;
  }
  if (condition == Store::Condition::Newer) {
    throw Error("a later release of stc wrote this retain file; rebuild the PLC with that release, or "
                "move the file away",
                Exit::BadInput, path);
  }
  const std::string aside = unusedName(".damaged");
  if (std::rename(path.c_str(), aside.c_str()) == 0) {
    warn(concat("the retain file ", path, " is damaged; it is kept as ", aside));
  } else {
    warn(concat("the retain file ", path, " is damaged, and cannot be moved aside: ", describeErrno(errno)));
  }
  damaged = true;
  return std::nullopt;
}

std::optional<std::string> StoreFile::load() const {
  bool damaged = false;
  std::optional<std::string> bytes = loadCopy(path_, damaged);
  // A store that was deleted stays deleted, but its last copy must not be lost to the next saves.
  if (!bytes && !damaged) {
    const std::string aside = unusedName(".old");
    if (std::rename((path_ + ".previous").c_str(), aside.c_str()) == 0) {
      warn(
          concat("the retain file ", path_,
                 " is gone, so retained variables start from their initial values; its last copy is kept as ",
                 aside));
    }
  }
  if (!damaged) {
    return bytes;
  }
  bytes = loadCopy(path_ + ".previous", damaged);
  if (!bytes) {
    warn("there is no good copy of the retain file; retained variables start from their initial values");
    return std::nullopt;
  }
  warn(concat("using the last good copy, ", path_, ".previous"));
  // A link needs no free space, and makes the next start find these values too.
  static_cast<void>(link((path_ + ".previous").c_str(), path_.c_str()) == 0 || save(*bytes) == 0);
  return bytes;
}

bool StoreFile::isLost() {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) {
    return true;
  }
  const std::array<int64_t, 4> stamp{static_cast<int64_t>(status.st_ino), status.st_size,
                                     status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
  if (stamp != lastWhole_ &&
      decodeStore(readBytes(path_, largestStore).value_or("")).condition == Store::Condition::Damaged) {
    return true;
  }
  lastWhole_ = stamp;
  return false;
}

int StoreFile::save(std::string_view bytes) const {
  const std::string fresh = path_ + ".new";
  const std::string previous = path_ + ".previous";
  if (const int cause = writeDurably(fresh, bytes); cause != 0) {
    return cause;
  }
  if (renameat2(AT_FDCWD, fresh.c_str(), AT_FDCWD, path_.c_str(), RENAME_EXCHANGE) == 0) {
    static_cast<void>(std::rename(fresh.c_str(), previous.c_str()));
  } else if (std::rename(fresh.c_str(), path_.c_str()) == 0) {
    // The first save, or a file system that cannot exchange names: the copy is a second write.
    static_cast<void>(writeDurably(previous, bytes));
  } else {
    return errno;
  }
  const hal::Descriptor folder = openFolderOf(path_);
  return fsync(folder.get()) == 0 || errno == EINVAL ? 0 : errno;
}

std::string StoreFile::keep(std::string_view bytes) const {
  std::string name = unusedName(".old");
  return writeDurably(name, bytes) == 0 ? name : "";
}

std::string StoreFile::unusedName(std::string_view suffix) const {
  std::string name = concat(path_, suffix);
  for (int number = 2; access(name.c_str(), F_OK) == 0; ++number) {
    name = concat(path_, suffix, '-', number);
  }
  return name;
}

} // namespace stc::rt
