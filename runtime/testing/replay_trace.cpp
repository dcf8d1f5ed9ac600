#include "runtime/testing/replay_trace.hpp"

#include "runtime/os/guard.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/testing/waveform_writer.hpp"

#include <utility>

namespace stc::rt {
namespace {

/// Passes the values after each scan to the trace and the waveform.
class ReplayedRows {
public:
  ReplayedRows(Trace trace, const std::string& waveformPath)
      : trace_(std::move(trace)), values_(trace_.columns().size()) {
    if (!waveformPath.empty()) {
      waveform_.emplace(waveformPath, trace_.columns().variables());
    }
  }

  void takeScan(const RecordedTime& time) {
    // A picture's time starts with the stretch, and goes on across a reset.
    if (clock_ && time.clock != *clock_) {
      ticks_ += std::max<int64_t>((time.clock - *clock_) / program.tick, 1);
    }
    clock_ = time.clock;
    trace_.columns().capture(values_.data());
    trace_.noteScan(time.cycle, values_.data());
    if (waveform_) {
      waveform_->afterScan(ticks_);
    }
  }

  void finish() {
    trace_.finish();
    if (waveform_) {
      waveform_->finish();
    }
  }

private:
  Trace trace_;
  std::optional<WaveformWriter> waveform_;
  Bytes values_;
  /// At the latest scan.
  std::optional<int64_t> clock_;
  int64_t ticks_ = 0;
};

} // namespace

Exit printReplayTrace(const Timeline& timeline, StepRange stretch, Trace trace,
                      const std::string& waveformPath) {
  ReplayedRows rows(std::move(trace), waveformPath);
  Player player(timeline.checkpointBefore(stretch.first));
  std::string faults;
  try {
    while (player.reader().steps() < stretch.last && player.step()) {
      if (player.reader().steps() < stretch.first) {
        continue;
      }
      if (const RecordedFault* fault = player.fault()) {
        faults += fault->message;
      } else {
        player.show([&] { rows.takeScan(player.reader().time()); });
      }
    }
    player.playToCheckpoint();
  } catch (const Error&) {
    rows.finish();
    printRaw(faults);
    throw;
  }
  rows.finish();
  printNotes();
  printRaw(faults);
  return faults.empty() ? Exit::Fine : Exit::Fault;
}

} // namespace stc::rt
