#include "hal/machine_bus.hpp"
#include "runtime/change/handover.hpp"
#include "runtime/change/takeover.hpp"
#include "runtime/realtime/privileges.hpp"
#include "runtime/realtime/reporter.hpp"
#include "runtime/realtime/supervisor.hpp"
#include "runtime/servers/control/socket.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/start/options.hpp"

#include <cstdlib>

namespace stc::rt {
namespace {

/// Makes outputs safe on the ways out that run no destructor: a crash, and exit() in external C++.
class ExitGuard {
public:
  explicit ExitGuard(Io& io) {
    guardedIo = &io;
    catchCrashes(shutDown);
    static_cast<void>(std::atexit(onExit));
    static_cast<void>(std::at_quick_exit(onExit));
  }
  ExitGuard(const ExitGuard&) = delete;
  ExitGuard& operator=(const ExitGuard&) = delete;
  ~ExitGuard() { guardedIo = nullptr; }

private:
  static void shutDown() {
    if (Io* io = guardedIo) {
      io->shutDown();
      // On another thread, this may have crossed the last write of a scan.
      os::sleepFor(10 * os::millisecond);
      io->makeSafe();
    }
  }

  static void onExit() {
    if (guardedIo != nullptr) {
      shutDown();
      print(FaultReport{.text = FixedText() << "external code called exit()"});
      exitNow(Exit::Fault);
    }
  }

  static inline std::atomic<Io*> guardedIo = nullptr;
};

std::optional<Trace> requestedTrace(const Options& options) {
  if (options.watch || options.cycles || options.rows != TraceRows::All || !options.inputs.empty()) {
    return Trace(options.traceColumns(), options.rows);
  }
  return std::nullopt;
}

IoChoice checkedChoice(const Options& options) {
  IoChoice choice = chooseIo(options.hal, options.bases);
  if (options.hal.empty() && choice.cards == nullptr && !options.bases.empty()) {
    throw Error("--base needs a driver; add --hal pci8255, or --hal 8255 for a plain card", Exit::Usage);
  }
  if (!options.inputs.empty() && !choice.drivers().empty()) {
    throw Error("--inputs plays the machine, so it cannot be used with hardware; add --sim or --hal none",
                Exit::Usage);
  }
  return choice;
}

class ColdStart final : public Start {
public:
  explicit ColdStart(const Options& options) : options_(&options) {}

  void checkWiring(IoChoice& choice) override {
    if (settings.playsPlant && !choice.drivers().empty()) {
      throw Error("--plant plays the machine, so it cannot be used with hardware; add --hal none",
                  Exit::Usage);
    }
    drivesCards_ = choice.cards != nullptr;
  }

  void reportFault(const FaultReport& fault) override { print(fault); }

  void prepareState(Io& /*io*/, Retainer* retainer) override {
    if (retainer != nullptr) {
      retainer->load(options_->cold);
    }
  }

  /// Only the file of --record may keep a PLC from starting.
  void openRecording(FlightRecorder& recorder) override {
    if (!options_->record.empty()) {
      recorder.open();
    }
  }

  void begin(Controller& controller, const std::function<void()>& claimRealTime,
             std::function<void()> writeFiles) override {
    writeFiles();
    controller.io().start(claimRealTime);
    announce(controller.io());
  }

private:
  void announce(const Io& io) const {
    if (drivesCards_ && !settings.hardware.locked) {
      warn("the wiring is not locked, so an edit of the program can move it; run `stc io --lock`");
    }
    log(concat("running with driver ", io.name(),
               settings.playsPlant ? "; the plant models play the machine"
               : io.isReal() || !options_->hal.empty()
                   ? ""
                   : "; no hardware is driven unless --hal or stc.toml names it"));
  }

  const Options* options_;
  bool drivesCards_ = false;
};

/// How a run has ended: with a status, or with the process that has taken over.
struct Ending {
  Exit status;
  pid_t successor = 0;
};

Ending runProgram(const Options& options, const Keeper& keeper, Start& start) {
  // Whatever can be refused comes before the first access to the hardware.
  IoChoice choice = checkedChoice(options);
  start.checkWiring(choice);
  std::optional<Trace> trace = requestedTrace(options);
  RunPlan plan{.scenario = options.readScenario(),
               .cycles = options.cycles,
               .holdOnFault = options.holdOnFault,
               .trial = start.trial()};
  hal::MachineBus bus;
  Io io(choice, bus);
  const ExitGuard exitGuard(io);

  if (const std::optional<FaultReport> fault = guarded(program.initialise)) {
    start.reportFault(*fault);
    return {Exit::Fault};
  }
  const std::unique_ptr<Retainer> retainer = options.openRetainer();
  plan.retainer = retainer.get();
  start.prepareState(io, retainer.get());
  const std::unique_ptr<FlightRecorder> recorder = options.makeRecorder();
  plan.recorder = recorder.get();

  Controller controller(io, std::move(plan));
  Reporter reporter(controller, std::move(trace));
  // It must outlive the control socket, which calls it.
  std::optional<Handover> handover;
  std::vector<std::unique_ptr<ProtocolServer>> servers;
  handover.emplace(Handover::Plc{
      &controller, &choice, &servers, &keeper, options.arguments,
      options.inputs.empty() ? nullptr : "a PLC that plays a scenario cannot be changed online"});
  for (const ServerKind* kind : settings.servers) {
    servers.push_back(kind->start(controller));
  }
  if (!options.socket.empty()) {
    servers.push_back(serveControl(controller, options.socket, std::bind_front(&Handover::begin, &*handover),
                                   start.forces()));
  }

  if (recorder) {
    start.openRecording(*recorder);
    recorder->start();
  }
  const auto startWritingFiles = [&] {
    if (recorder) {
      recorder->allowWriting();
    }
    if (retainer) {
      retainer->startSaving();
    }
  };
  Exit status = Exit::Fine;
  pid_t successor = 0;
  {
    Supervisor supervisor(controller);
    const hal::Descriptor awake = limitSleepStates(controller.scheduler().shortestInterval());
    start.begin(
        controller, [&] { claimRealTime(supervisor.thread()); }, startWritingFiles);
    status = controller.run();
    successor = handover->finish();
    if (successor != 0) {
      // The clients are waiting.
      servers.clear();
    }
  }
  start.finish();
  const bool saved = !retainer || retainer->finish();
  const bool recorded = !recorder || recorder->finish() || options.record.empty();
  servers.clear();
  return {reporter.finish(status == Exit::Fine && !(saved && recorded) ? Exit::BadInput : status), successor};
}

} // namespace

Exit runInRealTime(const Options& options) {
  // No other thread may be reading the environment yet.
  if (settings.timeZone != nullptr) {
    setenv("TZ", settings.timeZone, 1); // NOLINT(concurrency-mt-unsafe)
  }
  limitThreadMemory();
  startBackgroundLog();
  Keeper keeper;
  std::unique_ptr<Start> start;
  if (options.takeOver) {
    start = std::make_unique<Takeover>(options.arguments, keeper);
  } else {
    start = std::make_unique<ColdStart>(options);
  }
  keeper.connect(!options.takeOver && !options.socket.empty() && !ServiceManager().isPresent());
  Ending ending{};
  try {
    ending = runProgram(options, keeper, *start);
  } catch (const std::exception& problem) {
    start->giveUp(problem.what());
    throw;
  }
  return ending.successor == 0 ? ending.status : keeper.retire(ending.successor, options.arguments);
}

} // namespace stc::rt
