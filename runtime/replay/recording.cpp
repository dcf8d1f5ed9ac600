#include "runtime/replay/recording.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/checksum.hpp"
#include "runtime/shared/text.hpp"

#include <cerrno>
#include <cstring>

namespace stc::rt {
namespace {

std::string readRecording(const std::string& path) {
  std::optional<std::string> bytes = readBytes(path, largestRecording);
  if (!bytes) {
    throw Error("cannot read the recording: " + describeErrno(errno), Exit::BadInput, path);
  }
  return std::move(*bytes);
}

} // namespace

Recording::Recording(const std::string& path) : Recording(path, readRecording(path)) {}

Recording::Recording(std::string path, std::string bytes) : path_(std::move(path)), bytes_(std::move(bytes)) {
  const std::optional<RecordingHeader> header = RecordingHeader::decode(bytes_);
  if (!header) {
    refuse("this is no recording; a PLC makes one with --record FILE");
  }
  header_ = *header;
  if (header_.format > RecordingHeader::presentFormat) {
    refuse(concat("the recording has format ", header_.format, ", and this stc reads format ",
                  RecordingHeader::presentFormat, "; replay it with the stc that built the PLC, ",
                  quoted(header_.stcVersion)));
  }
  if (header_.format < 1 || bytes_.size() < RecordingHeader::size) {
    refuse("the header of the recording is damaged or cut short; copy the file again");
  }
  findBlocks();
}

void Recording::findBlocks() {
  const std::string_view mark(BlockHeader::ownMark.data(), BlockHeader::ownMark.size());
  const std::string_view bytes = bytes_;
  std::size_t at = bytes.find(mark, RecordingHeader::size);
  while (at != std::string_view::npos && bytes.size() - at >= sizeof(BlockHeader)) {
    BlockHeader header;
    std::memcpy(&header, &bytes[at], sizeof header);
    const std::size_t length = sizeof header + std::size_t{header.packedSize};
    const bool isWhole =
        length <= bytes.size() - at &&
        crc32(bytes.substr(at, length).substr(offsetof(BlockHeader, sequence))) == header.checksum;
    if (isWhole) {
      blocks_.push_back({header.sequence, header.size, bytes.substr(at + sizeof header, header.packedSize)});
    }
    at = bytes.find(mark, at + (isWhole ? length : 1));
  }
  std::ranges::stable_sort(blocks_, {}, &Block::sequence);
}

void Recording::requireOwnProgram() const {
  const RecordingHeader own = ownRecordingHeader();
  if (header_.sourceHash != own.sourceHash) {
    refuse(concat("the recording was made from other sources: those of ", quoted(header_.project),
                  " with the hash ", quoted(header_.sourceHash), ", and these have ", quoted(own.sourceHash),
                  "; give the sources and stc.toml as they were, and name edited ones with --try"));
  }
  if (header_.layoutHash != own.layoutHash) {
    refuse(concat("the recorded PLC had these sources and other variables; give the --dialect and --library "
                  "options that it was built with, and use the stc that built it, ",
                  quoted(header_.stcVersion)));
  }
  if (header_.stcVersion != own.stcVersion) {
    warn(concat("the PLC was built by stc ", quoted(header_.stcVersion), ", and this is ", own.stcVersion));
  }
}

void Recording::refuse(const std::string& text) const {
  throw Error(text, Exit::BadInput, path_);
}

} // namespace stc::rt
