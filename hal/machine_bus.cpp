#include "hal/machine_bus.hpp"

#include "runtime/os/inheritance.hpp"
#include "stc/hal/base.hpp"
#include "stc/hal/descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#if defined(__x86_64__) || defined(__i386__)
#include <sys/io.h>
#define STC_HAS_PORT_INSTRUCTIONS
#endif

#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>

namespace stc::hal {
namespace {

Error takenError(const std::string& base) {
  return Error("the card at " + base +
               " is in use: another PLC has it, or it overlaps another base; "
               "stop that PLC first");
}

/// Under lockdown the kernel keeps even root from port instructions, and from writing to a PCI resource.
void refuseUnderLockdown(const std::string& base) {
  const Descriptor file(open("/sys/kernel/security/lockdown", O_RDONLY | O_CLOEXEC));
  std::array<char, 64> modes{};
  if (read(file.get(), modes.data(), modes.size() - 1) > 0 &&
      std::strstr(modes.data(), "[none]") == nullptr) {
    throw Error("kernel lockdown refuses the I/O ports at " + base +
                ", even to root; turn Secure Boot off in the firmware, and boot without `lockdown=`");
  }
}

Descriptor openPortLocks() {
  constexpr const char* path = "/run/lock/stc-ports";
  Descriptor file(open(path, O_RDWR | O_CLOEXEC | O_NOFOLLOW));
  if (!file.isOpen() && errno == ENOENT) {
    mkdir("/run", 0755);
    mkdir("/run/lock", 01777);
    file = Descriptor(open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
  }
  if (!file.isOpen()) {
    throw Error(std::string("cannot open ") + path + ", which keeps two PLCs off one card: " +
                describeErrno(errno) + "; run every PLC of this machine as the same user");
  }
  return file;
}

/// Locks the bytes of one shared file that have the ports' numbers, so overlapping ranges collide.
/// The kernel releases the lock however the process ends.
Descriptor lockPorts(const std::string& base, unsigned first, unsigned size) {
  Descriptor file = os::openShared("ports " + std::to_string(first), openPortLocks);
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = first;
  range.l_len = size;
  if (fcntl(file.get(), F_OFD_SETLK, &range) != 0) {
    throw takenError(base);
  }
  return file;
}

#ifdef STC_HAS_PORT_INSTRUCTIONS
class InstructionPorts final : public Ports {
public:
  InstructionPorts(const std::string& base, unsigned first, unsigned size) : first_(first) {
    if (first + size - 1 > lastPort) {
      throw Error("a card at " + base + " would reach past the last I/O port; check the address");
    }
    if (ioperm(first, size, 1) != 0) {
      if (errno != EPERM) {
        throw Error("cannot reach the I/O ports at " + base + ": " + describeErrno(errno) +
                    "; name the card by its PCI address instead");
      }
      refuseUnderLockdown(base);
      throw Error("no permission for the I/O ports at " + base +
                  (geteuid() == 0 ? ", although this is root: kernel lockdown, a container or the service's "
                                    "settings withhold CAP_SYS_RAWIO"
                                  : "; run the PLC as root, or grant it: setcap cap_sys_rawio+ep FILE"));
    }
    lock_ = lockPorts(base, first, size);
  }

  uint8_t in(unsigned offset) noexcept override { return inb(first_ + offset); }
  void out(unsigned offset, uint8_t value) noexcept override { outb(value, first_ + offset); }

private:
  unsigned first_;
  Descriptor lock_;
};
#endif

/// The first I/O port of the device behind `.../resource0`, from the table beside that file.
std::optional<unsigned> firstPortOf(const std::string& path) {
  if (!path.starts_with("/sys/") || !path.ends_with("/resource0")) {
    return std::nullopt;
  }
  const Descriptor table(open(path.substr(0, path.size() - 1).c_str(), O_RDONLY | O_CLOEXEC));
  std::array<char, 19> start{};
  if (read(table.get(), start.data(), start.size() - 1) <= 0) {
    return std::nullopt;
  }
  return portAddress(start.data());
}

class FilePorts final : public Ports {
public:
  FilePorts(const std::string& base, const std::string& path, unsigned size)
      : file_(os::openShared("card " + path, [&] {
          return Descriptor(open(path.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
        })) {
    if (!file_.isOpen()) {
      const int cause = errno;
      throw Error("cannot open the card's registers, " + path + ": " + describeErrno(cause) +
                  (cause == ENOENT ? "; `lspci -D` lists the devices"
                                   : "; run the PLC as root, or give its user that file"));
    }
    struct stat status {};
    if (fstat(file_.get(), &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size < static_cast<off_t>(size) || status.st_size > static_cast<off_t>(largestRegion)) {
      throw Error(path + " is not the " + std::to_string(size) + " registers of this card; check the base");
    }
    if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
      throw takenError(base);
    }
    if (path.starts_with("/sys/")) {
      refuseUnderLockdown(base);
    }
    // Another PLC may know the same card by its address.
    if (const std::optional<unsigned> first = firstPortOf(path)) {
      lock_ = lockPorts(base, *first, size);
    }
  }

  uint8_t in(unsigned offset) noexcept override {
    uint8_t value = 0;
    note(pread(file_.get(), &value, 1, offset));
    return value;
  }

  void out(unsigned offset, uint8_t value) noexcept override { note(pwrite(file_.get(), &value, 1, offset)); }

  [[nodiscard]] bool failed() const noexcept override { return failed_; }

private:
  /// PCI gives one I/O region no more addresses than this.
  static constexpr unsigned largestRegion = 256;

  void note(ssize_t transferred) {
    if (transferred != 1) {
      failed_ = true;
    }
  }

  Descriptor file_;
  Descriptor lock_;
  std::atomic<bool> failed_ = false;
};

} // namespace

std::unique_ptr<Ports> MachineBus::claim(const std::string& base, unsigned size) {
  if (const std::optional<std::string> path = resourceFile(base)) {
    return std::make_unique<FilePorts>(base, *path, size);
  }
  const std::optional<unsigned> first = portAddress(base);
  if (!first) {
    throw Error("`" + base + "` is no place for a card; " + std::string(baseForms));
  }
#ifdef STC_HAS_PORT_INSTRUCTIONS
  return std::make_unique<InstructionPorts>(base, *first, size);
#else
  throw Error("this processor has no port instructions; name the card by its PCI address instead of " + base);
#endif
}

} // namespace stc::hal
