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
  // A change has a better reason to give.
  if (settings.playsPlant && !options.takeOver && !choice.drivers().empty()) {
    throw Error("--plant plays the machine, so it cannot be used with hardware; add --hal none", Exit::Usage);
  }
  return choice;
}

void announce(const Options& options, const IoChoice& choice, const Io& io) {
  if (choice.cards != nullptr && !settings.hardware.locked) {
    warn("the wiring is not locked, so an edit of the program can move it; run `stc io --lock`");
  }
  log(concat("running with driver ", io.name(),
             settings.playsPlant ? "; the plant models play the machine"
             : io.isReal() || !options.hal.empty()
                 ? ""
                 : "; no hardware is driven unless --hal or stc.toml names it"));
}

/// How a run has ended: with a status, or with the process that has taken over.
struct Ending {
  Exit status;
  pid_t successor = 0;
};

/// `takeover` is null unless this program is to replace a running one.
Ending runProgram(const Options& options, const Keeper& keeper, Takeover* takeover) {
  // Whatever can be refused comes before the first access to the hardware.
  IoChoice choice = checkedChoice(options);
  if (takeover != nullptr) {
    takeover->checkWiring(choice);
  }
  std::optional<Trace> trace = requestedTrace(options);
  RunPlan plan{.scenario = options.readScenario(),
               .cycles = options.cycles,
               .holdOnFault = options.holdOnFault,
               .trial = takeover};
  hal::MachineBus bus;
  Io io(choice, bus);
  const ExitGuard exitGuard(io);

  if (const std::optional<FaultReport> fault = guarded(program.initialise)) {
    if (takeover != nullptr) {
      takeover->fail(*fault);
    }
    print(*fault);
    return {Exit::Fault};
  }
  const std::unique_ptr<Retainer> retainer = options.openRetainer();
  plan.retainer = retainer.get();
  if (takeover != nullptr) {
    io.takeOver();
    takeover->rehearse();
  } else if (retainer) {
    retainer->load(options.cold);
  }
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
    servers.push_back(
        serveControl(controller, options.socket, std::bind_front(&Handover::begin, &*handover),
                     takeover != nullptr ? takeover->forces() : std::span<const std::string>()));
  }

  if (recorder) {
    // Only the file of --record may keep a PLC from starting. The recorder's thread opens any other.
    if (!options.record.empty() && takeover == nullptr) {
      recorder->open();
    }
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
    if (takeover != nullptr) {
      takeover->startThread(startWritingFiles);
      claimRealTime(supervisor.thread());
      takeover->adopt(controller);
    } else {
      startWritingFiles();
      io.start([&] { claimRealTime(supervisor.thread()); });
      announce(options, choice, io);
    }
    status = controller.run();
    successor = handover->finish();
    if (successor != 0) {
      // The clients are waiting.
      servers.clear();
    }
  }
  if (takeover != nullptr) {
    takeover->finish();
  }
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
  std::optional<Takeover> takeover;
  if (options.takeOver) {
    takeover.emplace(options.arguments, keeper);
  }
  keeper.connect(!takeover && !options.socket.empty() && !ServiceManager().isPresent());
  Ending ending{};
  try {
    ending = runProgram(options, keeper, takeover ? &*takeover : nullptr);
  } catch (const std::exception& problem) {
    if (takeover && !takeover->hasPassed()) {
      takeover->refuse(problem.what());
    }
    throw;
  }
  return ending.successor == 0 ? ending.status : keeper.retire(ending.successor, options.arguments);
}

} // namespace stc::rt
