// A set of bits of the state, which answers quickly whether any of many slots overlaps another.
#pragma once

#include "runtime/state/value.hpp"

#include <algorithm>

namespace stc::rt {

/// Only the constructors allocate. What lies outside its region is never in the set.
class BitMask {
public:
  explicit BitMask(Region region = {}) : start_(region.offset), masks_(region.size) {}

  explicit BitMask(const std::vector<Variable>& variables) {
    for (const Variable& variable : variables) {
      masks_.resize(std::max<std::size_t>(masks_.size(), variable.offset + variable.size()));
      add(variable);
    }
  }

  void add(const Slot& slot) {
    for (uint32_t offset = slot.offset; offset < slot.offset + slot.size(); ++offset) {
      if (offset - start_ < masks_.size()) {
        masks_[offset - start_] |= slot.mask();
        empty_ = false;
      }
    }
  }

  void add(const BitMask& other) {
    for (std::size_t index = 0; !other.empty_ && index < other.masks_.size(); ++index) {
      if (const std::size_t own = other.start_ + index - start_; own < masks_.size()) {
        masks_[own] |= other.masks_[index];
        empty_ = false;
      }
    }
  }

  void clear() {
    if (!empty_) {
      std::ranges::fill(masks_, 0);
      empty_ = true;
    }
  }

  [[nodiscard]] bool empty() const { return empty_; }
  /// The offset at which its region ends.
  [[nodiscard]] uint32_t end() const { return start_ + masks_.size(); }

  /// The bits of one byte of the state.
  [[nodiscard]] unsigned at(uint32_t offset) const {
    return offset - start_ < masks_.size() ? masks_[offset - start_] : 0;
  }

  [[nodiscard]] bool touches(const Slot& slot) const {
    for (uint32_t offset = slot.offset; offset < slot.offset + slot.size(); ++offset) {
      if ((at(offset) & slot.mask()) != 0) {
        return true;
      }
    }
    return false;
  }

  /// Copies the bits that are in the set. Both images start where its region does.
  void copy(const unsigned char* from, unsigned char* to) const {
    for (std::size_t index = 0; !empty_ && index < masks_.size(); ++index) {
      to[index] = (to[index] & ~masks_[index]) | (from[index] & masks_[index]);
    }
  }

private:
  uint32_t start_ = 0;
  Bytes masks_;
  bool empty_ = true;
};

} // namespace stc::rt
