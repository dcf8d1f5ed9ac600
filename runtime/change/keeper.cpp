#include "runtime/change/keeper.hpp"

#include "runtime/change/meeting.hpp"
#include "runtime/os/inheritance.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/shared/text.hpp"

#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

namespace stc::rt {
namespace {

/// How the children have ended, and with them the PLCs whose parents have.
class EndedProcesses {
public:
  void collect() {
    int status = 0;
    for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
      statuses_[ended] = status;
    }
  }

  /// A PLC becomes a child of this process only when its parent has ended, which may be a moment later.
  /// One that has vanished without a status counts as killed.
  int statusOf(pid_t process) {
    for (collect(); !statuses_.contains(process); collect()) {
      if (kill(process, 0) != 0) {
        return W_EXITCODE(0, SIGKILL);
      }
      os::sleepFor(os::millisecond);
    }
    return statuses_[process];
  }

private:
  std::map<pid_t, int> statuses_;
};

} // namespace

void Keeper::connect(bool mustStay) {
  executable_ = openOwnExecutable();
  toKeeper_ = os::Channel(
      os::openShared("keeper", [&] { return mustStay ? fromPlcs_.connect() : hal::Descriptor(); }));
}

void Keeper::announce() const {
  // The PLC goes on when its keeper has been killed.
  if (toKeeper_.isOpen() && executable_.isOpen()) {
    static_cast<void>(toKeeper_.send({concat(getpid())}, {executable_.get()}));
  }
}

Exit Keeper::retire(pid_t successor, std::span<const std::string> arguments) {
  if (!fromPlcs_.isOpen()) {
    if (stopSignal != 0) {
      kill(successor, stopSignal);
    }
    return Exit::Fine;
  }
  toKeeper_ = os::Channel();
  // The successor cannot be replaced in its turn before this process has closed the channel to it.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  os::setSuccessor(os::Channel());
  const sched_param ordinary{};
  sched_setscheduler(0, SCHED_OTHER, &ordinary);
  munlockall();

  EndedProcesses ended;
  pid_t plc = successor;
  pid_t signalled = 0;
  // Each PLC holds the other end, so the channel closes when none is left.
  while (true) {
    if (fromPlcs_.await(os::monotonic() + 100 * os::millisecond)) {
      std::optional<os::Message> message = fromPlcs_.receive();
      if (!message) {
        break;
      }
      plc = parseNumber<pid_t>(message->fields[0]).value_or(plc);
      executable_ = std::move(message->descriptors.at(0));
    } else if (stopSignal != 0 && std::exchange(signalled, plc) != plc) {
      kill(plc, stopSignal);
    }
    ended.collect();
  }
  const int status = ended.statusOf(plc);
  if (WIFEXITED(status)) {
    return static_cast<Exit>(WEXITSTATUS(status));
  }
  warn(concat("the PLC was killed by signal ", WTERMSIG(status), "; making its outputs safe"));
  // A process that was on trial may still hold the card for a moment.
  constexpr int attempts = 5;
  for (int attempt = 1;
       ended.statusOf(spawnPlc(executable_, arguments, "--safe-outputs")) != 0 && attempt < attempts;
       ++attempt) {
    os::sleepFor(attempt * 100 * os::millisecond);
  }
  constexpr int shellSignalBase = 128;
  return static_cast<Exit>(shellSignalBase + WTERMSIG(status));
}

} // namespace stc::rt
