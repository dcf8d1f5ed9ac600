// Runs generated code so that a fault or a crash in it returns to the caller.
#pragma once

#include "runtime/core/fault.hpp"

#include <functional>

namespace stc::rt {

/// Runs `body`, which may call generated code, and returns the fault that ended it, if any. A fault
/// leaves by a long jump: no destructor runs in `body`. Calls may nest. All belong on the main thread.
std::optional<FaultReport> guarded(const std::function<void()>& body);
[[nodiscard]] bool isGuarded();

/// Calls a task or a handler so that pointers to its local variables have the same values wherever the call
/// comes from: the main loop, a signal handler or a replay.
[[gnu::noinline]] void callEntry(void (*entry)());

/// From now on a crash on the main thread is a fault like any other. For a crash anywhere else,
/// `beforeExit` runs in the signal handler before the process exits.
void catchCrashes(void (*beforeExit)() = nullptr);

/// Safe in a signal handler.
void print(const FaultReport& fault);
/// Prints each division by zero or stale link that has been noted since the last call, once for each site.
void printNotes();

} // namespace stc::rt
