#include "runtime/realtime/supervisor.hpp"

#include "runtime/os/files.hpp"
#include "runtime/os/inheritance.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/shared/text.hpp"

#include <fcntl.h>
#include <linux/watchdog.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <cstddef>
#include <cstdlib>

namespace stc::rt {
namespace {

/// How long a scan may go on after a stop signal, and how long the main thread has to obey the watchdog.
constexpr int64_t grace = os::second;
constexpr int64_t heartbeatInterval = 100 * os::millisecond;
/// How often a slow scan may be asked to give way.
constexpr int64_t breakInterval = 5 * os::millisecond;

} // namespace

ServiceManager::ServiceManager() {
  const char* variable = secure_getenv("NOTIFY_SOCKET");
  const std::string_view path = variable == nullptr ? "" : variable;
  if (path.empty() || path.size() >= sizeof address_.sun_path) {
    return;
  }
  address_.sun_family = AF_UNIX;
  path.copy(address_.sun_path, path.size());
  if (path.front() == '@') {
    address_.sun_path[0] = 0;
  }
  addressLength_ = offsetof(sockaddr_un, sun_path) + path.size();
  socket_ = hal::Descriptor(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
}

void ServiceManager::notify(std::string_view message) const {
  if (socket_.isOpen()) {
    sendto(socket_.get(), message.data(), message.size(), MSG_NOSIGNAL,
           reinterpret_cast<const sockaddr*>(&address_), addressLength_);
  }
}

Supervisor::Supervisor(Controller& controller) : controller_(&controller) {
  // A trial run without hardware must not be able to restart the machine.
  if (const char* path = settings.tasks.watchdogDevice; path != nullptr && controller.io().isReal()) {
    openDevice(path);
  }
  // If this release fails to start, the one before it must find the store as it left it.
  if (manager_.isPresent() && controller.isInCharge() && controller.retainer() != nullptr) {
    controller.retainer()->holdSaves(true);
  }
  const Scheduler& scheduler = controller.scheduler();
  const int64_t longest = (scheduler.hasEventTasks() ? 10 : 25) * os::millisecond;
  const int64_t interval = std::clamp(scheduler.watchdogs().shortestLimit() / 10, os::millisecond, longest);
  worker_.start([this, interval] {
    for (bool slow = false; worker_.pause(slow ? std::min(interval, breakInterval) : interval);) {
      const int64_t present = os::monotonic();
      announceWhenReady();
      checkScans(present);
      slow = breakSlowScan();
      sendHeartbeat(present);
    }
  });
}

Supervisor::~Supervisor() {
  worker_.stop();
  if (!controller_->isInCharge()) {
    return;
  }
  announceWhenReady();
  manager_.notify("STOPPING=1");
  if (device_.isOpen()) {
    // Linux's word for "this end is intended".
    writeAll(device_.get(), "V");
  }
}

void Supervisor::openDevice(const char* path) {
  device_ = os::openShared("watchdog",
                           [&] { return hal::Descriptor(open(path, O_WRONLY | O_CLOEXEC | O_NONBLOCK)); });
  if (!device_.isOpen()) {
    throw Error("cannot open the hardware watchdog: " + describeErrno(errno) +
                    "; load its driver, or remove `watchdog_device` from stc.toml",
                Exit::BadInput, path);
  }
  const int wanted = settings.tasks.watchdogDeviceSeconds;
  int granted = wanted;
  if (ioctl(device_.get(), WDIOC_SETTIMEOUT, &granted) != 0) {
    warn(concat("cannot set the time-out of ", path, " to ", wanted, " s: ", describeErrno(errno),
                "; it keeps its own"));
  } else if (granted != wanted) {
    warn(concat("the time-out of ", path, " is ", granted, " s, since it cannot be ", wanted, " s"));
  }
}

void Supervisor::announceWhenReady() {
  if (announced_ || !controller_->hasStarted()) {
    return;
  }
  announced_ = true;
  if (controller_->retainer() != nullptr) {
    controller_->retainer()->holdSaves(false);
  }
  manager_.notify("READY=1");
}

void Supervisor::checkScans(int64_t present) {
  Scheduler& scheduler = controller_->scheduler();
  if (stopSignal != 0 && stopAskedAt_ == 0) {
    stopAskedAt_ = present;
  }
  const bool ignoresStop = stopAskedAt_ != 0 && present - stopAskedAt_ > grace && scheduler.isScanning();
  if (scheduler.watchdogs().expired() == nullptr && !ignoresStop) {
    overdueSince_ = 0;
    return;
  }
  if (overdueSince_ == 0) {
    overdueSince_ = present;
  }
  if (present - overdueSince_ > grace) {
    controller_->io().shutDown();
    print(FaultReport{.text = FixedText() << "watchdog: a scan is stuck where it cannot be interrupted"});
    exitNow(Exit::Fault);
  }
  scheduler.interrupt(ignoresStop);
}

bool Supervisor::breakSlowScan() {
  Scheduler& scheduler = controller_->scheduler();
  if (!scheduler.watchdogs().anyIsSlow()) {
    return false;
  }
  if (controller_->needsAttention() || scheduler.hasEventTasks()) {
    scheduler.askForBreak();
  }
  return true;
}

void Supervisor::sendHeartbeat(int64_t present) {
  const bool waitsForDevices = controller_->io().isWaitingForDevices();
  const bool alive = waitsForDevices || controller_->scheduler().isScanning() ||
                     present - controller_->lastSeenIdle() < grace;
  if (!alive || !controller_->isInCharge() || overdueSince_ != 0 ||
      present - lastHeartbeat_ < heartbeatInterval) {
    return;
  }
  lastHeartbeat_ = present;
  manager_.notify("WATCHDOG=1");
  if (waitsForDevices) {
    manager_.notify("EXTEND_TIMEOUT_USEC=5000000");
  }
  if (device_.isOpen()) {
    writeAll(device_.get(), ".");
  }
}

} // namespace stc::rt
