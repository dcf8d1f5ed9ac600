// The parts of TwinCAT's libraries that ST cannot express. The functions named `host` are in
// runtime/servers/host.
#pragma once

#include "stc/memory.hpp"
#include "stc/services.hpp"
#include "stc/standard.hpp"
#include "stc/strings.hpp"

namespace stc::rt {

inline uint64_t taskOverruns() {
  return scanTiming().overruns;
}

enum class FileOperation : uint32_t {
  /// `path` with the FOPEN bits in `mode`; gives `handle`.
  Open,
  Close,
  /// At most `size` bytes; gives `data`, `size` and `isAtEnd`.
  Read,
  ReadLine,
  /// `size` bytes of `data`.
  Write,
  /// By `number`, from the origin in `mode`.
  Seek,
  /// Gives the position in `number`, and `isAtEnd`.
  Tell,
  Delete,
  /// `path` to the name in `data`.
  Rename,
  MakeFolder,
  RemoveFolder,
  /// The first entry that fits the pattern in `path` and sorts after the name in `data`. Gives its name in
  /// `data`, its size in `number`, `modified` and `isFolder`; or else `isAtEnd`.
  Find,
  /// No block asks for this, only a reset.
  CloseAll,
};

/// A question, and then its answer.
struct FileRequest {
  alignas(8) int64_t number;
  /// Nanoseconds since 1970.
  int64_t modified;
  FileOperation operation;
  uint32_t handle;
  uint32_t mode;
  uint32_t size;
  /// 0, or the code that TwinCAT has for the cause.
  uint32_t error;
  bool isAtEnd;
  bool isFolder;
  char path[266];
  char data[16384];
};

/// Gives a ticket, or 0 while too many requests are waiting.
uint64_t submitFileRequest(const FileRequest& request);
/// False while the answer is not there yet.
bool collectFileRequest(uint64_t ticket, FileRequest& answer);

template <class Request>
uint64_t hostSubmit(Request& request) {
  static_assert(sizeof(Request) == sizeof(FileRequest));
  return submitFileRequest(overlay<FileRequest>(request));
}

template <class Request>
bool hostCollect(uint64_t ticket, Request& answer) {
  static_assert(sizeof(Request) == sizeof(FileRequest));
  return collectFileRequest(ticket, overlay<FileRequest>(answer));
}

} // namespace stc::rt
