#include "runtime/servers/host/file_service.hpp"

#include "runtime/core/library/code_page.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/clock.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

namespace stc::rt {
namespace {

constexpr std::size_t mostOpenFiles = 100;

/// The bits of FB_FileOpen's nMode.
enum OpenMode : uint32_t { ForReading = 1, ForWriting = 2, ForAppending = 4, ForBoth = 8, AsBinary = 16 };

/// The ADS error that TwinCAT gives for the same cause.
uint32_t adsErrorFor(int number) {
  switch (number) {
  case EINVAL:
  case EBADF:
    return 0x703;
  case EACCES:
  case EPERM:
  case EROFS:
  case ELOOP:
  case EISDIR:
    return 0x704;
  case ENOSPC:
    return 0x70A;
  case ENOENT:
  case ENOTDIR:
    return 0x70C;
  case EEXIST:
  case ENOTEMPTY:
    return 0x70F;
  case EMFILE:
    return 0x716;
  default:
    return 0x700;
  }
}

bool failWith(int number) {
  errno = number;
  return false;
}

std::string pathOf(const FileRequest& request) {
  return textForHost({request.path, strnlen(request.path, sizeof request.path)});
}

std::string_view dataOf(const FileRequest& request) {
  return {request.data, request.size};
}

/// Nothing for a name that the program's code page cannot spell.
std::optional<std::string> nameForProgram(std::string_view name) {
  const std::optional<std::u32string> characters = fromUtf8(name);
  if (!characters) {
    return std::nullopt;
  }
  return stringsAreUtf8() ? std::string(name) : toCodePage(*characters);
}

/// Only `*` and `?` are special, and `*.*` also fits a name without a dot.
bool fitsPattern(const std::string& pattern, const char* name) {
  std::string escaped;
  for (const char character : pattern == "*.*" ? "*" : pattern) {
    escaped += character == '[' ? std::string("\\[") : std::string(1, character);
  }
  return fnmatch(escaped.c_str(), name, FNM_CASEFOLD) == 0;
}

} // namespace

std::string textForHost(std::string_view bytes) {
  return stringsAreUtf8() ? std::string(bytes) : toUtf8(fromCodePage(bytes));
}

void FileService::serve(FileRequest& request) {
  request.size = std::min<uint32_t>(request.size, sizeof request.data);
  request.error = perform(request) ? 0 : adsErrorFor(errno);
}

bool FileService::perform(FileRequest& request) {
  switch (request.operation) {
  case FileOperation::Open:
    return open(request);
  case FileOperation::Find:
    return find(request);
  case FileOperation::Delete:
  case FileOperation::Rename:
  case FileOperation::MakeFolder:
  case FileOperation::RemoveFolder:
    return changeEntry(request);
  case FileOperation::CloseAll:
    files_.clear();
    return true;
  default:
    break;
  }
  const auto file = files_.find(static_cast<uint16_t>(request.handle));
  if (file == files_.end()) {
    return failWith(EBADF);
  }
  if (request.operation != FileOperation::Close) {
    return use(file->second, request);
  }
  // What a program has closed must survive a power cut.
  const int problem = fdatasync(file->second.descriptor.get()) == 0 ? 0 : errno;
  files_.erase(file);
  return problem == 0 || failWith(problem);
}

bool FileService::open(FileRequest& request) {
  const uint32_t purpose = request.mode & (ForReading | ForWriting | ForAppending);
  if (purpose != ForReading && purpose != ForWriting && purpose != ForAppending) {
    return failWith(EINVAL);
  }
  if (files_.size() == mostOpenFiles) {
    return failWith(EMFILE);
  }
  const int access = (request.mode & ForBoth) != 0 ? O_RDWR : purpose == ForReading ? O_RDONLY : O_WRONLY;
  const int start = purpose == ForReading ? 0 : O_CREAT | (purpose == ForWriting ? O_TRUNC : O_APPEND);
  // The folders that a program takes for granted on Windows are not there at first.
  const FolderEntry entry = locateEntry(root_, pathOf(request), purpose != ForReading);
  if (!entry.folder.isOpen()) {
    return false;
  }
  hal::Descriptor file(openat(entry.folder.get(), entry.name.c_str(),
                              access | start | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, DEFFILEMODE));
  struct stat status {};
  if (!file.isOpen() || fstat(file.get(), &status) != 0) {
    return false;
  }
  if (!S_ISREG(status.st_mode)) {
    return failWith(EACCES);
  }
  while (++lastHandle_ == 0 || files_.contains(lastHandle_)) {
  }
  files_.emplace(lastHandle_, OpenFile{std::move(file), (request.mode & AsBinary) == 0});
  request.handle = lastHandle_;
  return true;
}

bool FileService::use(const OpenFile& file, FileRequest& request) {
  const int descriptor = file.descriptor.get();
  switch (request.operation) {
  case FileOperation::Read: {
    const ssize_t count = read(descriptor, request.data, request.size);
    request.isAtEnd = count < static_cast<ssize_t>(request.size);
    request.size = static_cast<uint32_t>(std::max<ssize_t>(count, 0));
    return count >= 0;
  }
  case FileOperation::ReadLine:
    return readLine(file, request);
  case FileOperation::Write:
    return writeAll(descriptor, dataOf(request));
  case FileOperation::Seek:
    return request.mode <= SEEK_END ? lseek(descriptor, request.number, static_cast<int>(request.mode)) >= 0
                                    : failWith(EINVAL);
  default: {
    struct stat status {};
    request.number = lseek(descriptor, 0, SEEK_CUR);
    const bool isKnown = request.number >= 0 && fstat(descriptor, &status) == 0;
    request.isAtEnd = request.number >= status.st_size;
    return isKnown;
  }
  }
}

bool FileService::readLine(const OpenFile& file, FileRequest& request) {
  const ssize_t count = read(file.descriptor.get(), request.data, request.size);
  if (count < 0) {
    return false;
  }
  const std::string_view bytes(request.data, count);
  const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size()) + 1);
  request.size = line.size();
  if (file.isText && line.ends_with("\r\n")) {
    request.data[--request.size - 1] = '\n';
  }
  return lseek(file.descriptor.get(), static_cast<off_t>(line.size()) - count, SEEK_CUR) >= 0;
}

bool FileService::changeEntry(const FileRequest& request) const {
  const FolderEntry entry =
      locateEntry(root_, pathOf(request), request.operation == FileOperation::MakeFolder);
  const int folder = entry.folder.get();
  if (!entry.folder.isOpen()) {
    return false;
  }
  if (request.operation == FileOperation::MakeFolder) {
    return mkdirat(folder, entry.name.c_str(), ACCESSPERMS) == 0;
  }
  if (request.operation != FileOperation::Rename) {
    return unlinkat(folder, entry.name.c_str(),
                    request.operation == FileOperation::Delete ? 0 : AT_REMOVEDIR) == 0;
  }
  // As on Windows, a file that has the new name already is not replaced.
  const FolderEntry target = locateEntry(root_, textForHost(dataOf(request)), true);
  return target.folder.isOpen() && renameat2(folder, entry.name.c_str(), target.folder.get(),
                                             target.name.c_str(), RENAME_NOREPLACE) == 0;
}

bool FileService::find(FileRequest& request) const {
  const FolderEntry pattern = locateEntry(root_, pathOf(request), false);
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(
      pattern.folder.isOpen() ? fdopendir(dup(pattern.folder.get())) : nullptr, closedir);
  if (listing == nullptr) {
    return false;
  }
  const std::string after(dataOf(request));
  request.isAtEnd = true;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this listing.
  while (const dirent* entry = readdir(listing.get())) {
    const std::string name = nameForProgram(entry->d_name).value_or("");
    struct stat status {};
    if (name > after && (request.isAtEnd || name < dataOf(request)) && name != "." && name != ".." &&
        fitsPattern(pattern.name, entry->d_name) &&
        fstatat(pattern.folder.get(), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0) {
      request.isAtEnd = false;
      request.isFolder = S_ISDIR(status.st_mode);
      request.number = request.isFolder ? 0 : status.st_size;
      request.modified = status.st_mtim.tv_sec * os::second + status.st_mtim.tv_nsec;
      request.size = name.copy(request.data, sizeof request.data);
    }
  }
  return true;
}

} // namespace stc::rt
