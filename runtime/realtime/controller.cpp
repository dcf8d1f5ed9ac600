#include "runtime/realtime/controller.hpp"

#include "runtime/os/signals.hpp"
#include "runtime/shared/text.hpp"

#include <cassert>

namespace stc::rt {
namespace {

/// How often a PLC that does not scan reads its inputs, and how long work may wait for a quiet moment.
constexpr int64_t idleInterval = 20 * os::millisecond;
/// Other threads' work is not begun when a scan is due sooner than this.
constexpr int64_t roomForWork = 300 * os::microsecond;

} // namespace

Controller::Controller(Io& io, RunPlan plan)
    : io_(&io), plan_(std::move(plan)), scheduler_(*this), inputLimits_(io), lastSeenIdle_(os::monotonic()) {
  samplers_.reserve(maxSamplers);
  scheduler_.restart();
  catchStopSignals(&wakeUp_);
}

Controller::~Controller() {
  catchStopSignals(nullptr);
}

Exit Controller::run() {
  std::optional<FaultReport> fault = guarded([this] {
    isInCharge() ? start() : carryOn();
    loop();
  });
  if (role_ == Role::OnTrial) {
    plan_.trial->fail(fault.value_or(FaultReport{.text = FixedText() << "it was told to end"}));
  }
  while (fault) {
    handleFault(*fault);
    if (!plan_.holdOnFault) {
      break;
    }
    fault = guarded([this] { loop(); });
  }
  if (isReplaced()) {
    recordLastState();
    close();
    return Exit::Fine;
  }
  const bool delivered = io_->shutDown();
  recordLastState();
  if (const std::optional<FaultReport> late = guarded([this] { endInstances(); })) {
    print(*late);
    recordFault(*late, true);
    mode_ = Mode::Faulted;
  }
  close();
  if (mode_ == Mode::Faulted) {
    return Exit::Fault;
  }
  return delivered ? Exit::Fine : Exit::BadInput;
}

bool Controller::execute(const std::function<void()>& work) {
  const bool wake = mode_ != Mode::Running || !scansOften();
  return mailbox_.execute(work, wake ? &wakeUp_ : nullptr);
}

void Controller::executeOrThrow(const std::function<void()>& work) {
  if (!execute(work)) {
    if (isReplaced()) {
      throw Replaced();
    }
    throw Error(mode_ == Mode::Faulted ? concat("the PLC has faulted: ", lastFault_.text.view())
                                       : "the PLC is shutting down");
  }
}

bool Controller::needsAttention() const {
  return mailbox_.hasNewWork() || (stopSignal != 0 && !outputsAreSafe());
}

void Controller::loop() {
  while (stopSignal == 0 && !isFinished() && !isReplaced()) {
    lastSeenIdle_ = os::monotonic();
    offerCheckpoint();
    if (mode_ != Mode::Running) {
      runStopHandler();
      pollInputs(0);
      mailbox_.serve();
      if (stepsLeft_ > 0) {
        step();
      } else if (mode_ != Mode::Running) {
        wakeUp_.waitUntil(os::monotonic() + idleInterval);
      }
    } else if (!scheduler_.runNext() || lastSeenIdle_ - lastServed_ > idleInterval) {
      waitForNextScan();
    }
  }
  hasStarted_ = hasStarted_ || (mode_ != Mode::Faulted && scheduler_.hasScannedEveryPeriodicTask());
  if (isInCharge()) {
    stop();
  }
}

void Controller::waitForNextScan() {
  if (!hasStarted_ && scheduler_.hasScannedEveryPeriodicTask()) {
    hasStarted_ = true;
  }
  if (mode_ != Mode::Running) {
    return;
  }
  const int64_t due = scheduler_.toMonotonic(scheduler_.nextDue());
  const int64_t present = os::monotonic();
  const bool hasRoom = due - present > std::min(roomForWork, scheduler_.shortestInterval() / 2);
  if (!mailbox_.hasWork()) {
    lastServed_ = present;
  } else if (hasRoom || present - lastServed_ > idleInterval) {
    lastServed_ = present;
    mailbox_.serve();
    return;
  }
  if (due <= present || stopSignal != 0 || isFinished()) {
    return;
  }
  if (scansOften()) {
    os::sleepUntil(due);
  } else {
    wakeUp_.waitUntil(std::min(due, present + 250 * os::millisecond));
  }
}

/// If so, clients need not wake the main thread, which can then use a plain sleep: that ends more punctually.
bool Controller::scansOften() const {
  return scheduler_.shortestInterval() <= 2 * os::millisecond;
}

bool Controller::isFinished() const {
  if (!plan_.cycles) {
    return false;
  }
  if (scheduler_.hasOnePeriodicTask()) {
    return static_cast<int64_t>(scheduler_.scans()) >= *plan_.cycles;
  }
  return scheduler_.nextDue() / program.tick >= *plan_.cycles;
}

void Controller::readDevices() {
  if (mode_ != Mode::Faulted) {
    io_->read();
    inputLimits_.enforce();
  } else {
    io_->checkSafeOutputs();
  }
}

void Controller::readInputs(unsigned depth) {
  outputs_.showProgramValues();
  for (Sampler* sampler : samplers_) {
    sampler->beforeScan(depth);
  }
  scanContext.health = {static_cast<uint32_t>(forces_.writes.size()), scheduler_.overruns(),
                        plan_.retainer != nullptr && plan_.retainer->isFailing()};
  readDevices();
  if (mode_ != Mode::Faulted) {
    plan_.scenario.apply(
        scheduler_.cycle(), [this](const Slot& slot) { noteWrite(slot); },
        [this](const Slot& slot) { return scheduler_.views().isUnfinished(slot); });
  }
  applyForces();
}

void Controller::beforeScan(std::size_t task, unsigned depth) {
  outputs_.showProgramValues();
  applyDeferredWrites();
  readInputs(depth);
  if (plan_.recorder != nullptr) {
    plan_.recorder->beginScan(task);
  }
}

/// It runs while the clock stands still, so that it makes no task late.
void Controller::runFirstScanHandler() {
  if (std::exchange(firstScan_, false) && program.onFirstScan != nullptr) {
    readInputs(0);
    runHandler("on first_scan", program.onFirstScan);
    // What it does to the outputs reaches the pins with the first scan.
    showPins();
  }
}

void Controller::afterScan(std::size_t task, unsigned depth) {
  applyForces();
  obeyStop();
  if (!outputsAreSafe()) {
    outputs_.noteScanOf(task);
    showPins();
    isInCharge() ? io_->write() : passTrial();
    outputs_.showProgramValues();
  }
  retain();
  showPins();
  record(depth, true);
  recordEndOfScan();
  if (depth > 0) {
    outputs_.showProgramValues();
  }
}

void Controller::pollInputs(unsigned depth) {
  readInputs(depth);
  if (plan_.recorder != nullptr) {
    plan_.recorder->noteInputs();
  }
  if (mode_ != Mode::Running) {
    sampleTriggers();
  }
  showPins();
  record(depth, false);
  if (depth > 0) {
    outputs_.showProgramValues();
  }
}

void Controller::serveDuringScan() {
  showPins();
  mailbox_.serve();
  outputs_.showProgramValues();
}

void Controller::applyForces() {
  for (const Write& force : forces_.writes) {
    if (!scheduler_.views().isUnfinished(force.variable)) {
      force.variable.store(force.value.data());
    }
  }
}

void Controller::record(unsigned depth, bool scanned) {
  for (Sampler* sampler : samplers_) {
    sampler->record(depth, {scheduler_.scans(), scheduler_.cycle(), scheduler_.programTime()}, scanned);
  }
}

void Controller::retain() {
  if (plan_.retainer != nullptr) {
    plan_.retainer->capture(scheduler_.views().unfinished());
  }
}

void Controller::attach(Sampler& sampler) {
  samplers_.push_back(&sampler);
  record(0, false);
}

void Controller::change(const std::function<void()>& edit, Pins pins) {
  outputs_.showProgramValues();
  edit();
  if (pins == Pins::Update) {
    readDevices();
  }
  applyForces();
  retain();
  sampleTriggers();
  showPins();
  if (pins == Pins::Update && !outputsAreSafe()) {
    io_->write();
  }
  record(0, false);
}

/// Makes the outputs in the state those that the pins have.
void Controller::showPins() {
  if (outputs_.showSafeValues() && !outputsAreSafe()) {
    applyForces();
  }
}

void Controller::sampleTriggers() {
  if (firstScan_ || mode_ == Mode::Faulted) {
    return;
  }
  scheduler_.sampleTriggers();
  if (mode_ == Mode::Stopped) {
    scheduler_.dropEndedEvents();
  }
}

/// The pins stay safe until a scan has written them, except for those that are forced.
void Controller::start() {
  assert(!stopHandlerIsDue_);
  cancelSteps();
  change([this] { mode_ = Mode::Running; }, forces_.writes.empty() ? Pins::Leave : Pins::Update);
  runFirstScanHandler();
  recordStart();
  scheduler_.resume();
}

void Controller::step() {
  assert(mode_ == Mode::Frozen);
  --stepsLeft_;
  runFirstScanHandler();
  scheduler_.step([this] { return mode_ == Mode::Frozen; });
}

void Controller::freeze() {
  scheduler_.pause();
  mode_ = Mode::Frozen;
}

void Controller::obeyStop() {
  if (stopRequested_ || stopSignal != 0) {
    halt();
  }
}

/// It does not touch the state, so it may come in the middle of any scan.
void Controller::halt() {
  stopRequested_ = false;
  if (!outputsAreSafe()) {
    io_->makeSafe();
    scheduler_.pause();
    outputs_.dropDeferredWrites();
    outputs_.holdAllSafe();
    cancelSteps();
    stopHandlerIsDue_ = true;
    mode_ = Mode::Stopped;
  }
}

void Controller::stop() {
  halt();
  if (scheduler_.isScanning()) {
    showPins();
    record(0, false);
  } else {
    runStopHandler();
  }
}

void Controller::runStopHandler() {
  if (std::exchange(stopHandlerIsDue_, false)) {
    change([this] { runHandler("on stop", program.onStop); });
  }
}

/// A fault leaves instances in the middle of their work, so they are not asked to end it.
void Controller::endInstances() {
  if (mode_ != Mode::Faulted) {
    runHandler("FB_Exit", program.onExit);
  }
}

void Controller::reset(bool cold) {
  assert(!scheduler_.isScanning());
  const bool keepsRetained = plan_.retainer != nullptr && !cold;
  // Initial values would only be a glitch on the pins when a scan follows at once.
  const bool scanFollows = mode_ == Mode::Running && scheduler_.shortestInterval() != never;
  const auto restart = [&] {
    endInstances();
    forgetAtReset_();
    runHandler("initialisation", program.initialise);
    if (keepsRetained) {
      plan_.retainer->rollBack();
    }
    // Retained timers count on the clock, so it must not go back.
    now = keepsRetained && plan_.retainer->needsClock() ? scheduler_.programTime() : 0;
    scheduler_.restart();
    if (plan_.recorder != nullptr) {
      plan_.recorder->checkpoint(CheckpointKind::Reset);
    }
    plan_.scenario.rewind();
    outputs_.dropDeferredWrites();
    if (scanFollows) {
      outputs_.holdAllSafe();
    }
    firstScan_ = true;
    if (mode_ == Mode::Faulted) {
      mode_ = Mode::Stopped;
    }
  };
  change(restart, scanFollows ? Pins::Leave : Pins::Update);
  if (mode_ == Mode::Running) {
    start();
  }
}

void Controller::handleFault(FaultReport fault) {
  io_->makeSafe();
  const bool wasInCode = scheduler_.isInTaskCode();
  scheduler_.abandonScans();
  outputs_.showProgramValues();
  outputs_.dropDeferredWrites();
  outputs_.holdAllSafe();
  cancelSteps();
  stopHandlerIsDue_ = false;
  fault.cycle = scheduler_.cycle();
  print(fault);
  if (fault.crashed) {
    // Whatever crashed may hold a lock, or have written anywhere: nothing more is run or retained.
    io_->shutDown();
    recordFault(fault, wasInCode);
    exitNow(Exit::Fault);
  }
  recordFault(fault, wasInCode);
  if (mode_ != Mode::Faulted) {
    const std::optional<FaultReport> second = runFaultHandler(plan_.retainer, [this] {
      applyForces();
      recordState(CheckpointKind::Adjusted);
      runHandler("on fault", program.onFault);
    });
    if (second) {
      scheduler_.abandonScans();
      recordFault(*second, true);
    }
    lastFault_ = fault;
    mode_ = Mode::Faulted;
    ++faultCount_;
  }
  showPins();
  record(0, false);
  mailbox_.abandonCurrent();
}

} // namespace stc::rt
