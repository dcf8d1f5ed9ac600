// Reads a recording's events in order, and keeps the clock that they tell. It runs nothing.
#pragma once

#include "runtime/replay/patch.hpp"
#include "runtime/replay/recording.hpp"

#include <memory>

namespace stc::rt {

struct RecordedFault {
  FaultCause cause = FaultCause::Runtime;
  int64_t cycle = 0;
  /// The whole line, as the PLC printed it.
  std::string message;
  std::string file;
  uint64_t line = 0;
  std::string text;
  std::string instance;
};

/// Only the members that its code has are meaningful.
struct Event {
  EventCode code = EventCode::Close;
  /// Of Begin and End.
  uint32_t entry = 0;
  Patches patches;
  /// The results of End and Fault, or the state of a Checkpoint. They last until the next event is read.
  std::string_view bytes;
  CheckpointKind kind = CheckpointKind::Check;
  /// Before a checkpoint after a loss; 0 when their number is not known.
  uint64_t lostScans = 0;
  RecordedFault fault;

  /// A step is what a user can go to: the end of a task's scan, or a fault.
  [[nodiscard]] bool isStep() const {
    return code == EventCode::Fault || (code == EventCode::End && entry >= firstTaskEntry);
  }
};

/// When the latest event happened.
struct RecordedTime {
  /// The program's clock at the latest start of a scan.
  int64_t clock = 0;
  int64_t cycle = 0;
  int64_t calendarOffset = 0;

  [[nodiscard]] int64_t calendar() const { return clock + calendarOffset; }
};

/// A copy goes on from the same place.
class EventReader {
public:
  explicit EventReader(const Recording& recording) : recording_(&recording) {}

  /// False at the end. The first event is a checkpoint, and so is the first after lost blocks, which then has
  /// the kind AfterLoss. Throws an Error for a block that has its checksum and makes no sense.
  bool next(Event& event);
  /// Lets go of the unpacked block, for a copy that is kept.
  void shrink() { block_.reset(); }

  [[nodiscard]] const RecordedTime& time() const { return time_; }
  /// How many steps have been read.
  [[nodiscard]] uint64_t steps() const { return steps_; }
  /// No scan is under way.
  [[nodiscard]] bool isBetweenScans() const { return underWay_.empty(); }
  /// Blocks were lost, and no checkpoint has come since.
  [[nodiscard]] bool isInGap() const { return hasStarted_ && !isInSync_; }
  [[nodiscard]] const Recording& recording() const { return *recording_; }

private:
  bool reachUnreadBytes();
  void parse(Event& event);
  void parseCheckpoint(Event& event);
  void parseFault(Event& event);
  void followScans(Event& event);

  uint64_t number(uint64_t most = UINT64_MAX);
  int64_t signedNumber();
  int64_t movedBy(int64_t time, int64_t count, int64_t unit) const;
  std::string_view bytes();
  Patch patchOf(std::string_view value);
  void readPatches(Patches& patches);
  void require(bool holds) const;

  const Recording* recording_;
  std::size_t blockIndex_ = 0;
  std::size_t offset_ = 0;
  std::shared_ptr<const std::string> block_;

  bool hasStarted_ = false;
  bool isInSync_ = false;
  RecordedTime time_;
  uint64_t steps_ = 0;
  std::vector<uint32_t> underWay_;
};

} // namespace stc::rt
