// What a recorder and a replay agree on. docs/recording.md has the layout; a change to it needs a new
// number in recording_header.hpp.
#pragma once

#include "runtime/shared/recording_header.hpp"
#include "stc/description.hpp"

#include <array>
#include <vector>

namespace stc::rt {

/// The first byte of an event. Numbers follow in LEB128, signed ones zigzagged, and bytes after their count.
/// A patch is its bytes, its offset in the state and its bit plus one. An empty patch ends a list of them.
enum class EventCode : uint8_t {
  /// A CheckpointKind, the clock, the cycle, the calendar's offset, the scans lost, the forces, the state.
  Checkpoint = 1,
  /// An entry, and how far the clock has moved: twice the ticks, or twice the nanoseconds plus one.
  Begin,
  /// Of the entry that began last: how far the cycle has moved, and the results of its outside calls.
  End,
  /// Patches: the inputs that have changed.
  Inputs,
  /// One patch, which counts as coming after the scans that are under way.
  Write,
  /// Patches: all that is forced from now on.
  Forces,
  /// Patches: the outputs that are held safe at the next End, whatever the program has written.
  HeldOutputs,
  /// Calendar time minus the program's clock.
  Calendar,
  /// A FaultCause, the cycle, the results so far, the message, and its file, line, text and instance.
  Fault,
  /// The PLC has ended by itself.
  Close,
};

enum class CheckpointKind : uint8_t {
  /// A replay must have arrived at this state by itself. Every other kind gives it a new one.
  Check,
  Start,
  Reset,
  AfterLoss,
  /// The runtime has changed the state around a fault or at its end.
  Adjusted,
};

enum class FaultCause : uint8_t {
  /// The innermost scan raised it, and does so again in a replay.
  Program,
  /// A watchdog, a crash or external code cut the innermost scan short.
  Interruption,
  /// It came between scans, from a card for example.
  Runtime,
};

/// An entry is generated code that the runtime calls: these handlers, and after them the tasks.
struct Handler {
  const char* name;
  void (*Program::*code)();
};
inline constexpr std::array<Handler, 5> handlers{{{"initialisation", &Program::initialise},
                                                  {"on first_scan", &Program::onFirstScan},
                                                  {"on stop", &Program::onStop},
                                                  {"on fault", &Program::onFault},
                                                  {"FB_Exit", &Program::onExit}}};
inline constexpr uint32_t firstTaskEntry = handlers.size();

/// After the file's header comes a ring of blocks, each of this and then whole events, compressed.
struct BlockHeader {
  static constexpr std::array<char, 4> ownMark{'s', 't', 'c', 'B'};

  std::array<char, 4> mark = ownMark;
  /// Of the rest of the block.
  uint32_t checksum = 0;
  uint32_t sequence = 0;
  uint32_t packedSize = 0;
  uint32_t size = 0;
};

/// The results of one outside call are this, then each result, then each place that it has reached.
struct CallHeader {
  uint32_t callee;
  uint32_t resultBytes;
  uint32_t reachedBytes;
};

/// Stands before the bytes of a result, whose trailing zeros may be left out.
struct ResultHeader {
  uint32_t size;
  uint32_t keptSize;
};

/// Stands before the bytes of a place that external code has reached through a pointer.
struct ReachedHeader {
  static constexpr uint32_t onStack = 1U << 31;

  /// An offset into the state, or `onStack` plus the distance below `stackTop`.
  uint32_t place;
  uint32_t size;
};

inline constexpr uint64_t largestRecording = uint64_t{1} << 30;

/// The header of a recording of this program.
RecordingHeader ownRecordingHeader();
/// What drivers may write, in order of offset.
std::vector<Region> inputRegions();

} // namespace stc::rt
