// Reads the file of a recording: its header, and the blocks that are whole.
#pragma once

#include "runtime/record/format.hpp"

#include <string>

namespace stc::rt {

class Recording {
public:
  struct Block {
    uint32_t sequence;
    /// Unpacked.
    uint32_t size;
    std::string_view packed;
  };

  /// Both throw an Error when it is no recording, or of a later format.
  explicit Recording(const std::string& path);
  Recording(std::string path, std::string bytes);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;

  [[nodiscard]] const RecordingHeader& header() const { return header_; }
  /// Oldest first. Where their numbers jump, blocks were lost.
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }

  /// Throws an Error unless this very program made it.
  void requireOwnProgram() const;
  /// Throws an Error that names the file.
  [[noreturn]] void refuse(const std::string& text) const;

private:
  void findBlocks();

  std::string path_;
  std::string bytes_;
  RecordingHeader header_;
  std::vector<Block> blocks_;
};

} // namespace stc::rt
