#include "runtime/record/ring_file.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/record/compression.hpp"
#include "runtime/record/earlier_recordings.hpp"
#include "runtime/shared/checksum.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cassert>
#include <cerrno>
#include <cstring>

namespace stc::rt {

RingFile::RingFile(const std::string& path, uint64_t size, RecordingHeader header)
    : size_(size), header_(std::move(header)) {
  setEarlierRecordingAside(path, size);
  file_ = hal::Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  const bool isOurs = file_.isOpen() && flock(file_.get(), LOCK_EX | LOCK_NB) == 0;
  if (const int cause = isOurs ? setEnding(RecordingHeader::Ending::Open) : errno; cause != 0) {
    throw Error("cannot create the recording: " + describeErrno(cause), Exit::BadInput, path);
  }
  // Without this, a power cut could take the file's name away.
  fsync(openFolderOf(path).get());
}

std::string encodeBlock(uint32_t sequence, std::string_view events) {
  const std::string packed = compress(events);
  const BlockHeader header{.sequence = sequence,
                           .packedSize = static_cast<uint32_t>(packed.size()),
                           .size = static_cast<uint32_t>(events.size())};
  std::string block(reinterpret_cast<const char*>(&header), sizeof header);
  block += packed;
  const uint32_t checksum = crc32(std::string_view(block).substr(offsetof(BlockHeader, sequence)));
  std::memcpy(&block[offsetof(BlockHeader, checksum)], &checksum, sizeof checksum);
  return block;
}

int RingFile::append(std::string_view events) {
  // A block that fails keeps its number, so that a reader sees the gap.
  const std::string block = encodeBlock(sequence_++, events);
  assert(RecordingHeader::size + block.size() <= size_);
  if (end_ + block.size() > size_) {
    // What lies beyond is older than the blocks that are overwritten next.
    if (ftruncate(file_.get(), static_cast<off_t>(end_)) != 0) {
      return errno;
    }
    end_ = RecordingHeader::size;
  }
  const int cause = writeAt(end_, block);
  end_ += cause == 0 ? block.size() : 0;
  return cause;
}

int RingFile::setEnding(RecordingHeader::Ending ending) {
  header_.ending = ending;
  return writeAt(0, header_.encode());
}

int RingFile::sync() {
  return fdatasync(file_.get()) == 0 ? 0 : errno;
}

bool RingFile::isDeleted() const {
  struct stat status {};
  return fstat(file_.get(), &status) == 0 && status.st_nlink == 0;
}

int RingFile::writeAt(uint64_t offset, std::string_view bytes) {
  const bool written =
      lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET) >= 0 && writeAll(file_.get(), bytes);
  return written ? 0 : errno;
}

} // namespace stc::rt
