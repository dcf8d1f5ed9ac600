#include "runtime/os/guard.hpp"

#include "runtime/core/scan_context.hpp"
#include "runtime/os/error.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/os/worker.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <csetjmp>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <utility>

namespace stc::rt {
namespace {

struct Guard {
  static inline Guard* volatile innermost = nullptr;

  Guard* outer = innermost;
  const RunningLoop* loop = RunningLoop::current;
  ScanContext context = scanContext;
  sigjmp_buf target{};

  Guard() = default;
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  ~Guard() {
    innermost = outer;
    RunningLoop::current = loop;
    scanContext = context;
  }
};

FaultReport pendingFault;
void (*beforeCrashExit)() = nullptr;
pthread_t mainThread;

[[noreturn]] void exitAfter(const FaultReport& report) {
  if (beforeCrashExit != nullptr) {
    beforeCrashExit();
  }
  print(report);
  exitNow(Exit::Fault);
}

void onCrash(int signal) {
  FaultReport report{.crashed = true};
  report.text << "crashed with SIG" << sigabbrev_np(signal)
              << ": the stack is exhausted, or a pointer, external C++ or stc itself has gone wrong";
  if (pthread_equal(pthread_self(), mainThread) != 0) {
    leaveScan(report);
  }
  // The main thread must stop scanning before outputs can stay safe, so it gets the first try.
  pthread_kill(mainThread, signal);
  os::sleepFor(2 * os::second);
  exitAfter(report);
}

void enlargeStack() {
  constexpr rlim_t wanted = rlim_t{64} << 20;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < wanted) {
    limit.rlim_cur = std::min(wanted, limit.rlim_max);
    setrlimit(RLIMIT_STACK, &limit);
  }
}

} // namespace

void leaveScan(const FaultReport& report) {
  if (!isGuarded()) {
    exitAfter(report);
  }
  pendingFault = report;
  siglongjmp(Guard::innermost->target, 1);
}

void print(const FaultReport& fault) {
  printRaw(fault.message(settings.project).view());
}

void printNotes() {
  while (const std::optional<ScanNote> note = takeNote()) {
    const Site* site = &note->site;
    const char* element = site->place->element == nullptr ? "" : site->place->element;
    printRaw(concat(site->place->file, ':', site->line(), ": warning: ", note->text,
                    *element == 0 ? "" : " in ", element, "; the scan goes on\n"));
  }
}

std::optional<FaultReport> guarded(const std::function<void()>& body) {
  Guard guard;
  if (guard.outer == nullptr) {
    stackTop = static_cast<unsigned char*>(__builtin_frame_address(0));
  }
  if (sigsetjmp(guard.target, 1) != 0) {
    return pendingFault;
  }
  Guard::innermost = &guard;
  body();
  return std::nullopt;
}

void callEntry(void (*entry)()) {
  unsigned char* outer = std::exchange(stackTop, static_cast<unsigned char*>(__builtin_frame_address(0)));
  entry();
  stackTop = outer;
}

bool isGuarded() {
  return Guard::innermost != nullptr;
}

void catchCrashes(void (*beforeExit)()) {
  beforeCrashExit = beforeExit;
  mainThread = pthread_self();
  enlargeStack();

  static std::array<unsigned char, 65536> handlerStack;
  stack_t stack{};
  stack.ss_sp = handlerStack.data();
  stack.ss_size = handlerStack.size();
  sigaltstack(&stack, nullptr);
  for (const int signal : os::crashSignals) {
    onSignal(signal, onCrash, SA_ONSTACK);
  }
}

} // namespace stc::rt

/// Takes the place of the C++ library's handler for an exception that nobody catches. That one spells out the
/// exception's type, with 43 KB of code in every PLC.
namespace __gnu_cxx {
void __verbose_terminate_handler() {
  try {
    if (std::current_exception()) {
      throw;
    }
  } catch (const std::exception& error) {
    stc::rt::printRaw(stc::rt::concat("uncaught exception: ", error.what(), '\n'));
  } catch (...) {
    stc::rt::printRaw("uncaught exception\n");
  }
  std::abort();
}
} // namespace __gnu_cxx

/// An ST pointer to a local variable counts from the top of the stack, so AddressSanitizer must leave
/// local variables there. It calls this function, if the PLC is built with it.
extern "C" const char* __asan_default_options() {
  return "detect_stack_use_after_return=0";
}
