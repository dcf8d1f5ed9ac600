#include "runtime/change/takeover.hpp"

#include "runtime/os/inheritance.hpp"
#include "runtime/shared/text.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>

namespace stc::rt {
namespace {

/// After that the old process is killed, since the servers and the devices wait for it.
constexpr int64_t longestFarewell = 30 * os::second;
/// A slow task can put the switch off by two seconds.
constexpr int64_t oldestFirstValue = 3 * os::second;

os::Channel channelFromPredecessor() {
  if (struct stat status{}; fstat(takeOverDescriptor, &status) != 0 || !S_ISSOCK(status.st_mode)) {
    throw Error(concat(takeOverOption, " is for a running PLC to give; use --change SOCKET"), Exit::Usage);
  }
  fcntl(takeOverDescriptor, F_SETFD, FD_CLOEXEC);
  return os::Channel(hal::Descriptor(takeOverDescriptor));
}

} // namespace

Takeover::Takeover(std::span<const std::string> arguments, const Keeper& keeper)
    : arguments_(arguments), keeper_(&keeper), predecessor_(getppid()), channel_(channelFromPredecessor()) {
  os::Message offer = receive();
  if (offer.fields.size() < 2 || offer.fields[1] != handOverFormat ||
      offer.descriptors.size() != offer.fields.size()) {
    refuse("the two programs were built by releases of stc that cannot hand over to each other; stop the PLC "
           "and start the new program");
  }
  oldExecutable_ = std::move(offer.descriptors[1]);
  for (std::size_t index = 2; index < offer.fields.size(); ++index) {
    os::inheritDescriptor(offer.fields[index], std::move(offer.descriptors[index]));
  }
  os::notePredecessor();
  memory_.emplace(std::move(offer.descriptors[0]));
  old_.emplace(receive().fields);
  old_->layout.state = memory_->state();
  forces_ = receive().fields;
}

os::Message Takeover::receive() {
  std::optional<os::Message> message = channel_.receive();
  if (!message) {
    endAsOrphan();
  }
  return std::move(*message);
}

void Takeover::checkWiring(IoChoice& choice) {
  rewiring_ = planRewiring(*old_, Blueprint(choice), report_);
  choice.retiredLines = rewiring_.retiredLines;
  obeyRefusals();
}

void Takeover::prepareState(Io& io, Retainer* /*retainer*/) {
  io.takeOver();
  transfer_.emplace(old_->layout, report_);
  transfer_->run();
  listUnwrittenOutputs(*old_, report_);
  sendReport();
  obeyRefusals();
}

void Takeover::send(const char* word, protocol::Fields fields) {
  fields.insert(fields.begin(), word);
  if (!channel_.send(fields)) {
    endAsOrphan();
  }
}

void Takeover::sendReport() {
  protocol::Fields fields;
  for (const protocol::Fields& row : report_.rows) {
    fields.insert(fields.end(), row.begin(), row.end());
  }
  send(word::report, std::move(fields));
}

void Takeover::obeyRefusals() {
  std::string reasons;
  for (const std::string& reason : report_.refusals) {
    reasons += concat(reasons.empty() ? "" : "\n", reason);
  }
  if (!reasons.empty()) {
    refuse(reasons);
  }
}

void Takeover::begin(Controller& controller, const std::function<void()>& claimRealTime,
                     std::function<void()> writeFiles) {
  startThread(std::move(writeFiles));
  claimRealTime();
  adopt(controller);
}

void Takeover::startThread(std::function<void()> onAlone) {
  worker_.start([this, onAlone = std::move(onAlone)] {
    while (!hasPassed_ && worker_.pause(os::second)) {
    }
    if (!hasPassed_) {
      return;
    }
    log(concat("changed online to the sources ", settings.sourceHash, ", as process ", getpid()));
    receiveParcels();
    retireForPredecessor();
    os::notePredecessorEnded();
    onAlone();
    transfer_.reset();
    memory_.reset();
    // The workers that wait for parcels have taken theirs long before this is over.
    worker_.pause(os::second);
    os::dropUnclaimed();
  });
}

void Takeover::receiveParcels() {
  const int64_t deadline = os::monotonic() + longestFarewell;
  while (channel_.await(deadline)) {
    std::optional<os::Message> parcel = channel_.receive();
    if (!parcel) {
      return;
    }
    for (const std::string& retired : parcel->fields) {
      std::erase(rewiring_.droppedRemoteOutputs, retired);
    }
    os::deliverParcel(std::move(*parcel));
  }
  warn("the old program has not ended, and is killed");
  kill(predecessor_, SIGKILL);
}

/// Only the old executable knows those outputs. The lines that it has not passed on are still free.
void Takeover::retireForPredecessor() {
  if (rewiring_.droppedRemoteOutputs.empty()) {
    return;
  }
  warn("the old program has died before the outputs that this one lacks were safe; making them safe");
  std::string option = "--retire=" + protocol::encode(rewiring_.droppedRemoteOutputs);
  option.pop_back();
  try {
    TEMP_FAILURE_RETRY(waitpid(spawnPlc(oldExecutable_, arguments_, option), nullptr, 0));
  } catch (const Error& error) {
    warn(concat("they may still be on: ", error.what()));
  }
}

void Takeover::readNewInputs(Io& io) {
  try {
    io.readNewInputs(rewiring_.newRemoteInputs, [this](const hal::Words& question) {
      send(word::question, question);
      return tailOf(receive());
    });
  } catch (const hal::Error& error) {
    refuse(error.what());
  }
}

void Takeover::adopt(Controller& controller) {
  readNewInputs(controller.io());
  const int64_t readAt = os::monotonic();
  send(word::ready, rewiring_.droppedRemoteOutputs);
  const os::Message state = receive();
  if (!rewiring_.newRemoteInputs.empty() && os::monotonic() - readAt > oldestFirstValue) {
    report_.refuse("the switch was held up until the first values of the new inputs were too old; try again");
  }
  transfer_->run();
  controller.io().restoreInputs(receive().fields);
  obeyRefusals();
  controller.takeOver(std::span(state.fields).subspan(1), std::move(rewiring_.drivenOutputs));
  adoptedAt_ = os::monotonic();
}

void Takeover::pass(const std::function<void()>& writeOutputs) {
  if (!memory_->claimOutputs()) {
    refuse("the first scan came too late");
  }
  writeOutputs();
  keeper_->announce();
  // If the old process has died meanwhile, this one is all the more needed.
  static_cast<void>(channel_.send({word::written, concat(adoptedAt_)}));
  hasPassed_ = true;
  worker_.wake();
}

void Takeover::fail(const FaultReport& fault) {
  const auto message = fault.message(settings.project);
  refuse(concat("the new program has faulted before its first outputs: ", trim(message.view())));
}

void Takeover::giveUp(const char* reason) {
  if (!hasPassed_) {
    refuse(reason);
  }
}

void Takeover::refuse(const std::string& reason) {
  // The old process answers by killing this one.
  if (channel_.send({word::refused, reason})) {
    while (channel_.receive()) {
    }
  }
  endAsOrphan();
}

/// The old process has died, and this one shares its locks, which keep anyone else from making outputs safe.
void Takeover::endAsOrphan() {
  const int64_t deadline = os::monotonic() + os::second;
  while (getppid() == predecessor_ && os::monotonic() < deadline) {
    os::sleepFor(os::millisecond);
  }
  if (getppid() == predecessor_ || !oldExecutable_.isOpen()) {
    exitNow(Exit::BadInput);
  }
  warn("the running program has died during the change; making its outputs safe");
  execSafeOutputs(oldExecutable_, arguments_);
}

} // namespace stc::rt
