// stc-supervise ON_READY PLC [ARGUMENT...] does for an image what systemd does for a bundle.
//
// It runs the PLC, and the program ON_READY once every task has scanned. It kills a PLC that falls silent,
// and passes SIGTERM on. After an online change it follows the new process. However the PLC ends, it then
// makes the outputs safe. It prints nothing, so no screen can hold it up. Its exit status is the PLC's, as a
// shell would give it, or one of the two below.
#include "stc/hal/descriptor.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include <array>
#include <charconv>
#include <csignal>
#include <cstdlib>
#include <string_view>

namespace {

constexpr int fellSilent = 124;
constexpr int outputsNotSafe = 125;

// Time is counted in pauses that pass without a message, so a stall of the whole machine is not held against
// the PLC.
constexpr int pauseMilliseconds = 100;
constexpr int pausesToStart = 900;
constexpr int pausesWhileScanning = 50;
constexpr int pausesToStop = 150;

volatile std::sig_atomic_t isToldToStop = 0;

pid_t spawn(char* const* words) {
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpgid(0, 0);
    execv(words[0], words);
    _exit(127);
  }
  return child;
}

int statusOf(int waited) {
  return WIFEXITED(waited) ? WEXITSTATUS(waited) : 128 + WTERMSIG(waited);
}

int waitFor(pid_t child) {
  int waited = 0;
  return child > 0 && waitpid(child, &waited, 0) == child ? statusOf(waited) : 127;
}

/// The socket to which the PLC sends READY=1, WATCHDOG=1 and STOPPING=1. The kernel chooses its name.
stc::hal::Descriptor openNotifySocket() {
  stc::hal::Descriptor notices(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  sockaddr_un address{.sun_family = AF_UNIX};
  socklen_t length = sizeof address;
  auto* general = reinterpret_cast<sockaddr*>(&address);
  if (bind(notices.get(), general, sizeof address.sun_family) != 0 ||
      getsockname(notices.get(), general, &length) != 0) {
    std::exit(127);
  }
  address.sun_path[0] = '@';
  setenv("NOTIFY_SOCKET", address.sun_path, 1);
  return notices;
}

class Watch {
public:
  Watch(char* onReady, char* const* plc)
      : onReady_{onReady, nullptr}, notices_(openNotifySocket()), plc_(spawn(plc)), group_(plc_) {}

  int untilThePlcEnds() {
    int waited = 0;
    while (plc_ > 0 && !hasEnded(waited)) {
      if (isToldToStop != 0 && !isStopping_) {
        kill(plc_, SIGTERM);
        expectStop();
      }
      pollfd readable{.fd = notices_.get(), .events = POLLIN};
      if (poll(&readable, 1, pauseMilliseconds) > 0) {
        takeNotice();
      } else if (--pausesLeft_ == 0) {
        killPlc();
        return fellSilent;
      }
    }
    return plc_ > 0 ? statusOf(waited) : 127;
  }

  /// A PLC that has died during an online change leaves the new program behind, which holds the card.
  void endSuccessors() const {
    if (group_ <= 0 || kill(-group_, SIGTERM) != 0) {
      return;
    }
    for (int pause = 0; pause < pausesWhileScanning && waitpid(-group_, nullptr, WNOHANG) >= 0; ++pause) {
      poll(nullptr, 0, pauseMilliseconds);
    }
    kill(-group_, SIGKILL);
  }

  /// A short run must not end before it has been announced.
  void finishAnnouncement() const { waitFor(announcer_); }

private:
  /// A process that has been replaced names its successor before it ends.
  bool hasEnded(int& waited) {
    if (waitpid(plc_, &waited, WNOHANG) == 0) {
      return false;
    }
    for (pollfd readable{.fd = notices_.get(), .events = POLLIN}; poll(&readable, 1, 0) > 0;) {
      takeNotice();
    }
    if (successor_ == 0) {
      return true;
    }
    plc_ = std::exchange(successor_, 0);
    isStopping_ = false;
    return false;
  }

  /// A thread that waits for a dead disk can keep the process from ending, so the wait has a limit.
  void killPlc() const {
    kill(plc_, SIGKILL);
    for (int pause = 0; pause < pausesWhileScanning && waitpid(plc_, nullptr, WNOHANG) == 0; ++pause) {
      poll(nullptr, 0, pauseMilliseconds);
    }
  }

  void expectStop() {
    isStopping_ = true;
    pausesLeft_ = pausesToStop;
  }

  void takeNotice() {
    std::array<char, 100> buffer{};
    recv(notices_.get(), buffer.data(), buffer.size() - 1, 0);
    const std::string_view notice = buffer.data();
    if (notice == "READY=1" && announcer_ == 0) {
      announcer_ = spawn(onReady_.data());
    }
    if (constexpr std::string_view key = "MAINPID="; notice.starts_with(key)) {
      std::from_chars(notice.data() + key.size(), notice.data() + notice.size(), successor_);
    }
    if (notice == "STOPPING=1") {
      expectStop();
    } else if (!isStopping_) {
      pausesLeft_ = announcer_ == 0 ? pausesToStart : pausesWhileScanning;
    }
  }

  std::array<char*, 2> onReady_;
  stc::hal::Descriptor notices_;
  pid_t plc_;
  pid_t group_;
  pid_t successor_ = 0;
  pid_t announcer_ = 0;
  int pausesLeft_ = pausesToStart;
  bool isStopping_ = false;
};

} // namespace

int main(int argc, char** argv) {
  if (argc < 3) {
    return 2;
  }
  std::signal(SIGTERM, [](int /*signal*/) { isToldToStop = 1; });
  // This cuts a pause short.
  std::signal(SIGCHLD, [](int /*signal*/) {});
  // Above every scan, so that an endless one cannot keep this from running.
  const sched_param highest{.sched_priority = 99};
  sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &highest);

  // The process that an online change starts becomes a child of this one when its parent ends.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  Watch watch(argv[1], argv + 2);
  const int status = watch.untilThePlcEnds();
  watch.endSuccessors();
  std::array option = std::to_array("--safe-outputs");
  const std::array<char*, 3> makeSafe{argv[2], option.data(), nullptr};
  const bool areSafe = waitFor(spawn(makeSafe.data())) == 0;
  watch.finishAnnouncement();
  return areSafe ? status : outputsNotSafe;
}
