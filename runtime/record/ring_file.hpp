// The file of a recording. Blocks are only ever added, over the oldest ones, and each has its own checksum,
// so whatever has reached the disk can be read.
#pragma once

#include "runtime/record/format.hpp"
#include "stc/hal/descriptor.hpp"

namespace stc::rt {

std::string encodeBlock(uint32_t sequence, std::string_view events);

class RingFile {
public:
  /// Sets an earlier recording aside, and starts a new one of at most `size` bytes. Throws an Error.
  RingFile(const std::string& path, uint64_t size, RecordingHeader header);

  /// These return 0, or the errno value of their failure.
  int append(std::string_view events);
  int setEnding(RecordingHeader::Ending ending);
  int sync();
  /// What is written to it can then never be read.
  [[nodiscard]] bool isDeleted() const;

private:
  int writeAt(uint64_t offset, std::string_view bytes);

  hal::Descriptor file_;
  uint64_t size_;
  RecordingHeader header_;
  uint64_t end_ = RecordingHeader::size;
  uint32_t sequence_ = 0;
};

} // namespace stc::rt
