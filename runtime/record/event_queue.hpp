// Hands events from the main thread to the one that writes them. Neither ever waits for the other.
#pragma once

#include "runtime/record/compression.hpp"
#include "runtime/record/format.hpp"
#include "runtime/state/variable.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>

namespace stc::rt {

/// Only the constructor and `take` allocate.
class EventQueue {
public:
  explicit EventQueue(std::size_t capacity) : ring_(capacity) {}

  // For the main thread. An event that is begun and never committed leaves no trace.

  void begin(EventCode code) {
    end_ = committedEnd_;
    room_ = roomAtBegin_ = room();
    fits_ = true;
    putNumber(static_cast<uint64_t>(code));
  }

  void putNumber(uint64_t number) {
    if (room_ >= longestNumber && end_ + longestNumber < ring_.size()) [[likely]] {
      const std::size_t size = encodeNumber(number, &ring_[end_]) - &ring_[end_];
      end_ += size;
      room_ -= size;
    } else {
      std::array<unsigned char, longestNumber> bytes{};
      put(bytes.data(), encodeNumber(number, bytes.data()) - bytes.data());
    }
  }

  void putSigned(int64_t number) {
    putNumber(static_cast<uint64_t>(number) << 1U ^ (number < 0 ? UINT64_MAX : 0));
  }

  void putBytes(const void* bytes, std::size_t size) {
    putNumber(size);
    if (size > 0) {
      put(static_cast<const unsigned char*>(bytes), size);
    }
  }

  void putText(std::string_view text) { putBytes(text.data(), text.size()); }

  void putPatch(const unsigned char* bytes, uint32_t size, uint32_t offset, int8_t bit = wholeBytes) {
    putBytes(bytes, size);
    putNumber(offset);
    putNumber(bit + 1);
  }

  void putPatch(const unsigned char* bytes, const Slot& slot) {
    putPatch(bytes, slot.size(), slot.offset, slot.bit);
  }

  void endPatches() { putNumber(0); }

  /// False when the event has not fitted.
  bool commit() {
    if (fits_) {
      committedEnd_ = end_;
      committed_.store(committed() + (roomAtBegin_ - room_), std::memory_order_release);
    }
    return fits_;
  }

  // For any thread.

  /// All the bytes so far. The count wraps, so only differences mean anything.
  [[nodiscard]] std::size_t committed() const { return committed_.load(std::memory_order_acquire); }
  [[nodiscard]] std::size_t waiting() const { return committed() - taken_.load(std::memory_order_acquire); }
  [[nodiscard]] std::size_t room() const { return ring_.size() - waiting(); }
  [[nodiscard]] std::size_t capacity() const { return ring_.size(); }

  /// For the writer: the whole events that are waiting.
  std::string take() {
    const std::size_t size = waiting();
    const std::size_t first = std::min(size, ring_.size() - start_);
    const auto* bytes = reinterpret_cast<const char*>(ring_.data());
    std::string events(bytes + start_, first);
    events.append(bytes, size - first);
    start_ = (start_ + size) % ring_.size();
    taken_.fetch_add(size, std::memory_order_release);
    return events;
  }

private:
  void put(const unsigned char* bytes, std::size_t size) {
    if (size > room_) {
      fits_ = false;
      return;
    }
    const std::size_t first = std::min(size, ring_.size() - end_);
    std::memcpy(&ring_[end_], bytes, first);
    std::memcpy(ring_.data(), bytes + first, size - first);
    end_ += size;
    end_ -= end_ >= ring_.size() ? ring_.size() : 0;
    room_ -= size;
  }

  std::vector<unsigned char> ring_;

  /// Of the event that is being put together.
  std::size_t end_ = 0;
  std::size_t room_ = 0;
  std::size_t roomAtBegin_ = 0;
  bool fits_ = true;

  std::size_t committedEnd_ = 0;
  std::atomic<std::size_t> committed_ = 0;
  std::size_t start_ = 0;
  std::atomic<std::size_t> taken_ = 0;
};

} // namespace stc::rt
