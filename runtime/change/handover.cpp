#include "runtime/change/handover.hpp"

#include "runtime/change/arena_transfer.hpp"
#include "runtime/os/inheritance.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/realtime/supervisor.hpp"
#include "runtime/shared/text.hpp"

#include <sys/wait.h>

namespace stc::rt {
namespace {

constexpr int64_t longestPreparation = 30 * os::second;
/// How long something that passes, such as a slow scan or a pressed button, may hold a change up.
constexpr int64_t longestObstacle = 10 * os::second;
/// What the switch should have before the next scan, and how long a PLC that never has it is given to.
constexpr int64_t roomForSwitch = 3 * os::millisecond;
constexpr int64_t longestWaitForRoom = 200 * os::millisecond;
/// With a scan further off than this, the new program scans early.
constexpr int64_t longestWaitForDueScan = 2 * os::second;

} // namespace

void Handover::begin(std::shared_ptr<ChangeOrder> order) {
  const std::lock_guard lock(workerMutex_);
  if (isFinished_) {
    throw Error(shuttingDown);
  }
  worker_.stop();
  worker_.start([this, order = std::move(order)] {
    try {
      carryOut(*order);
    } catch (const std::exception& problem) {
      order->refusal = stopSignal != 0 ? shuttingDown : problem.what();
    }
    if (!plc_.controller->isReplaced()) {
      endSuccessor();
    }
    if (!order->refusal.empty() && !order->isDryRun) {
      warn("a change of the program is refused: " + order->refusal);
    }
    order->isDone = true;
  });
}

pid_t Handover::finish() {
  const std::lock_guard lock(workerMutex_);
  isFinished_ = true;
  worker_.stop();
  if (!plc_.controller->isReplaced()) {
    return 0;
  }
  os::setSuccessor(std::move(channel_));
  plc_.controller->io().handOver(droppedRemoteOutputs_);
  return successor_;
}

void Handover::carryOut(ChangeOrder& order) {
  requireRunning();
  prepare(order);
  if (order.isDryRun) {
    return;
  }
  std::optional<os::Message> reply;
  int64_t began = 0;
  betweenScans(true, [&] {
    began = os::monotonic();
    reply = switchOver();
  });
  if (plc_.controller->isReplaced()) {
    order.rows.push_back(
        {"switch", concat(parseNumber<int64_t>(reply->fields.at(1)).value_or(began) - began)});
    order.rows.push_back({"process", concat(successor_)});
  } else if (reply && reply->fields[0] == word::refused) {
    throw Error(reply->fields.at(1));
  } else if (hasTimedOut_) {
    throw Error(concat("the new program has not ended its first scan within ", patience_ / os::millisecond,
                       " ms, or the PLC was told to stop meanwhile"));
  } else {
    throw Error("the new program has died before its first outputs");
  }
}

void Handover::requireRunning() const {
  if (plc_.obstacle != nullptr) {
    throw Error(plc_.obstacle);
  }
  if (const char* driver = plc_.controller->io().driverWithoutOnlineChange()) {
    throw Error(
        concat("the driver ", quoted(driver),
               " cannot hand its device to another process; give it `allowsOnlineChange` and `takeOver`"));
  }
  if (plc_.controller->mode() != Mode::Running) {
    throw Error("the PLC is not running; `stc ctl run` starts it, or end it and start the new program");
  }
}

void Handover::prepare(ChangeOrder& order) {
  memory_.emplace(program.stateSize);
  betweenScans(false, [this] { copyStateTo(memory_->state()); });
  successor_ = spawnPlc(order.executable, plc_.arguments, takeOverOption, channel_.connect().get());

  const hal::Descriptor executable = openOwnExecutable();
  protocol::Fields offer{word::offer, std::string(handOverFormat)};
  std::vector<int> descriptors{memory_->descriptor(), executable.get()};
  for (const auto& [name, descriptor] : os::sharedDescriptors()) {
    offer.push_back(name);
    descriptors.push_back(descriptor);
  }
  order.forces.insert(order.forces.begin(), "forces");
  // If the process has ended, it may have said why first.
  static_cast<void>(channel_.send(offer, descriptors) && channel_.send(Blueprint(*plc_.choice).encode()) &&
                    channel_.send(order.forces));

  os::Message reply = awaitReply();
  if (reply.fields[0] == word::report) {
    for (auto row = std::span(reply.fields).subspan(1); row.size() >= 3; row = row.subspan(3)) {
      order.rows.push_back({row[0], row[1], row[2]});
    }
    reply = awaitReply();
  }
  for (; reply.fields[0] == word::question; reply = awaitReply()) {
    protocol::Fields answer = plc_.controller->io().answerSuccessor(tailOf(reply));
    answer.insert(answer.begin(), word::answer);
    static_cast<void>(channel_.send(answer));
  }
  if (reply.fields[0] != word::ready) {
    throw Error(reply.fields.back());
  }
  droppedRemoteOutputs_ = tailOf(reply);
  requireDevicesForSafeValues();
}

os::Message Handover::awaitReply() {
  const int64_t deadline = os::monotonic() + longestPreparation;
  while (!channel_.await(os::monotonic() + 10 * os::millisecond)) {
    if (!worker_.pause(0)) {
      throw Error(shuttingDown);
    }
    if (os::monotonic() > deadline) {
      throw Error(concat("the new program is not ready after ", longestPreparation / os::second, " s"));
    }
  }
  std::optional<os::Message> reply = channel_.receive();
  if (!reply) {
    throw Error(
        "the new program has ended before it could take over, or was built by a release of stc that has "
        "no online change; see the PLC's log");
  }
  return std::move(*reply);
}

void Handover::requireDevicesForSafeValues() const {
  if (droppedRemoteOutputs_.empty()) {
    return;
  }
  const Blueprint own(*plc_.choice);
  for (const protocol::Fields& row : plc_.controller->io().statusRows()) {
    for (const RemoteVariable& output : own.remoteOutputs) {
      if (row[0] == "device" && row[1] == output.device && row[2] == "away" &&
          std::ranges::count(droppedRemoteOutputs_, output.name) != 0) {
        throw Error(concat("the new program lacks the output ", quoted(output.name),
                           ", which cannot be made safe while the Modbus device ", quoted(row[1]),
                           " is away"));
      }
    }
  }
}

const char* Handover::findObstacle() const {
  if (!os::predecessorHasEnded()) {
    return "the program before the present one has not ended yet; try again";
  }
  if (!plc_.controller->isBetweenOrdinaryScans()) {
    return "the PLC has found no moment between two scans at which all of its outputs are written; try again";
  }
  for (const auto& server : *plc_.servers) {
    if (const char* obstacle = server->obstacleToChange()) {
      return obstacle;
    }
  }
  return nullptr;
}

void Handover::betweenScans(bool needsRoom, const std::function<void()>& work) {
  const Scheduler& scheduler = plc_.controller->scheduler();
  const int64_t began = os::monotonic();
  const char* obstacle = nullptr;
  bool isDone = false;
  int64_t pause = 0;
  const auto attempt = [&] {
    const int64_t waited = os::monotonic() - began;
    const int64_t room = scheduler.nextScan() - scheduler.time();
    const bool isTooLate = room < std::min(roomForSwitch, scheduler.shortestInterval() / 2);
    const bool isTooEarly =
        needsRoom && room > Scheduler::longestWaitForFirstScan && room < longestWaitForDueScan;
    obstacle = findObstacle();
    pause = isTooEarly ? room - Scheduler::longestWaitForFirstScan / 2 : 300 * os::microsecond;
    isDone = obstacle == nullptr && !isTooEarly && (!isTooLate || waited > longestWaitForRoom);
    if (isDone) {
      work();
    }
  };
  while (plc_.controller->execute(attempt) && !isDone) {
    requireRunning();
    if (obstacle != nullptr && os::monotonic() - began > longestObstacle) {
      throw Error(obstacle);
    }
    if (!worker_.pause(pause)) {
      break;
    }
  }
  if (!isDone) {
    throw Error(shuttingDown);
  }
}

/// The outputs stand still meanwhile, so this is no longer than a watchdog would allow.
int64_t Handover::patienceForFirstScan() const {
  const Scheduler& scheduler = plc_.controller->scheduler();
  int64_t longestScan = 0;
  for (std::size_t task = 0; task < program.tasks.count; ++task) {
    longestScan = std::max(longestScan, scheduler.report(task).scanTime.longest);
  }
  return std::max(scheduler.watchdogs().shortestLimit(), 2 * longestScan);
}

std::optional<os::Message> Handover::switchOver() {
  Controller& controller = *plc_.controller;
  copyStateTo(memory_->state());
  protocol::Fields state = controller.scheduler().saveClock();
  state.insert(state.begin(), word::state);
  hasTimedOut_ = false;
  if (!channel_.send(state) || !channel_.send(controller.io().saveInputs())) {
    return std::nullopt;
  }
  patience_ = patienceForFirstScan();
  const int64_t deadline = os::monotonic() + 2 * Scheduler::longestWaitForFirstScan + patience_;
  bool hasNews = false;
  while (!hasNews && os::monotonic() < deadline && stopSignal == 0 && !controller.isStopRequested()) {
    hasNews = channel_.await(os::monotonic() + 10 * os::millisecond);
  }
  // From here on, the new program has either begun to write its outputs, or never will.
  const bool mayHaveWritten = !memory_->claimOutputs();
  hasNews = hasNews || (mayHaveWritten && channel_.await(os::monotonic() + os::second));
  hasTimedOut_ = !hasNews;
  std::optional<os::Message> reply = hasNews ? channel_.receive() : std::nullopt;
  if (reply && reply->fields[0] == word::written) {
    ServiceManager().notify(concat("MAINPID=", successor_));
    controller.leave();
  } else if (mayHaveWritten) {
    endSuccessor();
    plc_.keeper->announce();
    controller.io().takeBack();
  } else {
    // It may be spinning at the priority of the scans.
    kill(successor_, SIGKILL);
  }
  return reply;
}

void Handover::endSuccessor() {
  if (const pid_t process = std::exchange(successor_, 0); process > 0) {
    kill(process, SIGKILL);
    TEMP_FAILURE_RETRY(waitpid(process, nullptr, 0));
  }
  channel_ = os::Channel();
  memory_.reset();
}

} // namespace stc::rt
