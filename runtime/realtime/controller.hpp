// A PLC at work in real time: its state, and all that happens around and between its scans.
#pragma once

#include "runtime/io/input_limits.hpp"
#include "runtime/io/io.hpp"
#include "runtime/os/error.hpp"
#include "runtime/realtime/mailbox.hpp"
#include "runtime/realtime/outputs.hpp"
#include "runtime/realtime/sampler.hpp"
#include "runtime/realtime/scheduler.hpp"
#include "runtime/realtime/trial.hpp"
#include "runtime/record/flight_recorder.hpp"
#include "runtime/sim/scenario.hpp"
#include "runtime/state/retain/retainer.hpp"

namespace stc::rt {

enum class Mode { Running, Frozen, Stopped, Faulted };

struct Forces {
  std::vector<Write> writes;
  BitMask bits;
};

/// An operator may prepare a stopped PLC for its next run. Another machine may not.
enum class Writer { Operator, Peer };

struct RunPlan {
  /// Null when nothing is retained.
  Retainer* retainer = nullptr;
  /// Null when the run is not recorded.
  FlightRecorder* recorder = nullptr;
  Scenario scenario;
  std::optional<int64_t> cycles;
  bool holdOnFault = false;
  /// Null unless the program is to replace a running one.
  Trial* trial = nullptr;
};

/// Work was not done, because another program has taken over. The request is passed on to that one.
class Replaced : public Error {
public:
  Replaced() : Error("the program has been replaced") {}
};

class Controller final : private ScanHost {
public:
  static constexpr std::size_t maxSamplers = 40;

  /// The state has its initial and retained values.
  Controller(Io& io, RunPlan plan);
  ~Controller() override;

  /// Scans until a signal, a fault or the last cycle, and ends with safe outputs.
  Exit run();

  // For any thread.

  /// Has the main thread do `work`, between scans or during a slow one; see Mailbox::execute. Either way the
  /// state holds what completed scans have left.
  bool execute(const std::function<void()>& work);
  /// The same, but throws an Error when it has not been done.
  void executeOrThrow(const std::function<void()>& work);
  /// Makes all of the writes, or throws an Error and makes none.
  void write(std::span<const Write> writes, Writer writer);
  /// Outputs become safe at the first chance, even before work can be done.
  void requestStop() { stopRequested_ = true; }
  [[nodiscard]] bool isStopRequested() const { return stopRequested_; }
  /// The machine and the sockets are this process's: it is neither on trial nor replaced.
  [[nodiscard]] bool isInCharge() const { return role_ == Role::InCharge; }
  [[nodiscard]] bool isReplaced() const { return role_ == Role::Replaced; }
  /// A client or a stop is waiting for the main thread.
  [[nodiscard]] bool needsAttention() const;
  /// The first-scan handler and every periodic task have run to their ends.
  [[nodiscard]] bool hasStarted() const { return hasStarted_; }
  /// Refuses all further work, so that no thread is left waiting.
  void close() { mailbox_.close(); }
  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] unsigned faultCount() const { return faultCount_; }
  /// Steady from the rise of `faultCount` until a reset.
  [[nodiscard]] const FaultReport& lastFault() const { return lastFault_; }
  /// The monotonic time at which the main thread was last between scans.
  [[nodiscard]] int64_t lastSeenIdle() const { return lastSeenIdle_; }
  [[nodiscard]] Io& io() const { return *io_; }
  [[nodiscard]] Retainer* retainer() const { return plan_.retainer; }
  [[nodiscard]] const FlightRecorder* recorder() const { return plan_.recorder; }
  Scheduler& scheduler() { return scheduler_; }

  // For the main thread: before `run`, or inside `execute`.

  [[nodiscard]] bool outputsAreSafe() const { return mode_ == Mode::Stopped || mode_ == Mode::Faulted; }
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }
  [[nodiscard]] const InputLimits& inputLimits() const { return inputLimits_; }
  /// Takes these forces, and hands back the earlier ones, to be freed on the caller's thread.
  void swapForces(Forces& forces);
  /// After every store into the state that is not the program's or a driver's. Scans that are under way then
  /// do not undo it, and a recording has it.
  void noteWrite(const Slot& slot);
  /// Lets `edit` write to the state on behalf of forces that have changed. The pins follow at once.
  void changeForces(const std::function<void()>& edit) { change(edit, Pins::Update); }
  /// At most `maxSamplers` at once.
  void attach(Sampler& sampler);
  void detach(Sampler& sampler) { std::erase(samplers_, &sampler); }

  void start();
  void freeze();
  /// During a scan, that runs on to its end without reaching the pins, and the stop handler follows it.
  void stop();
  /// Not while a scan is under way; nor is a start after a stop.
  void reset(bool cold);
  /// Has each reset call `forget`, after the program's last code and before its initialisation.
  void onReset(void (*forget)()) { forgetAtReset_ = forget; }
  /// When frozen: has that many further steps taken, with other work in between.
  void addSteps(unsigned count) { stepsLeft_ += count; }
  void cancelSteps() { stepsLeft_ = 0; }
  /// A scan is under way, or a step is still to come.
  [[nodiscard]] bool isBusy() const { return scheduler_.isScanning() || stepsLeft_ > 0; }

  /// For an online change: no scan is under way, and the state holds all that the pins have or are to get.
  [[nodiscard]] bool isBetweenOrdinaryScans() const;
  /// Another program has written its outputs. `run` returns without a stop.
  void leave();
  /// Before `run`, when the old program's state has been carried over.
  void takeOver(std::span<const std::string> clock, std::vector<bool> drivenOutputs);

private:
  enum class Pins { Leave, Update };
  enum class Role { OnTrial, InCharge, Replaced };

  void beforeScan(std::size_t task, unsigned depth) override;
  void afterScan(std::size_t task, unsigned depth) override;
  void pollInputs(unsigned depth) override;
  void obeyStop() override;
  [[nodiscard]] bool hasClientsWaiting() const override { return mailbox_.hasWork(); }
  void serveDuringScan() override;

  /// Lets `edit` write to the state. Forces, safe values, watchers and the retain store then catch up.
  void change(const std::function<void()>& edit, Pins pins = Pins::Leave);
  void store(std::span<const Write> writes);
  void carryOn();
  void passTrial();
  void halt();
  void step();
  void sampleTriggers();
  void runStopHandler();
  void endInstances();
  void readDevices();
  void loop();
  void waitForNextScan();
  void runFirstScanHandler();
  void readInputs(unsigned depth);
  void applyForces();
  void record(unsigned depth, bool scanned);
  void retain();
  void showPins();
  void handleFault(FaultReport fault);
  [[nodiscard]] bool isFinished() const;
  [[nodiscard]] bool scansOften() const;

  // In recorded.cpp.
  void applyDeferredWrites();
  void runHandler(const char* name, void (*handler)());
  void recordStart();
  void recordEndOfScan();
  /// For when the outputs are safe, since it may wait for the disk.
  void recordState(CheckpointKind kind);
  void recordLastState();
  void recordFault(const FaultReport& fault, bool isInCode);
  void offerCheckpoint();

  Io* io_;
  RunPlan plan_;
  void (*forgetAtReset_)() = [] {};
  Scheduler scheduler_;
  Mailbox mailbox_;
  os::Semaphore wakeUp_;
  Forces forces_;
  std::vector<Sampler*> samplers_;

  InputLimits inputLimits_;
  Outputs outputs_;

  std::atomic<Mode> mode_ = Mode::Running;
  std::atomic<Role> role_ = plan_.trial == nullptr ? Role::InCharge : Role::OnTrial;
  std::atomic<bool> stopRequested_ = false;
  bool stopHandlerIsDue_ = false;
  unsigned stepsLeft_ = 0;
  bool firstScan_ = true;
  std::atomic<bool> hasStarted_ = false;
  int64_t lastServed_ = 0;
  std::atomic<int64_t> lastSeenIdle_;
  FaultReport lastFault_;
  std::atomic<unsigned> faultCount_ = 0;
};

} // namespace stc::rt
