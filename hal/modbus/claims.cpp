#include "hal/modbus/claims.hpp"

#include "runtime/os/inheritance.hpp"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstddef>
#include <cstdlib>

namespace stc::hal {
namespace {

/// IPv6 has its own spelling of each IPv4 address, and this machine has several names.
std::string usualSpelling(std::string_view address) {
  if (constexpr std::string_view mapped = "::ffff:"; address.starts_with(mapped)) {
    address.remove_prefix(mapped.size());
  }
  return std::string(address == "::1" || address == "::" || address == "0.0.0.0" ? "127.0.0.1" : address);
}

/// The host as it is written and its addresses, so that `localhost` collides with `127.0.0.1`.
std::vector<std::string> aliasesOfHost(const char* host) {
  std::vector<std::string> aliases{host};
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(host, nullptr, &wanted, &found) != 0) {
    return aliases;
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  for (; found != nullptr; found = found->ai_next) {
    std::array<char, NI_MAXHOST> text{};
    if (getnameinfo(found->ai_addr, found->ai_addrlen, text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) == 0) {
      aliases.push_back(usualSpelling(text.data()));
    }
  }
  return aliases;
}

/// Releases of stc must agree on these names.
std::vector<std::string> claimNames(const RemoteDevice& device) {
  if (device.baud != 0) {
    std::array<char, PATH_MAX> path{};
    return {std::string("stc-modbus ") +
            (realpath(device.link, path.data()) != nullptr ? path.data() : device.link)};
  }
  if (std::ranges::none_of(std::span(device.points, device.pointCount), &RemotePoint::output)) {
    return {};
  }
  std::vector<std::string> names = aliasesOfHost(device.link);
  for (std::string& name : names) {
    name.insert(0, "stc-modbus " + std::to_string(device.unit) + ' ' + std::to_string(device.port) + ' ');
  }
  return names;
}

Descriptor bindName(const std::string& name, const RemoteDevice& device) {
  sockaddr_un address{.sun_family = AF_UNIX};
  const std::size_t length = 1 + name.copy(address.sun_path + 1, sizeof address.sun_path - 1);
  Descriptor holder(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!holder.isOpen() || bind(holder.get(), reinterpret_cast<const sockaddr*>(&address),
                               offsetof(sockaddr_un, sun_path) + length) != 0) {
    const int cause = errno;
    throw Error(std::string("the Modbus device `") + device.name + "` at " + device.link +
                (cause == EADDRINUSE ? " is in use: another PLC has it; stop that PLC first"
                                     : " cannot be claimed for this PLC: " + describeErrno(cause)));
  }
  return holder;
}

} // namespace

void DeviceClaims::claim(const RemoteDevice& device) {
  for (const std::string& name : claimNames(device)) {
    if (!held_.contains(name)) {
      held_.emplace(name, os::openShared(name, [&] { return bindName(name, device); }));
    }
  }
}

} // namespace stc::hal
