#include "runtime/os/inheritance.hpp"

#include <mutex>

namespace stc::os {
namespace {

struct Inheritance {
  std::map<std::string, int> shared;
  Channel successor;
  std::mutex sending;

  std::mutex receiving;
  /// A shared descriptor waits here as a parcel does.
  std::map<std::string, Message> received;
  std::atomic<bool> hasPredecessor = false;
};

Inheritance inheritance;

std::optional<Message> takeReceived(const std::string& name) {
  const std::lock_guard lock(inheritance.receiving);
  auto found = inheritance.received.extract(name);
  return found ? std::optional(std::move(found.mapped())) : std::nullopt;
}

} // namespace

hal::Descriptor openShared(const std::string& name, const std::function<hal::Descriptor()>& open) {
  std::optional<Message> inherited = takeReceived(name);
  hal::Descriptor descriptor = inherited ? std::move(inherited->descriptors.at(0)) : open();
  if (descriptor.isOpen()) {
    inheritance.shared[name] = descriptor.get();
  }
  return descriptor;
}

std::optional<Message> awaitParcel(Worker& worker, const std::string& name) {
  do {
    const bool isLastLook = predecessorHasEnded();
    if (std::optional<Message> parcel = takeReceived(name)) {
      return parcel;
    }
    if (isLastLook) {
      return Message();
    }
  } while (worker.pause(250 * microsecond));
  return std::nullopt;
}

void sendParcel(const protocol::Fields& fields, const std::vector<int>& descriptors) {
  const std::lock_guard lock(inheritance.sending);
  // A successor that has died needs no connections.
  static_cast<void>(inheritance.successor.send(fields, descriptors));
}

bool predecessorHasEnded() {
  return !inheritance.hasPredecessor;
}

const std::map<std::string, int>& sharedDescriptors() {
  return inheritance.shared;
}

void setSuccessor(Channel channel) {
  const std::lock_guard lock(inheritance.sending);
  inheritance.successor = std::move(channel);
}

void notePredecessor() {
  inheritance.hasPredecessor = true;
}

void inheritDescriptor(const std::string& name, hal::Descriptor descriptor) {
  const std::lock_guard lock(inheritance.receiving);
  inheritance.received[name].descriptors.push_back(std::move(descriptor));
}

void deliverParcel(Message parcel) {
  const std::lock_guard lock(inheritance.receiving);
  const std::string name = parcel.fields.at(0);
  inheritance.received[name] = std::move(parcel);
}

void notePredecessorEnded() {
  inheritance.hasPredecessor = false;
}

void dropUnclaimed() {
  const std::lock_guard lock(inheritance.receiving);
  inheritance.received.clear();
}

} // namespace stc::os
