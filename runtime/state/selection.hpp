// Copies chosen variables out of the state quickly, to be looked at later or on another thread.
#pragma once

#include "runtime/state/value.hpp"

#include <cstring>

namespace stc::rt {

class Selection {
public:
  /// Variables that lie at most `gap` bytes apart are copied in one piece, with what is between them.
  explicit Selection(std::vector<Variable> variables, uint32_t gap = 0);

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  /// The size of a copy, in bytes.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// How many bytes at the start of a copy come from the region that tasks share.
  [[nodiscard]] std::size_t sharedSize() const;

  void capture(unsigned char* copy) const {
    for (const Region& piece : pieces_) {
      copyPiece(program.state + piece.offset, piece.size, copy);
      copy += piece.size;
    }
  }
  /// Copies what stems from a region of the state, from one copy to another.
  void copyRegion(const Region& region, const unsigned char* from, unsigned char* to) const;
  /// Writes the variables back into the state.
  void restore(const unsigned char* copy) const;

  [[nodiscard]] const unsigned char* bytesOf(std::size_t index, const unsigned char* copy) const {
    return copy + positions_[index];
  }
  [[nodiscard]] std::string textOf(std::size_t index, const unsigned char* copy) const {
    return formatValue(variables_[index], bytesOf(index, copy));
  }
  void appendValueOf(std::string& text, std::size_t index, const unsigned char* copy) const {
    appendValue(text, *variables_[index].type, bytesOf(index, copy), variables_[index].bit);
  }

private:
  /// Most pieces are one number, which takes less time to copy than a call of memcpy does.
  static void copyPiece(const unsigned char* from, uint32_t size, unsigned char* to) {
    if (size == 1) {
      *to = *from;
    } else if (size == 2) {
      std::memcpy(to, from, 2);
    } else if (size == 4) {
      std::memcpy(to, from, 4);
    } else {
      std::memcpy(to, from, size);
    }
  }

  std::vector<Variable> variables_;
  std::vector<std::size_t> positions_;
  /// The stretches of the state that a copy holds, in order of offset.
  std::vector<Region> pieces_;
  std::size_t size_ = 0;
};

} // namespace stc::rt
