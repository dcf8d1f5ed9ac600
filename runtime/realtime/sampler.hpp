// Records chosen variables after every scan, for one other thread to read at its own pace.
#pragma once

#include "runtime/state/selection.hpp"

#include <atomic>

namespace stc::rt {

struct Moment {
  uint64_t scans = 0;
  int64_t cycle = 0;
  int64_t time = 0;
};

class Sampler {
public:
  enum class Keep { Changes, EveryScan };

  struct Sample {
    Moment moment;
    /// The monotonic time.
    int64_t takenAt = 0;
    /// How many were dropped just before this one, because the reader had left no room.
    uint64_t lost = 0;
    Bytes values;
  };

  Sampler(Selection selection, Keep keep);

  [[nodiscard]] const Selection& selection() const { return selection_; }

  /// For the main thread. `depth` is the number of scans that are interrupted.
  void beforeScan(unsigned depth);
  void record(unsigned depth, const Moment& moment, bool scanned);

  /// For the reader: the oldest sample, or null. It stays until `pop`.
  [[nodiscard]] const Sample* front() const {
    return read_ == written_ ? nullptr : &ring_[read_ % ring_.size()];
  }
  void pop() { ++read_; }
  /// Every change up to this time has been recorded.
  [[nodiscard]] int64_t completeUntil() const { return completeUntil_; }
  [[nodiscard]] uint64_t completeScans() const { return completeScans_; }

private:
  Selection selection_;
  Keep keep_;
  std::size_t sharedSize_;
  /// As completed scans have left them, and the same at the last sample.
  Bytes values_;
  Bytes recorded_;
  Bytes live_;
  /// For each depth, the live values when its scan began.
  std::vector<Bytes> atStart_;
  bool started_ = false;
  bool behind_ = false;
  uint64_t lost_ = 0;

  std::vector<Sample> ring_;
  std::atomic<uint64_t> written_ = 0;
  std::atomic<uint64_t> read_ = 0;
  std::atomic<int64_t> completeUntil_ = 0;
  std::atomic<uint64_t> completeScans_ = 0;
};

} // namespace stc::rt
