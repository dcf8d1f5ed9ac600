#include "hal/machine_bus.hpp"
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
  if (settings.playsPlant && !choice.drivers().empty()) {
    throw Error("--plant plays the machine, so it cannot be used with hardware; add --hal none", Exit::Usage);
  }
  return choice;
}

void announce(const Options& options, const IoChoice& choice, const Io& io) {
  if (choice.cards != nullptr && !settings.hardware.locked) {
    warn("the wiring is not locked, so an edit of the program can move it; run `stc io --lock`");
  }
  log(concat("running with driver ", io.name(),
             io.isReal() || !options.hal.empty()
                 ? ""
                 : "; no hardware is driven unless --hal or stc.toml names it"));
}

} // namespace

Exit runInRealTime(const Options& options) {
  // No other thread may be reading the environment yet.
  if (settings.timeZone != nullptr) {
    setenv("TZ", settings.timeZone, 1); // NOLINT(concurrency-mt-unsafe)
  }
  limitThreadMemory();
  startBackgroundLog();
  // Whatever can be refused comes before the first access to the hardware.
  const IoChoice choice = checkedChoice(options);
  std::optional<Trace> trace = requestedTrace(options);
  RunPlan plan{
      .scenario = options.readScenario(), .cycles = options.cycles, .holdOnFault = options.holdOnFault};
  hal::MachineBus bus;
  Io io(choice, bus);
  const ExitGuard exitGuard(io);

  if (const std::optional<FaultReport> fault = guarded(program.initialise)) {
    print(*fault);
    return Exit::Fault;
  }
  const std::unique_ptr<Retainer> retainer = options.openRetainer();
  if (retainer) {
    retainer->load(options.cold);
    plan.retainer = retainer.get();
  }

  Controller controller(io, std::move(plan));
  Reporter reporter(controller, std::move(trace));
  std::vector<std::unique_ptr<ProtocolServer>> servers;
  for (const ServerKind* kind : settings.servers) {
    servers.push_back(kind->start(controller));
  }
  if (!options.socket.empty()) {
    servers.push_back(serveControl(controller, options.socket));
  }

  Exit status = Exit::Fine;
  {
    Supervisor supervisor(controller);
    if (retainer) {
      retainer->startSaving();
    }
    io.start([&] { claimRealTime(supervisor.thread()); });
    announce(options, choice, io);
    const hal::Descriptor awake = limitSleepStates(controller.scheduler().shortestInterval());
    status = controller.run();
  }
  const bool saved = !retainer || retainer->finish();
  servers.clear();
  return reporter.finish(status == Exit::Fine && !saved ? Exit::BadInput : status);
}

} // namespace stc::rt
