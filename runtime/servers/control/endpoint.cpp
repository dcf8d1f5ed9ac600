#include "runtime/servers/control/endpoint.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace stc::rt {
namespace {

hal::Descriptor newSocket() {
  return hal::Descriptor(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
}

} // namespace

hal::Descriptor listenAt(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) {
    throw Error(
        concat("a socket's path can have at most ", sizeof address.sun_path - 1, " bytes; use a shorter one"),
        Exit::BadInput, path);
  }
  path.copy(address.sun_path, path.size());
  const auto* generic = reinterpret_cast<const sockaddr*>(&address);

  if (struct stat status{}; lstat(path.c_str(), &status) == 0) {
    if (!S_ISSOCK(status.st_mode)) {
      throw Error("this exists and is no socket; give --socket another path", Exit::BadInput, path);
    }
    if (connect(newSocket().get(), generic, sizeof address) == 0 || errno != ECONNREFUSED) {
      throw Error("this socket is in use; stop the other PLC, or give --socket another path", Exit::BadInput,
                  path);
    }
    unlink(path.c_str());
  }
  hal::Descriptor listener = newSocket();
  // Linux gives the file the mode of the socket, so it is never open to others, even for a moment.
  if (fchmod(listener.get(), 0600) != 0 || bind(listener.get(), generic, sizeof address) != 0 ||
      chmod(path.c_str(), 0600) != 0 || listen(listener.get(), SOMAXCONN) != 0) {
    throw Error("cannot create the control socket: " + describeErrno(errno), Exit::BadInput, path);
  }
  return listener;
}

void Endpoint::receive(bool keepsInput) {
  constexpr std::size_t longestRequest = std::size_t{4} << 20;
  std::array<char, 65536> buffer{};
  const ssize_t count = recv(socket.get(), buffer.data(), buffer.size(), 0);
  inputEnded = count == 0;
  broken = count < 0 && errno != EAGAIN && errno != EINTR;
  if (count > 0 && keepsInput) {
    input.append(buffer.data(), count);
  }
  if (input.size() > longestRequest) {
    output += protocol::encode({"error", concat("a request can have at most ", longestRequest >> 20, " MB")});
    input.clear();
    inputEnded = true;
  }
}

void Endpoint::transmit() {
  if (!output.empty()) {
    const ssize_t count = send(socket.get(), output.data(), output.size(), MSG_NOSIGNAL);
    broken = broken || (count < 0 && errno != EAGAIN && errno != EINTR);
    output.erase(0, std::max<ssize_t>(count, 0));
  }
}

void Endpoint::addRows(const std::vector<protocol::Fields>& rows) {
  for (const protocol::Fields& row : rows) {
    output += "=\t" + protocol::encode(row);
  }
}

} // namespace stc::rt
