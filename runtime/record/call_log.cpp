#include "runtime/record/call_log.hpp"

#include "stc/services.hpp"

#include <algorithm>
#include <cstring>
#include <span>

namespace stc::rt {
namespace {

/// Long results are mostly buffers with little in them.
std::size_t withoutTrailingZeros(const unsigned char* bytes, std::size_t size) {
  static constexpr std::array<unsigned char, 256> zeros{};
  while (size >= zeros.size() && std::memcmp(bytes + size - zeros.size(), zeros.data(), zeros.size()) == 0) {
    size -= zeros.size();
  }
  return size;
}

uint32_t placeOf(const unsigned char* bytes) {
  const auto address = reinterpret_cast<uintptr_t>(bytes);
  const uintptr_t offset = address - reinterpret_cast<uintptr_t>(program.state);
  return offset < program.stateSize
             ? offset
             : ReachedHeader::onStack + (reinterpret_cast<uintptr_t>(stackTop) - address);
}

} // namespace

CallLog::CallLog(std::size_t capacity) : scans_(std::max(program.tasks.count, 1U) + 1) {
  for (Scan& scan : std::span(scans_).subspan(1)) {
    scan.bytes.resize(capacity);
  }
}

void CallLog::Scan::append(const void* part, std::size_t count) {
  if (hasOverflowed || count > bytes.size() - size) {
    hasOverflowed = true;
    return;
  }
  std::memcpy(bytes.data() + size, part, count);
  size += count;
}

bool CallLog::begin(uint32_t callee) {
  Scan& scan = scans_[depth_];
  scan.isInCall = true;
  scan.callee = callee;
  scan.reachedCount = 0;
  const CallHeader unknownYet{};
  scan.append(&unknownYet, sizeof unknownYet);
  return true;
}

void CallLog::noteReached(void* place, std::size_t size) {
  Scan& scan = scans_[depth_];
  auto* start = static_cast<unsigned char*>(place);
  if (!scan.isInCall) {
    return;
  }
  for (Reached& reached : std::span(scan.reached).first(scan.reachedCount)) {
    if (start <= reached.end && start + size >= reached.start) {
      reached = {std::min(reached.start, start), std::max(reached.end, start + size)};
      return;
    }
  }
  if (scan.reachedCount == scan.reached.size()) {
    scan.hasOverflowed = true;
  } else {
    scan.reached[scan.reachedCount++] = {start, start + size};
  }
}

void CallLog::exchange(void* result, std::size_t size) {
  const std::size_t kept = withoutTrailingZeros(static_cast<const unsigned char*>(result), size);
  const ResultHeader header{static_cast<uint32_t>(size), static_cast<uint32_t>(kept)};
  scans_[depth_].append(&header, sizeof header);
  scans_[depth_].append(result, kept);
}

void CallLog::end() {
  Scan& scan = scans_[depth_];
  const std::size_t resultsEnd = scan.size;
  for (const Reached& reached : std::span(scan.reached).first(scan.reachedCount)) {
    const ReachedHeader header{placeOf(reached.start), static_cast<uint32_t>(reached.end - reached.start)};
    scan.append(&header, sizeof header);
    scan.append(reached.start, header.size);
  }
  if (!scan.hasOverflowed) {
    const CallHeader header{scan.callee,
                            static_cast<uint32_t>(resultsEnd - scan.wholeSize - sizeof(CallHeader)),
                            static_cast<uint32_t>(scan.size - resultsEnd)};
    std::memcpy(&scan.bytes[scan.wholeSize], &header, sizeof header);
    scan.wholeSize = scan.size;
  }
  scan.isInCall = false;
}

} // namespace stc::rt
