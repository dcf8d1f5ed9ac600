#include "runtime/os/signals.hpp"
#include "runtime/sim/modelled_cards.hpp"
#include "runtime/sim/simulator.hpp"
#include "runtime/start/options.hpp"
#include "stc/standard.hpp"

#include <utility>

namespace stc::rt {
namespace {

/// Runs the simulator's scans under the eyes of a flight recorder.
struct RecordedScans {
  FlightRecorder* recorder;
  const Simulator* simulator;

  [[nodiscard]] int64_t time() const { return simulator->cycle() * program.tick; }

  void scan(const TaskState& state, int64_t /*start*/) const {
    recorder->beginScan(state.task - program.tasks.begin());
    callEntry(state.task->scan);
    recorder->end(simulator->cycle());
  }

  void runHandler(void (*handler)()) const {
    if (handler != nullptr) {
      recorder->beginHandler(handler);
      callEntry(handler);
      recorder->end(simulator->cycle());
    }
  }
};

class Simulation {
public:
  Simulation(const Options& options, SimulationHook* hook)
      : options_(&options), hook_(hook), scenario_(options.readScenario()),
        cycles_(options.cycles.value_or(scenario_.length())), trace_(options.traceColumns(), options.rows),
        retainer_(options.openRetainer()) {
    const IoChoice choice = chooseIo(options.hal, options.bases);
    if (!options.portLog.empty()) {
      cards_.emplace(choice, options.portLog);
    }
  }

  Exit run() {
    catchCrashes();
    // Without these there is nothing to put in order, and a signal may simply end the process.
    if (cards_ || retainer_ || !options_->record.empty()) {
      catchStopSignals(nullptr);
    }
    limitProcessorTime(options_->scanLimit.value_or(defaultScanLimit));

    setCalendarTime(options_->clock.value_or(0));
    std::optional<FaultReport> fault = guarded([this] { simulator_.reset(); });
    if (!fault) {
      prepare();
      fault = guarded([this] { scanAll(); });
      if (fault) {
        fault->cycle = simulator_.cycle();
      }
    }
    // The scan that breaks an invariant is whole, and the one most worth seeing.
    if (fault && simulator_.stoppedAtInvariant()) {
      record(simulator_.cycle());
    }
    if (cards_) {
      cards_->finish();
    }
    trace_.finish();
    if (fault) {
      print(*fault);
    }
    const bool recorded = !recorder_ || finishRecording(fault);
    if (hook_ != nullptr && prepared_) {
      hook_->finish(fault, simulator_.cycle());
    }
    const Exit status = prepared_ && !(fault && fault->crashed) ? windDown(fault.has_value()) : Exit::Fault;
    return status == Exit::Fine && !recorded ? Exit::BadInput : status;
  }

private:
  void prepare() {
    if (retainer_) {
      retainer_->load(options_->cold);
    }
    // Retained timers may have moved the program's clock on.
    if (options_->clock) {
      setCalendarTime(*options_->clock);
    }
    if (hook_ != nullptr) {
      hook_->start(trace_.columns().variables(), cycles_);
    }
    recorder_ = options_->makeRecorder();
    if (recorder_) {
      recorder_->open();
    }
    prepared_ = true;
  }

  bool finishRecording(const std::optional<FaultReport>& fault) {
    fault ? recorder_->noteFault(*fault, true) : recorder_->checkpointPatiently(CheckpointKind::Check);
    return std::exchange(recorder_, nullptr)->finish();
  }

  void scanAndRecord() {
    RecordedScans scans{recorder_.get(), &simulator_};
    simulator_.scanOn(scans);
    if (recorder_->wantsCheckpoint(now)) {
      recorder_->checkpoint(CheckpointKind::Check);
    }
  }

  void scanAll() {
    const auto noteWrite = [this](const Slot& slot) {
      if (recorder_) {
        recorder_->noteWrite(slot);
      }
    };
    for (int64_t cycle = 0; cycle < cycles_ && stopSignal.load(std::memory_order_relaxed) == 0; ++cycle) {
      scenario_.apply(cycle, noteWrite);
      if (hook_ != nullptr) {
        hook_->beforeScan(cycle);
      }
      if (cards_) {
        cards_->read();
      }
      recorder_ ? scanAndRecord() : simulator_.scan();
      if (cards_) {
        cards_->write();
      }
      if (retainer_) {
        retainer_->capture();
      }
      record(cycle);
    }
  }

  void record(int64_t cycle) {
    if (hook_ != nullptr) {
      hook_->afterScan(cycle);
    }
    trace_.record(cycle);
  }

  /// Runs the program's handlers, and saves what it retains.
  Exit windDown(bool faulted) {
    printNotes();
    if (!faulted && program.onStop != nullptr) {
      if (const std::optional<FaultReport> fault = guarded(program.onStop)) {
        print(*fault);
        faulted = true;
      } else if (retainer_) {
        retainer_->capture();
      }
    }
    if (faulted && program.onFault != nullptr) {
      runFaultHandler(retainer_.get(), program.onFault);
    }
    if (!faulted && program.onExit != nullptr) {
      if (const std::optional<FaultReport> fault = guarded(program.onExit)) {
        print(*fault);
        faulted = true;
      }
    }
    const bool saved = !retainer_ || retainer_->finish();
    if (const int signal = stopSignal; signal != 0) {
      // The trace is incomplete, so this must not look like success.
      onSignal(signal, SIG_DFL);
      static_cast<void>(raise(signal));
    }
    if (faulted) {
      return Exit::Fault;
    }
    return saved ? Exit::Fine : Exit::BadInput;
  }

  const Options* options_;
  SimulationHook* hook_;
  Scenario scenario_;
  int64_t cycles_;
  Trace trace_;
  std::unique_ptr<Retainer> retainer_;
  std::unique_ptr<FlightRecorder> recorder_;
  std::optional<ModelledCards> cards_;
  Simulator simulator_;
  bool prepared_ = false;
};

} // namespace

Exit simulate(const Options& options, SimulationHook* hook) {
  return Simulation(options, hook).run();
}

} // namespace stc::rt
