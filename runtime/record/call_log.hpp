// Collects the results of the outside calls of the scans that are under way.
#pragma once

#include "runtime/record/format.hpp"
#include "stc/outside_calls.hpp"

#include <string_view>

namespace stc::rt {

/// Each scan has a buffer of its own, so one may interrupt another at any point. Only the constructor
/// allocates.
class CallLog final : public OutsideCalls {
public:
  /// `capacity` is for each scan.
  explicit CallLog(std::size_t capacity);

  void beginScan() {
    Scan& scan = scans_[++depth_];
    scan.size = scan.wholeSize = 0;
    scan.isInCall = scan.hasOverflowed = false;
  }
  void endScan() { --depth_; }
  void abandonScans() { depth_ = 0; }
  [[nodiscard]] unsigned depth() const { return depth_; }

  // These three are about the innermost scan.

  [[nodiscard]] std::string_view results() const {
    return {scans_[depth_].bytes.data(), scans_[depth_].wholeSize};
  }
  [[nodiscard]] bool hasOverflowed() const { return scans_[depth_].hasOverflowed; }
  [[nodiscard]] bool isInCall() const { return scans_[depth_].isInCall; }

  bool begin(uint32_t callee) override;
  void noteReached(void* place, std::size_t size) override;
  void exchange(void* result, std::size_t size) override;
  void end() override;

private:
  struct Reached {
    unsigned char* start;
    unsigned char* end;
  };

  struct Scan {
    void append(const void* part, std::size_t count);

    std::vector<char> bytes;
    std::size_t size = 0;
    /// Up to the end of the last call that has returned.
    std::size_t wholeSize = 0;
    bool hasOverflowed = false;

    bool isInCall = false;
    uint32_t callee = 0;
    std::array<Reached, 64> reached{};
    std::size_t reachedCount = 0;
  };

  /// The first stands for code that is in no scan, such as an invariant, and has no room.
  std::vector<Scan> scans_;
  unsigned depth_ = 0;
};

} // namespace stc::rt
