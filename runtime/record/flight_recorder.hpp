// Keeps all that a run depends on, so that `stc replay` can compute every variable of every scan again.
//
// A scan depends only on the state at its start, the clock and the results of its outside calls: a higher
// task that interrupts it changes nothing that it sees. So the order of the beginnings and ends is enough.
#pragma once

#include "runtime/core/fault.hpp"
#include "runtime/record/call_log.hpp"
#include "runtime/record/recording_writer.hpp"
#include "runtime/state/bit_mask.hpp"
#include "runtime/state/write_check.hpp"

namespace stc::rt {

/// There is one at most. It belongs to the main thread, and must not be called while generated code can be
/// interrupted. Unless they say so, its functions neither wait, allocate nor make a system call.
class FlightRecorder {
public:
  /// `size` is that of the file, or 0 for the default. Throws an Error when it is too small.
  FlightRecorder(std::string path, uint64_t size);
  FlightRecorder(const FlightRecorder&) = delete;
  FlightRecorder& operator=(const FlightRecorder&) = delete;
  ~FlightRecorder() { outsideCalls = nullptr; }

  /// Creates the file. Throws an Error.
  void open() { writer_.open(); }
  /// Starts the thread that writes. Events wait in memory until `allowWriting`, which any thread may call.
  /// Without that thread, as in a simulation, the recorder writes by itself and loses nothing.
  void start();
  void allowWriting() { writer_.allowWriting(); }
  /// Marks the end, and waits for the file. False when the recording lacks its end, which is reported.
  bool finish();

  /// Takes the first checkpoint, unless there is one. That spares the first scan the copying.
  void noteStart() {
    if (phase_ == Phase::Fresh) [[unlikely]] {
      checkpoint(CheckpointKind::Start);
    }
  }
  /// Just before the code runs.
  void beginScan(std::size_t task) { begin(firstTaskEntry + task); }
  void beginHandler(void (*handler)());
  /// Ends the scan or handler that began last.
  void end(int64_t cycle);

  /// Drivers may have changed the inputs, and no scan follows.
  void noteInputs();
  /// Something else than the program or a driver has written the slot, or these bits.
  void noteWrite(const Slot& slot);
  void noteWrites(const BitMask& bits);
  /// `forces` must outlive the recorder.
  void noteForces(const std::vector<Write>& forces);
  /// Before `end`: of the outputs in the state, those in `held` are not the program's values.
  void noteHeldOutputs(const std::vector<Variable>& outputs, const BitMask& held);
  /// Waits until the fault is in the file. `isInCode` says that the innermost scan was running its own code.
  void noteFault(const FaultReport& fault, bool isInCode);

  /// `present` is monotonic in real time, and the program's clock in a simulation.
  [[nodiscard]] bool wantsCheckpoint(int64_t present);
  /// After that has said yes: whether one fits before a scan that is due in `timeLeft`.
  [[nodiscard]] bool hasTimeForCheckpoint(int64_t timeLeft, int64_t shortestInterval);
  /// Copies the state, while no scan is under way.
  void checkpoint(CheckpointKind kind);
  /// The same, after it has waited for room in the queue. For when the outputs are safe.
  void checkpointPatiently(CheckpointKind kind);

  /// Why scans are being lost; empty when none are. For any thread.
  [[nodiscard]] std::string problem() const { return writer_.problem(); }

private:
  using Trouble = RecordingWriter::Trouble;

  /// `Lost` lasts until the next checkpoint.
  enum class Phase { Fresh, Recording, Lost };

  void begin(uint32_t entry);
  void noteCalendar();
  void commit();
  void lose(Trouble trouble);
  void putForces();
  void putChangedInputs(Region region, unsigned char* seen);
  bool flush();
  [[nodiscard]] std::size_t bytesSinceCheckpoint() const { return queue_.committed() - checkpointEnd_; }

  uint64_t size_;
  EventQueue queue_;
  CallLog calls_;
  std::vector<Region> inputRegions_;
  /// What the recording has for those regions, one after another.
  Bytes inputs_;
  const std::vector<Write>* forces_ = nullptr;

  Phase phase_ = Phase::Fresh;
  bool hasThread_ = false;
  bool hasFaulted_ = false;
  bool isInHandler_ = false;
  uint64_t lostScans_ = 0;

  /// What the next event counts from.
  int64_t clock_ = 0;
  int64_t cycle_ = 0;
  int64_t calendarOffset_ = 0;

  std::size_t checkpointEnd_ = 0;
  /// Nothing until `wantsCheckpoint` has been asked after the last one.
  std::optional<int64_t> checkpointTime_;
  int64_t checkpointAge_ = 0;
  int64_t quickestCheckpoint_;

  /// Last, so that its thread ends first.
  RecordingWriter writer_;
};

} // namespace stc::rt
