#include "runtime/io/io.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/guard.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <algorithm>
#include <cstring>

namespace stc::rt {
namespace {

bool covers(const Slot& slot, uint32_t offset, unsigned bit) {
  return offset >= slot.offset && offset < slot.offset + slot.size() &&
         (slot.bit == wholeBytes || static_cast<unsigned>(slot.bit) == bit);
}

const char* nameOf(hal::SafeDelivery delivery) {
  switch (delivery) {
  case hal::SafeDelivery::Delivered:
    return "delivered";
  case hal::SafeDelivery::Pending:
    return "pending";
  default:
    return "undelivered";
  }
}

} // namespace

std::vector<const hal::DriverKind*> IoChoice::drivers() const {
  std::vector<const hal::DriverKind*> all = remote;
  if (cards != nullptr) {
    all.insert(all.begin(), cards);
  }
  return all;
}

IoChoice chooseIo(const std::string& name, const std::vector<std::string>& bases) {
  const HardwareSettings& hardware = settings.hardware;
  IoChoice choice{hardware.driver, {hardware.remoteDrivers.begin(), hardware.remoteDrivers.end()}, bases};
  if (bases.empty()) {
    choice.bases.assign(hardware.bases.begin(), hardware.bases.end());
  }
  if (name.empty()) {
    return choice;
  }
  if (sameName(name, "none")) {
    return {};
  }
  std::vector<const hal::DriverKind*> kinds = choice.drivers();
  kinds.insert(kinds.begin(), {&hal::pci8255Driver, &hal::plain8255Driver});
  std::string known = "none";
  for (const hal::DriverKind* kind : kinds) {
    if (sameName(name, kind->name)) {
      const bool isRemote = std::ranges::find(choice.remote, kind) != choice.remote.end();
      choice.cards = isRemote ? nullptr : kind;
      return choice;
    }
    if (const std::string entry = concat(", ", kind->name); known.find(entry) == std::string::npos) {
      known += entry;
    }
  }
  throw Error(concat("this PLC has no driver named ", quoted(name), "; it has ", known), Exit::Usage);
}

void storeSafeValues(unsigned char* image) {
  for (const Point& point : program.outputs) {
    if (point.bit == wholeBytes) {
      std::memset(image + point.offset, 0, slotOf(point).size());
    } else {
      hal::setBitAt(image, point.offset, point.bit, false);
    }
  }
  for (const SafeBit& safe : settings.hardware.safeBits) {
    hal::setBitAt(image, safe.offset, safe.bit, true);
  }
}

Io::Io(const IoChoice& choice, hal::Bus& bus) : choice_(choice) {
  const HardwareSettings& hardware = settings.hardware;
  if (choice.cards != nullptr && hardware.unwired != nullptr) {
    throw Error(hardware.unwired);
  }
  for (const Point& point : program.outputs) {
    safeImage_.resize(std::max<std::size_t>(safeImage_.size(), point.offset + slotOf(point).size()));
  }
  storeSafeValues(safeImage_.data());
  for (const Analog& analog : hardware.analogs) {
    static constexpr Type count{"DINT", Kind::Signed, sizeof(int32_t)};
    if (connects({&count, analog.offset}, analog.output)) {
      analogs_.add(analog);
    }
  }
  rawSafeImage_ = safeImage_;
  analogs_.convertOutputs(rawSafeImage_.data());

  const hal::Setup setup{.bus = &bus,
                         .bases = choice.bases,
                         .lines = {hardware.lines.items, hardware.lines.count},
                         .devices = {hardware.devices.items, hardware.devices.count},
                         .chips = hardware.chips,
                         .stride = hardware.stride,
                         .safeImage = rawSafeImage_.data(),
                         .log = log,
                         .readsBack = !choice.modelled,
                         .retiredLines = choice_.retiredLines,
                         .isStandIn = choice.isStandIn};
  for (const hal::DriverKind* kind : choice.drivers()) {
    drivers_.push_back(kind->open(setup));
    if (auto* peers = dynamic_cast<Peers*>(drivers_.back().get())) {
      peers_ = peers;
    }
    name_ += concat(name_.empty() ? "" : "+", kind->name);
  }
  if (name_.empty()) {
    name_ = "none";
  }
}

void Io::start(const std::function<void()>& claimRealTime) {
  phase_ = Phase::Started;
  for (const auto& driver : drivers_) {
    if (!driver->startsAtRealTimePriority()) {
      driver->start();
    }
  }
  claimRealTime();
  for (const auto& driver : drivers_) {
    if (driver->startsAtRealTimePriority()) {
      driver->start();
    }
  }
  waiting_ = true;
  while (stopSignal == 0 && !std::ranges::all_of(drivers_, &hal::Driver::hasFirstInputs)) {
    os::sleepFor(os::millisecond);
  }
  waiting_ = false;
}

void Io::takeOver() {
  if (const char* driver = driverWithoutOnlineChange()) {
    throw Error(concat("the new program's driver ", quoted(driver), " cannot take a running device over"));
  }
  analogs_.beforeRead();
  for (const auto& driver : drivers_) {
    driver->takeOver(program.state);
  }
  analogs_.afterRead();
  safe_ = false;
}

void Io::readNewInputs(const hal::Words& names, const hal::AskPredecessor& ask) {
  for (const auto& driver : drivers_) {
    driver->readNewInputs(names, ask);
  }
}

hal::Words Io::answerSuccessor(const hal::Words& question) {
  for (const auto& driver : drivers_) {
    if (hal::Words answer = driver->answerSuccessor(question); !answer.empty()) {
      return answer;
    }
  }
  return {};
}

protocol::Fields Io::saveInputs() const {
  protocol::Fields fields{peers_ == nullptr ? "" : peers_->save()};
  analogs_.saveCounts(fields);
  return fields;
}

void Io::restoreInputs(const protocol::Fields& fields) {
  if (peers_ != nullptr) {
    peers_->restore(fields.front());
  }
  analogs_.restoreCounts(std::span(fields).subspan(1));
}

void Io::takeBack() {
  std::ranges::for_each(drivers_, &hal::Driver::takeBack);
}

void Io::handOver(const std::vector<std::string>& droppedOutputs) {
  for (const auto& driver : drivers_) {
    driver->handOver(droppedOutputs);
  }
}

const char* Io::driverWithoutOnlineChange() const {
  for (std::size_t index = 0; index < drivers_.size(); ++index) {
    if (!drivers_[index]->allowsOnlineChange()) {
      return choice_.drivers()[index]->name;
    }
  }
  return nullptr;
}

bool Io::recover() {
  for (const auto& driver : drivers_) {
    driver->recover();
    if (const char* failure = driver->failure()) {
      warn(failure);
    }
  }
  return settle();
}

void Io::read() {
  analogs_.beforeRead();
  for (const auto& driver : drivers_) {
    driver->read(program.state);
  }
  analogs_.afterRead();
  checkDrivers();
}

void Io::write() {
  analogs_.beforeWrite();
  for (const auto& driver : drivers_) {
    if (phase_ == Phase::Started) {
      safe_.store(false, std::memory_order_relaxed);
      driver->write(program.state);
    }
  }
  analogs_.afterWrite();
  checkDrivers();
}

void Io::checkSafeOutputs() {
  std::ranges::for_each(drivers_, &hal::Driver::checkSafeOutputs);
}

void Io::makeSafe() {
  for (const auto& driver : drivers_) {
    if (phase_ != Phase::Claimed) {
      driver->makeSafe();
    }
  }
  safe_ = true;
}

bool Io::shutDown() {
  Phase before = Phase::Started;
  if (!phase_.compare_exchange_strong(before, Phase::Closed)) {
    // Another thread may have begun to shut down, and this one must not end the process under it.
    return before == Phase::Claimed || (awaitSafeDelivery() && !failedToSettle_);
  }
  for (const auto& driver : drivers_) {
    driver->makeSafeForGood();
  }
  safe_ = true;
  return settle();
}

std::vector<protocol::Fields> Io::statusRows() const {
  std::vector<protocol::Fields> rows;
  const bool safe = safe_ && isReal();
  // This is read first, so that a failure is never shown without the device that has it.
  const hal::SafeDelivery overall = safeDelivery();
  for (const auto& driver : drivers_) {
    for (const hal::DeviceReport& device : driver->deviceReports()) {
      rows.push_back({"device", device.name, device.state, device.age < 0 ? "" : concat(device.age),
                      concat(device.requests), concat(device.timeouts), concat(device.linkErrors),
                      concat(device.refusals), safe ? nameOf(device.delivery) : "", device.problem});
    }
  }
  if (safe) {
    rows.push_back({"safe_values", nameOf(overall)});
  }
  return rows;
}

std::vector<unsigned char> Io::safeValueOf(const Slot& output) const {
  std::vector<unsigned char> bytes(output.size());
  for (std::size_t index = 0; index < bytes.size() && output.offset + index < safeImage_.size(); ++index) {
    bytes[index] = safeImage_[output.offset + index];
  }
  return bytes;
}

bool Io::supplies(const Slot& slot) const {
  return connects(slot, false) || analogs_.isFlag(slot) || (peers_ != nullptr && peers_->supplies(slot));
}

bool Io::connects(const Slot& slot, bool output) const {
  const auto onLine = [&](const hal::Line& line) {
    return line.output == output && covers(slot, line.offset, line.bit);
  };
  const auto onDevice = [&](const hal::RemoteDevice& device) {
    return (!output && device.hasHealth && covers(slot, device.healthOffset, device.healthBit)) ||
           std::any_of(device.points, device.points + device.pointCount, [&](const hal::RemotePoint& point) {
             return point.output == output && covers(slot, point.offset, point.bit);
           });
  };
  return (choice_.cards != nullptr && std::ranges::any_of(settings.hardware.lines, onLine)) ||
         (!choice_.remote.empty() && std::ranges::any_of(settings.hardware.devices, onDevice));
}

void Io::checkDrivers() const {
  for (const auto& driver : drivers_) {
    if (const char* failure = driver->failure()) {
      raiseFault({}, failure);
    }
  }
}

hal::SafeDelivery Io::safeDelivery() const {
  hal::SafeDelivery overall = hal::SafeDelivery::Delivered;
  for (const auto& driver : drivers_) {
    overall = hal::combined(overall, driver->safeDelivery());
  }
  return overall;
}

bool Io::awaitSafeDelivery() {
  waiting_ = true;
  while (safeDelivery() == hal::SafeDelivery::Pending) {
    os::sleepFor(os::millisecond);
  }
  waiting_ = false;
  return safeDelivery() == hal::SafeDelivery::Delivered;
}

bool Io::settle() {
  bool settled = awaitSafeDelivery();
  for (const auto& driver : drivers_) {
    settled = driver->settle() && settled;
  }
  if (!settled) {
    failedToSettle_ = true;
    printRaw((FixedText() << settings.project << ": warning: a device could not be given its safe values\n")
                 .view());
  }
  return settled;
}

} // namespace stc::rt
