#include "runtime/replay/events.hpp"

#include "runtime/record/compression.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {
namespace {

/// Sums of two times must not overflow.
constexpr int64_t farthestTime = INT64_MAX / 2;

} // namespace

bool EventReader::next(Event& event) {
  while (reachUnreadBytes()) {
    parse(event);
    if (!isInSync_ && event.code != EventCode::Checkpoint) {
      continue;
    }
    if (!isInSync_ && hasStarted_) {
      event.kind = CheckpointKind::AfterLoss;
      event.lostScans = 0;
    }
    hasStarted_ = isInSync_ = true;
    followScans(event);
    steps_ += event.isStep() ? 1 : 0;
    return true;
  }
  return false;
}

bool EventReader::reachUnreadBytes() {
  const std::vector<Recording::Block>& blocks = recording_->blocks();
  while (blockIndex_ < blocks.size() && offset_ == blocks[blockIndex_].size) {
    ++blockIndex_;
    offset_ = 0;
    block_.reset();
    if (blockIndex_ < blocks.size() && blocks[blockIndex_].sequence != blocks[blockIndex_ - 1].sequence + 1) {
      isInSync_ = false;
    }
  }
  if (blockIndex_ == blocks.size()) {
    return false;
  }
  if (!block_) {
    const Recording::Block& block = blocks[blockIndex_];
    // No queue is larger.
    require(block.size <= (uint64_t{4} << 20) + 2 * uint64_t{program.stateSize});
    std::optional<std::string> unpacked = decompress(block.packed, block.size);
    require(unpacked.has_value());
    block_ = std::make_shared<const std::string>(std::move(unpacked).value_or(""));
  }
  return true;
}

void EventReader::parse(Event& event) {
  event.code = static_cast<EventCode>(number(static_cast<uint64_t>(EventCode::Close)));
  switch (event.code) {
  case EventCode::Checkpoint:
    parseCheckpoint(event);
    return;
  case EventCode::Begin: {
    event.entry = number(firstTaskEntry + program.tasks.count - 1);
    const int64_t passed = signedNumber();
    time_.clock = movedBy(time_.clock, passed >> 1, (passed & 1) == 0 ? program.tick : 1);
    return;
  }
  case EventCode::End:
    time_.cycle = movedBy(time_.cycle, signedNumber(), 1);
    event.bytes = bytes();
    return;
  case EventCode::Write:
    event.patches.assign(1, patchOf(bytes()));
    return;
  case EventCode::Inputs:
  case EventCode::Forces:
  case EventCode::HeldOutputs:
    readPatches(event.patches);
    return;
  case EventCode::Calendar:
    time_.calendarOffset = movedBy(0, signedNumber(), 1);
    return;
  case EventCode::Fault:
    parseFault(event);
    return;
  case EventCode::Close:
    return;
  }
  require(false);
}

void EventReader::parseCheckpoint(Event& event) {
  event.kind = static_cast<CheckpointKind>(number(static_cast<uint64_t>(CheckpointKind::Adjusted)));
  for (int64_t* part : {&time_.clock, &time_.cycle, &time_.calendarOffset}) {
    *part = movedBy(0, signedNumber(), 1);
  }
  event.lostScans = number();
  readPatches(event.patches);
  event.bytes = bytes();
  require(event.bytes.size() == program.stateSize);
}

void EventReader::parseFault(Event& event) {
  RecordedFault& fault = event.fault;
  fault.cause = static_cast<FaultCause>(number(static_cast<uint64_t>(FaultCause::Runtime)));
  fault.cycle = signedNumber();
  event.bytes = bytes();
  fault.message = bytes();
  fault.file = bytes();
  fault.line = number();
  fault.text = bytes();
  fault.instance = bytes();
  time_.cycle = fault.cycle < 0 ? time_.cycle : movedBy(0, fault.cycle, 1);
}

/// Keeps track of the scans that are under way, and refuses an order that no PLC can have.
void EventReader::followScans(Event& event) {
  switch (event.code) {
  case EventCode::Begin:
    require(underWay_.empty() || (event.entry >= firstTaskEntry && event.entry < underWay_.back()));
    require(event.entry >= firstTaskEntry || program.*handlers[event.entry].code != nullptr);
    underWay_.push_back(event.entry);
    break;
  case EventCode::End:
    require(!underWay_.empty());
    event.entry = underWay_.back();
    underWay_.pop_back();
    break;
  case EventCode::Fault:
    require(event.fault.cause == FaultCause::Runtime || !underWay_.empty());
    underWay_.clear();
    break;
  case EventCode::Checkpoint:
    require(event.kind != CheckpointKind::Check || underWay_.empty());
    underWay_.clear();
    break;
  default:
    break;
  }
}

uint64_t EventReader::number(uint64_t most) {
  std::string_view rest = std::string_view(*block_).substr(offset_);
  const std::optional<uint64_t> found = takeNumber(rest);
  require(found && *found <= most);
  offset_ = block_->size() - rest.size();
  return found.value_or(0);
}

int64_t EventReader::signedNumber() {
  const uint64_t zigzag = number();
  return static_cast<int64_t>(zigzag >> 1U ^ ((zigzag & 1U) != 0 ? UINT64_MAX : 0));
}

int64_t EventReader::movedBy(int64_t time, int64_t count, int64_t unit) const {
  int64_t result = 0;
  require(!__builtin_mul_overflow(count, unit, &result) && !__builtin_add_overflow(time, result, &result) &&
          result >= -farthestTime && result <= farthestTime);
  return result;
}

std::string_view EventReader::bytes() {
  const uint64_t size = number();
  require(size <= block_->size() - offset_);
  offset_ += size;
  return std::string_view(*block_).substr(offset_ - size, size);
}

Patch EventReader::patchOf(std::string_view value) {
  require(value.size() <= program.stateSize);
  const auto offset = static_cast<uint32_t>(number(program.stateSize - value.size()));
  const auto bit = static_cast<int8_t>(static_cast<int>(number(8)) - 1);
  require(bit == wholeBytes || value.size() == 1);
  return {offset, bit, std::string(value)};
}

void EventReader::readPatches(Patches& patches) {
  patches.clear();
  for (std::string_view value = bytes(); !value.empty(); value = bytes()) {
    patches.push_back(patchOf(value));
  }
}

void EventReader::require(bool holds) const {
  if (!holds) {
    recording_->refuse(concat("block ", recording_->blocks()[blockIndex_].sequence,
                              " of the recording is not what this program would have written"));
  }
}

} // namespace stc::rt
