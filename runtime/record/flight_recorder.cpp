#include "runtime/record/flight_recorder.hpp"

#include "runtime/core/scan_context.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <cassert>
#include <utility>

namespace stc::rt {
namespace {

constexpr uint64_t defaultRingSize = 64'000'000;
constexpr std::size_t largestResults = 256 << 10;

/// Checkpoints come this often while they take less room than the events between them, and otherwise rarely.
constexpr int64_t shortCheckpointInterval = 2 * os::second;
constexpr int64_t longCheckpointInterval = 300 * os::second;

uint64_t checkedRingSize(uint64_t wanted) {
  const uint64_t needed = smallestRecording(program.stateSize);
  const uint64_t size = wanted == 0 ? std::min(std::max(defaultRingSize, needed), largestRecording) : wanted;
  if (size < needed) {
    throw Error(concat("a recording of this program needs ", needed / 1000 + 1,
                       "kB at least; raise `size` under [record] in stc.toml"));
  }
  return size;
}

std::size_t queueSizeFor(uint64_t ringSize) {
  return std::min(ringSize / 4, (uint64_t{2} << 20) + 2 * uint64_t{program.stateSize});
}

} // namespace

FlightRecorder::FlightRecorder(std::string path, uint64_t size)
    : size_(checkedRingSize(size)), queue_(queueSizeFor(size_)),
      calls_(std::min(largestResults, queue_.capacity() / 2)), inputRegions_(inputRegions()),
      // A guess of a byte in each nanosecond, in case the first checkpoint is interrupted.
      quickestCheckpoint_(program.stateSize + os::microsecond), writer_(queue_, std::move(path), size_) {
  for (const Region region : inputRegions_) {
    inputs_.resize(inputs_.size() + region.size);
  }
  assert(outsideCalls == nullptr);
  outsideCalls = &calls_;
}

void FlightRecorder::start() {
  hasThread_ = true;
  writer_.start();
}

bool FlightRecorder::finish() {
  queue_.begin(EventCode::Close);
  commit();
  writer_.setEnding(hasFaulted_ ? RecordingHeader::Ending::Fault : RecordingHeader::Ending::Orderly);
  if (!flush()) {
    warn("the recording may lack its end, because its disk is slow");
    return false;
  }
  return problem().empty();
}

bool FlightRecorder::flush() {
  if (hasThread_) {
    return writer_.flush();
  }
  writer_.writeNow();
  return true;
}

void FlightRecorder::commit() {
  if (phase_ == Phase::Recording && !queue_.commit()) [[unlikely]] {
    lose(Trouble::SlowDisk);
  }
  if (!hasThread_ && queue_.waiting() > std::min<std::size_t>(queue_.capacity() / 4, 64 << 10)) [[unlikely]] {
    writer_.writeNow();
  }
}

void FlightRecorder::lose(Trouble trouble) {
  phase_ = Phase::Lost;
  writer_.report(trouble);
}

void FlightRecorder::beginHandler(void (*handler)()) {
  const auto* found =
      std::ranges::find(handlers, handler, [](const Handler& known) { return program.*known.code; });
  assert(found != handlers.end());
  begin(found - handlers.begin());
  isInHandler_ = true;
}

void FlightRecorder::begin(uint32_t entry) {
  noteStart();
  noteInputs();
  noteCalendar();
  const int64_t passed = now - std::exchange(clock_, now);
  // Most scans come one tick after the last, and need no division.
  const int64_t ticks = passed == program.tick ? 1 : passed / program.tick;
  queue_.begin(EventCode::Begin);
  queue_.putNumber(entry);
  queue_.putSigned(ticks * program.tick == passed ? ticks * 2 : passed * 2 + 1);
  commit();
  calls_.beginScan();
}

/// It only dates events for people: what a program reads of the calendar is an outside call.
void FlightRecorder::noteCalendar() {
  if (std::abs(scanContext.calendarOffset - calendarOffset_) > os::second / 2) [[unlikely]] {
    calendarOffset_ = scanContext.calendarOffset;
    queue_.begin(EventCode::Calendar);
    queue_.putSigned(calendarOffset_);
    commit();
  }
}

void FlightRecorder::end(int64_t cycle) {
  if (calls_.hasOverflowed()) [[unlikely]] {
    lose(Trouble::LargeResults);
  }
  queue_.begin(EventCode::End);
  queue_.putSigned(cycle - std::exchange(cycle_, cycle));
  queue_.putText(calls_.results());
  commit();
  calls_.endScan();
  isInHandler_ = false;
  lostScans_ += phase_ == Phase::Lost ? 1 : 0;
}

void FlightRecorder::noteInputs() {
  bool hasBegun = false;
  unsigned char* seen = inputs_.data();
  for (const Region region : inputRegions_) {
    if (std::memcmp(program.state + region.offset, seen, region.size) != 0) {
      if (!std::exchange(hasBegun, true)) {
        queue_.begin(EventCode::Inputs);
      }
      putChangedInputs(region, seen);
    }
    seen += region.size;
  }
  if (hasBegun) {
    queue_.endPatches();
    commit();
  }
}

void FlightRecorder::putChangedInputs(Region region, unsigned char* seen) {
  constexpr uint32_t pieceSize = 8;
  const unsigned char* present = program.state + region.offset;
  const auto hasChanged = [&](uint32_t start) {
    return start + pieceSize <= region.size
               ? std::memcmp(present + start, seen + start, pieceSize) != 0
               : std::memcmp(present + start, seen + start, region.size - start) != 0;
  };
  for (uint32_t end = 0; end < region.size; end += pieceSize) {
    const uint32_t start = end;
    while (end < region.size && hasChanged(end)) {
      end += pieceSize;
    }
    if (end > start) {
      queue_.putPatch(present + start, std::min(end, region.size) - start, region.offset + start);
    }
  }
  std::memcpy(seen, present, region.size);
}

void FlightRecorder::noteWrite(const Slot& slot) {
  queue_.begin(EventCode::Write);
  queue_.putPatch(slot.address(), slot);
  commit();
}

void FlightRecorder::noteWrites(const BitMask& bits) {
  for (uint32_t offset = 0; offset < bits.end(); ++offset) {
    const unsigned mask = bits.at(offset);
    Type whole{"", Kind::Unsigned, 0};
    while (bits.at(offset + whole.size) == 0xFF) {
      ++whole.size;
    }
    if (whole.size > 0) {
      noteWrite({&whole, offset});
      offset += whole.size - 1;
      continue;
    }
    for (int8_t bit = 0; mask >> bit != 0; ++bit) {
      if ((mask >> bit & 1U) != 0) {
        noteWrite({&whole, offset, bit});
      }
    }
  }
}

void FlightRecorder::noteForces(const std::vector<Write>& forces) {
  forces_ = &forces;
  queue_.begin(EventCode::Forces);
  putForces();
  commit();
}

void FlightRecorder::putForces() {
  if (forces_ != nullptr) {
    for (const Write& force : *forces_) {
      queue_.putPatch(force.value.data(), force.variable);
    }
  }
  queue_.endPatches();
}

void FlightRecorder::noteHeldOutputs(const std::vector<Variable>& outputs, const BitMask& held) {
  queue_.begin(EventCode::HeldOutputs);
  for (const Variable& output : outputs) {
    if (held.touches(output)) {
      queue_.putPatch(output.address(), output);
    }
  }
  queue_.endPatches();
  commit();
}

void FlightRecorder::noteFault(const FaultReport& fault, bool isInCode) {
  FaultCause cause = FaultCause::Runtime;
  if (calls_.depth() > 0 && (isInCode || isInHandler_)) {
    const bool recurs = !fault.crashed && !fault.stuck && !calls_.isInCall() && !calls_.hasOverflowed();
    cause = recurs ? FaultCause::Program : FaultCause::Interruption;
  }
  const std::string_view results = cause == FaultCause::Runtime ? "" : calls_.results();
  calls_.abandonScans();
  isInHandler_ = false;
  hasFaulted_ = true;
  flush();
  if (phase_ != Phase::Recording || writer_.takeFailure()) {
    // The scans that led here are not in the file, so only the state that they have left can be kept.
    phase_ = phase_ == Phase::Fresh ? phase_ : Phase::Lost;
    checkpoint(CheckpointKind::Adjusted);
    cause = FaultCause::Runtime;
  }
  noteCalendar();
  const Place* place = fault.site.place;
  queue_.begin(EventCode::Fault);
  queue_.putNumber(static_cast<uint64_t>(cause));
  queue_.putSigned(fault.cycle);
  queue_.putText(results);
  queue_.putText(fault.message(settings.project).view());
  queue_.putText(place == nullptr ? "" : place->file);
  queue_.putNumber(place == nullptr ? 0 : fault.site.line());
  queue_.putText(fault.text.view());
  queue_.putText(instanceAt(fault.site).view());
  commit();
  checkpoint(CheckpointKind::Adjusted);
  writer_.setEnding(RecordingHeader::Ending::Fault);
  flush();
}

bool FlightRecorder::wantsCheckpoint(int64_t present) {
  if (writer_.takeFailure()) {
    phase_ = Phase::Lost;
  }
  checkpointTime_ = checkpointTime_.value_or(present);
  checkpointAge_ = present - *checkpointTime_;
  const std::size_t bytes = bytesSinceCheckpoint();
  const bool hasRoom = queue_.room() >= program.stateSize + queue_.capacity() / 4;
  if (phase_ != Phase::Recording) {
    // A loss that comes back in every scan must not cost a checkpoint each time.
    return phase_ == Phase::Lost && checkpointAge_ >= shortCheckpointInterval / 10 && hasRoom;
  }
  const int64_t interval = bytes >= program.stateSize ? shortCheckpointInterval : longCheckpointInterval;
  const bool isDue = bytes >= size_ / 8 || (bytes > 0 && checkpointAge_ >= interval);
  return isDue && hasRoom;
}

bool FlightRecorder::hasTimeForCheckpoint(int64_t timeLeft, int64_t shortestInterval) {
  if (timeLeft > 2 * quickestCheckpoint_ + 20 * os::microsecond) {
    return true;
  }
  // Scans that follow each other without a pause are late in any case, and a short copy adds little to that.
  const bool isOverdue = checkpointAge_ >= 2 * shortCheckpointInterval || bytesSinceCheckpoint() >= size_ / 4;
  if (isOverdue && quickestCheckpoint_ < shortestInterval / 20) {
    return true;
  }
  if (bytesSinceCheckpoint() >= size_ / 2) {
    writer_.report(Trouble::NoTimeForCheckpoints);
  }
  return false;
}

void FlightRecorder::checkpoint(CheckpointKind kind) {
  assert(calls_.depth() == 0);
  const int64_t began = os::monotonic();
  noteInputs();
  if (phase_ != Phase::Recording) {
    kind = phase_ == Phase::Fresh ? CheckpointKind::Start : CheckpointKind::AfterLoss;
  }
  if (kind == CheckpointKind::Reset) {
    cycle_ = 0;
  }
  clock_ = now;
  calendarOffset_ = scanContext.calendarOffset;
  queue_.begin(EventCode::Checkpoint);
  queue_.putNumber(static_cast<uint64_t>(kind));
  queue_.putSigned(clock_);
  queue_.putSigned(cycle_);
  queue_.putSigned(calendarOffset_);
  queue_.putNumber(lostScans_);
  putForces();
  queue_.putBytes(program.state, program.stateSize);
  phase_ = Phase::Recording;
  commit();
  if (phase_ == Phase::Recording) {
    lostScans_ = 0;
    writer_.report(Trouble::None);
    // One that has not fitted has copied nothing, so its time says nothing about the next.
    quickestCheckpoint_ = std::min(quickestCheckpoint_, os::monotonic() - began);
  }
  checkpointEnd_ = queue_.committed();
  checkpointTime_.reset();
}

void FlightRecorder::checkpointPatiently(CheckpointKind kind) {
  if (queue_.room() < program.stateSize + queue_.capacity() / 4) {
    flush();
  }
  checkpoint(kind);
}

} // namespace stc::rt
