#include "runtime/servers/control/socket.hpp"

#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <list>

namespace stc::rt {
namespace {

constexpr std::size_t mostConnections = 32;
constexpr std::size_t longestRequest = std::size_t{4} << 20;
/// With this much unsent, a stream's samples stay in its sampler, which counts what it must drop.
constexpr std::size_t mostUnsent = std::size_t{64} << 10;
static_assert(mostConnections < Controller::maxSamplers);

hal::Descriptor newSocket() {
  return hal::Descriptor(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
}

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

struct Connection : Client {
  hal::Descriptor socket;
  std::string input;
  /// The client has sent its last byte, or must not be listened to any more.
  bool inputEnded = false;
  bool broken = false;

  /// Of a stream: the values last sent, the monotonic time of the last event, and the faults reported.
  std::optional<std::string> lastValues;
  int64_t lastEvent = 0;
  unsigned faultsSeen = 0;

  [[nodiscard]] bool hasRequest() const {
    return !broken && !watch && output.empty() && input.find('\n') != std::string::npos;
  }
  [[nodiscard]] bool isOver() const {
    return broken || (inputEnded && !watch && output.empty() && !hasRequest());
  }

  void receive() {
    std::array<char, 65536> buffer{};
    const ssize_t count = recv(socket.get(), buffer.data(), buffer.size(), 0);
    inputEnded = count == 0;
    broken = count < 0 && errno != EAGAIN && errno != EINTR;
    if (count > 0 && !watch) {
      input.append(buffer.data(), count);
    }
    if (input.size() > longestRequest) {
      output +=
          protocol::encode({"error", concat("a request can have at most ", longestRequest >> 20, " MB")});
      input.clear();
      inputEnded = true;
    }
  }

  void transmit() {
    if (!output.empty()) {
      const ssize_t count = send(socket.get(), output.data(), output.size(), MSG_NOSIGNAL);
      broken = broken || (count < 0 && errno != EAGAIN && errno != EINTR);
      output.erase(0, std::max<ssize_t>(count, 0));
    }
  }

  void addSample(const Sampler::Sample& sample) {
    if (sample.lost > 0) {
      output += concat("overflow\t", sample.lost, '\n');
      lastValues.reset();
    }
    std::string values;
    for (std::size_t index = 0; index < watch->selection().variables().size(); ++index) {
      std::string value;
      watch->selection().appendValueOf(value, index, sample.values.data());
      values += '\t';
      protocol::appendEscaped(values, value);
    }
    if (values != lastValues) {
      output += concat("sample\t", sample.moment.scans, '\t', sample.moment.time, values, '\n');
      lastValues = std::move(values);
      lastEvent = os::monotonic();
    }
  }
};

class ControlServer final : public ProtocolServer {
public:
  ControlServer(Controller& controller, const std::string& path)
      : controller_(&controller), requests_(controller), path_(path), listener_(listenAt(path)),
        wakeUp_(eventfd(0, EFD_CLOEXEC)) {
    worker_.start([this] { serve(); });
  }
  ControlServer(const ControlServer&) = delete;
  ControlServer& operator=(const ControlServer&) = delete;

  ~ControlServer() override {
    controller_->close();
    eventfd_write(wakeUp_.get(), 1);
    worker_.stop();
    unlink(path_.c_str());
  }

private:
  void serve() {
    for (bool last = false; !last;) {
      last = !awaitActivity();
      requests_.buttons().releaseDue();
      for (Connection& connection : connections_) {
        // One request each, so that no client can keep the others waiting.
        if (connection.hasRequest()) {
          const std::size_t end = connection.input.find('\n');
          connection.faultsSeen = controller_->faultCount();
          if (requests_.answer(connection, std::string_view(connection.input).substr(0, end))) {
            connection.input.erase(0, end + 1);
          }
        }
        if (connection.changes) {
          connection.changes->appendEvents(connection.output, mostUnsent, *connection.watch, *controller_);
        } else if (connection.watch) {
          stream(connection);
        }
        connection.transmit();
        if (connection.isOver()) {
          requests_.release(connection);
        }
      }
      connections_.remove_if([](const Connection& connection) { return connection.isOver(); });
    }
  }

  /// False when the server is to end.
  bool awaitActivity() {
    std::vector<pollfd> watched{{wakeUp_.get(), POLLIN, 0}, {listener_.get(), POLLIN, 0}};
    int timeout = requests_.buttons().isAnyHeld() ? 10 : -1;
    for (const Connection& connection : connections_) {
      const bool listens = !connection.inputEnded && !connection.hasRequest() &&
                           (connection.watch || connection.output.empty());
      watched.push_back(
          {connection.socket.get(),
           static_cast<short>((listens ? POLLIN : 0) | (connection.output.empty() ? 0 : POLLOUT)), 0});
      if (connection.hasRequest()) {
        timeout = 0;
      } else if (connection.watch && timeout != 0) {
        timeout = 10;
      }
    }
    poll(watched.data(), watched.size(), timeout);

    auto result = watched.begin() + 2;
    for (Connection& connection : connections_) {
      const short events = (result++)->revents;
      if ((events & POLLIN) != 0) {
        connection.receive();
      } else if ((events & (POLLHUP | POLLERR)) != 0 &&
                 (!connection.hasRequest() || connection.waitingChange)) {
        // A request that is still waiting must not move the machine after its client has gone.
        connection.broken = true;
      }
    }
    if (watched[1].revents != 0) {
      admit();
    }
    return watched[0].revents == 0;
  }

  void admit() {
    Connection connection;
    connection.socket =
        hal::Descriptor(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (!connection.socket.isOpen()) {
      os::sleepFor(10 * os::millisecond);
      return;
    }
    if (connections_.size() == mostConnections) {
      connection.output =
          protocol::encode({"error", concat("the PLC already has ", mostConnections, " connections")});
      connection.transmit();
      return;
    }
    ucred peer{};
    socklen_t size = sizeof peer;
    getsockopt(connection.socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
    connection.process = peer.pid;
    connections_.push_back(std::move(connection));
  }

  void stream(Connection& connection) const {
    Sampler& sampler = *connection.watch;
    const uint64_t scans = sampler.completeScans();
    const int64_t time = sampler.completeUntil();
    const unsigned faults = controller_->faultCount();
    for (; sampler.front() != nullptr; sampler.pop()) {
      if (connection.output.size() >= mostUnsent) {
        return;
      }
      connection.addSample(*sampler.front());
    }
    if (std::exchange(connection.faultsSeen, faults) != faults) {
      connection.output += "fault_context\t" + protocol::encode(contextOf(controller_->lastFault()));
      connection.output += "fault\t" + protocol::encode(fieldsOf(controller_->lastFault()));
    }
    if (connection.output.empty() && os::monotonic() - connection.lastEvent > 250 * os::millisecond) {
      connection.output += concat("idle\t", scans, '\t', time, '\n');
      connection.lastEvent = os::monotonic();
    }
  }

  Controller* controller_;
  Requests requests_;
  std::string path_;
  hal::Descriptor listener_;
  hal::Descriptor wakeUp_;
  std::list<Connection> connections_;
  os::Worker worker_;
};

} // namespace

std::unique_ptr<ProtocolServer> serveControl(Controller& controller, const std::string& path) {
  return std::make_unique<ControlServer>(controller, path);
}

} // namespace stc::rt
