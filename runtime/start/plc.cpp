#include "runtime/start/plc.hpp"

#include "hal/machine_bus.hpp"
#include "runtime/change/change_client.hpp"
#include "runtime/io/io.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/start/options.hpp"

#include <fcntl.h>

namespace stc::rt {
namespace {

/// Otherwise a card's register file could become standard error, and be sent a warning.
void openStandardStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) {
      open("/", O_RDONLY);
    }
  }
}

Exit makeOutputsSafe(const Options& options) {
  startBackgroundLog();
  hal::MachineBus bus;
  Io io(chooseIo(options.hal, options.bases), bus);
  if (!io.isReal()) {
    log("no hardware is named, here or in stc.toml, so there are no outputs to make safe");
  }
  return io.recover() ? Exit::Fine : Exit::BadInput;
}

/// The successor has the card and the devices, and waits for this to end.
Exit retireOutputs(const Options& options) {
  startBackgroundLog();
  IoChoice choice = chooseIo(options.hal, options.bases);
  choice.cards = nullptr;
  choice.isStandIn = true;
  hal::MachineBus bus;
  Io(choice, bus).handOver(protocol::decode(options.retire));
  return Exit::Fine;
}

Exit printResult(const std::string& text) {
  return writeAll(STDOUT_FILENO, text) ? Exit::Fine : Exit::BadInput;
}

Exit carryOut(const Options& options, SimulationHook* hook) {
  if (options.help) {
    return printResult(helpText());
  }
  if (options.version) {
    return printResult(concat(settings.project, ' ', settings.sourceHash, " (stc ", settings.version, ")\n"));
  }
  if (!options.change.empty()) {
    return requestChange(options.change, options.dryRun);
  }
  if (!options.retire.empty()) {
    return retireOutputs(options);
  }
  if (options.safeOutputs) {
    return makeOutputsSafe(options);
  }
  return options.simulate ? simulate(options, hook) : runInRealTime(options);
}

} // namespace

int runPlc(int argc, char** argv, SimulationHook* hook) {
  openStandardStreams();
  Exit status = Exit::BadInput;
  try {
    status = carryOut(parseOptions(std::span(argv, argc).subspan(argc > 0 ? 1 : 0), hook), hook);
  } catch (const Error& error) {
    print(error);
    status = error.status();
  } catch (const std::bad_alloc&) {
    print(Error("there is not enough memory"));
  } catch (const std::exception& problem) {
    print(Error(problem.what()));
  }
  flushLog();
  return static_cast<int>(status);
}

} // namespace stc::rt
