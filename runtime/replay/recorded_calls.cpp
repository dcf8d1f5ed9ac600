#include "runtime/replay/recorded_calls.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/guard.hpp"
#include "runtime/shared/text.hpp"

#include <cstring>
#include <utility>

namespace stc::rt {
namespace {

constexpr std::string_view otherResults =
    "an external or a library function has other outputs than in the recording";

/// False when there are too few bytes.
template <class Header>
bool takeHeader(std::string_view& bytes, Header& header) {
  if (bytes.size() < sizeof header) {
    return false;
  }
  std::memcpy(&header, bytes.data(), sizeof header);
  bytes.remove_prefix(sizeof header);
  return true;
}

std::string_view takeBytes(std::string_view& bytes, std::size_t size) {
  const std::string_view taken = bytes.substr(0, size);
  bytes.remove_prefix(taken.size());
  return taken;
}

/// Null unless the place is in the state, or in the stack above `frame`.
unsigned char* addressOfPlace(const ReachedHeader& header, const void* frame) {
  if (header.place < ReachedHeader::onStack) {
    return uint64_t{header.place} + header.size <= program.stateSize ? program.state + header.place : nullptr;
  }
  const uint32_t depth = header.place - ReachedHeader::onStack;
  const bool isLive = depth <= stackTop - static_cast<const unsigned char*>(frame) && header.size <= depth;
  return isLive ? stackTop - depth : nullptr;
}

class SkippedCalls final : public OutsideCalls {
  bool begin(uint32_t /*callee*/) override { return false; }
  void noteReached(void* /*place*/, std::size_t /*size*/) override {}
  void exchange(void* /*result*/, std::size_t /*size*/) override {}
  void end() override {}
};

} // namespace

void RecordedCalls::beginScan(std::string_view results) {
  calls_.clear();
  firstUnused_ = 0;
  hasReused_ = false;
  for (CallHeader header{}; takeHeader(results, header);) {
    const std::string_view own = takeBytes(results, header.resultBytes);
    calls_.push_back({header.callee, own, takeBytes(results, header.reachedBytes)});
  }
}

bool RecordedCalls::wereExact() const {
  return !hasReused_ && std::ranges::all_of(calls_, &Call::isUsed);
}

bool RecordedCalls::begin(uint32_t callee) {
  while (firstUnused_ < calls_.size() && calls_[firstUnused_].isUsed) {
    ++firstUnused_;
  }
  for (std::size_t index = firstUnused_; index < calls_.size(); ++index) {
    if (Call& call = calls_[index]; call.callee == callee && !call.isUsed) {
      call.isUsed = true;
      current_ = call;
      latestResults_[callee] = call.results;
      return false;
    }
  }
  const auto latest = latestResults_.find(callee);
  if (latest == latestResults_.end()) {
    raiseFault({},
               "the program calls an external or a library function for which the recording has no result");
  }
  hasReused_ = true;
  current_ = {callee, latest->second, {}};
  return false;
}

void RecordedCalls::exchange(void* result, std::size_t size) {
  ResultHeader header{};
  if (!takeHeader(current_.results, header) || header.size != size || header.keptSize > size) {
    raiseFault({}, otherResults);
  }
  std::memset(result, 0, size);
  takeBytes(current_.results, header.keptSize).copy(static_cast<char*>(result), size);
}

void RecordedCalls::end() {
  if (!current_.results.empty()) {
    raiseFault({}, otherResults);
  }
  for (ReachedHeader header{}; takeHeader(current_.reached, header);) {
    unsigned char* place = trustsPlaces_ ? addressOfPlace(header, __builtin_frame_address(0)) : nullptr;
    if (place == nullptr) {
      raiseFault({},
                 "an external has followed a pointer, and the variables lie elsewhere than in the recording");
    }
    takeBytes(current_.reached, header.size).copy(reinterpret_cast<char*>(place), header.size);
  }
}

void initialiseAlone() {
  SkippedCalls skipped;
  OutsideCalls* before = std::exchange(outsideCalls, &skipped);
  const std::optional<FaultReport> fault = guarded(program.initialise);
  outsideCalls = before;
  if (fault) {
    throw Error(concat("the initial values cannot be computed without the externals: ", fault->text.view()));
  }
}

} // namespace stc::rt
