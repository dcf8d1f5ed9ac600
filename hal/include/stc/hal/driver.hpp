// What a driver is: the code between a PLC's image of its inputs and outputs, and a device.
#pragma once

#include "stc/hal/wiring.hpp"

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace stc::hal {

/// The device cannot be used. The text gives the cause and the way out.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A card's byte-wide registers, counted from its base.
class Ports {
public:
  Ports() = default;
  Ports(const Ports&) = delete;
  Ports& operator=(const Ports&) = delete;
  virtual ~Ports() = default;

  virtual uint8_t in(unsigned offset) noexcept = 0;
  virtual void out(unsigned offset, uint8_t value) noexcept = 0;
  /// True once an access has gone wrong.
  [[nodiscard]] virtual bool failed() const noexcept { return false; }
};

/// Where drivers get their cards: the machine's own ports, or a model.
class Bus {
public:
  Bus() = default;
  Bus(const Bus&) = delete;
  Bus& operator=(const Bus&) = delete;
  virtual ~Bus() = default;

  /// Takes `size` registers for this process alone, or throws an Error. `base` is as the user gave it.
  virtual std::unique_ptr<Ports> claim(const std::string& base, unsigned size) = 0;
};

struct Setup {
  Bus* bus = nullptr;
  /// One for each card.
  std::vector<std::string> bases;
  std::span<const Line> lines;
  std::span<const RemoteDevice> devices;
  /// Of a plain card: how many 8255s it has, and the distance between their registers.
  unsigned chips = 1;
  unsigned stride = 1;
  /// An image with every output at its safe value. It outlives the driver.
  const unsigned char* safeImage = nullptr;
  /// Prints one line for the operator, and never waits. Not for use in a scan.
  void (*log)(const std::string& text) = nullptr;
  /// False for a model of a card, whose log of accesses must not depend on the time.
  bool readsBack = true;
  /// Output pins that an online change has left without a variable. Each stays high if it is `inverted`, and
  /// otherwise low.
  std::span<const Line> retiredLines;
  /// Another process holds the devices, and this one only finishes a hand-over for it.
  bool isStandIn = false;
};

/// In an online change, the new program's driver can put a question to the old one's.
using Words = std::vector<std::string>;
using AskPredecessor = std::function<Words(const Words& question)>;

/// How far the safe values have got since `makeSafe`.
enum class SafeDelivery { Delivered, Pending, Failed };

/// Of two devices together: undecided while either is, and delivered only to both.
constexpr SafeDelivery combined(SafeDelivery left, SafeDelivery right) {
  return left == SafeDelivery::Delivered || right == SafeDelivery::Pending ? right : left;
}

/// One device, as `status` shows it.
struct DeviceReport {
  std::string name;
  /// `connecting`, `ok`, `refusing`, `stale` or `away`.
  std::string state;
  /// Nanoseconds since its last complete exchange; negative when there has been none.
  int64_t age = -1;
  uint64_t requests = 0;
  uint64_t timeouts = 0;
  /// Connections that were refused or closed, and garbled replies.
  uint64_t linkErrors = 0;
  uint64_t refusals = 0;
  SafeDelivery delivery = SafeDelivery::Delivered;
  /// Why the state is not `ok`.
  std::string problem;
};

/// The functions that are `noexcept` run in a scan or in a signal handler: they must not allocate,
/// lock or print.
class Driver {
public:
  Driver() = default;
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  virtual ~Driver() = default;

  /// Sets the device up, with its outputs safe.
  virtual void start() = 0;
  /// Copies the device's inputs into the image.
  virtual void read(unsigned char* image) noexcept = 0;
  /// Copies the image's outputs to the device.
  virtual void write(const unsigned char* image) noexcept = 0;
  /// Gives every output its safe value at once. May interrupt any other call.
  virtual void makeSafe() noexcept = 0;

  /// Waits until the safe values have reached a device that is slow. False when they have not.
  virtual bool settle() noexcept { return true; }
  /// In place of `start`: makes safe a device that a dead PLC may have left running.
  virtual void recover() { start(); }
  /// What has gone wrong for good, or null. The PLC then faults.
  [[nodiscard]] virtual const char* failure() const noexcept { return nullptr; }

  /// True when `start` must not be interrupted. A thread that it made would inherit the scans' priority.
  [[nodiscard]] virtual bool startsAtRealTimePriority() const { return false; }
  /// The first scan waits for this.
  [[nodiscard]] virtual bool hasFirstInputs() const { return true; }
  /// As `makeSafe`, when the process ends. A `write` on another thread may still be under way.
  virtual void makeSafeForGood() noexcept { makeSafe(); }
  /// Called in place of `read` while a faulted PLC stays up, to see that outputs are still safe.
  virtual void checkSafeOutputs() noexcept {}
  /// For any thread. It must not stay pending for ever: the process does not end until it is decided.
  [[nodiscard]] virtual SafeDelivery safeDelivery() const noexcept {
    return failure() == nullptr ? SafeDelivery::Delivered : SafeDelivery::Failed;
  }
  /// Called beside the scans, on another thread.
  [[nodiscard]] virtual std::vector<DeviceReport> deviceReports() const { return {}; }

  /// True when two processes can have the device open, and take turns as the next functions say.
  [[nodiscard]] virtual bool allowsOnlineChange() const { return false; }
  /// In the new process, in place of `start`. The old one still drives the device, so nothing may be written
  /// to it before the first `write`. The image has its initial values.
  virtual void takeOver(unsigned char* /*image*/) {}
  /// Next, shortly before the switch: gets values for the remote inputs that the old program lacks, or throws
  /// an Error. A device's own name stands for its health.
  virtual void readNewInputs(const Words& /*names*/, const AskPredecessor& /*ask*/) {}
  /// In the old process, beside the scans. Empty when the question is for another driver.
  virtual Words answerSuccessor(const Words& /*question*/) { return {}; }
  /// In the old process, which goes on although the new one may have written some outputs.
  virtual void takeBack() noexcept {}
  /// In the old process, in place of `makeSafeForGood`. The new program lacks the remote outputs that are
  /// named.
  virtual void handOver(const std::vector<std::string>& /*droppedOutputs*/) {}
};

struct DriverKind {
  /// As `--hal` names it.
  const char* name;
  /// Claims the device and changes nothing on it; throws an Error when it cannot.
  std::unique_ptr<Driver> (*open)(const Setup& setup);
};

inline bool bitAt(const unsigned char* image, uint32_t offset, unsigned bit) {
  return (image[offset] >> bit & 1) != 0;
}

inline void setBitAt(unsigned char* image, uint32_t offset, unsigned bit, bool value) {
  image[offset] = static_cast<unsigned char>((image[offset] & ~(1U << bit)) | (value ? 1U << bit : 0));
}

/// The level that an output's pin must have.
inline bool levelOf(const Line& line, const unsigned char* image) {
  return bitAt(image, line.offset, line.bit) != line.inverted;
}

/// Stores the level that an input's pin has.
inline void storeLevel(const Line& line, unsigned char* image, bool level) {
  setBitAt(image, line.offset, line.bit, level != line.inverted);
}

} // namespace stc::hal
