#include "runtime/servers/control/socket.hpp"

#include "runtime/os/inheritance.hpp"
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <list>

namespace stc::rt {
namespace {

constexpr std::size_t mostConnections = 32;
/// With this much unsent, a stream's samples stay in its sampler, which counts what it must drop.
constexpr std::size_t mostUnsent = std::size_t{64} << 10;
constexpr const char* controlParcel = "control connections";
static_assert(mostConnections < Controller::maxSamplers);

struct Connection : Client {
  /// Of a stream: the request that began it.
  std::string watchRequest;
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

  void addSample(const Sampler::Sample& sample) {
    if (sample.lost > 0) {
      output += concat("overflow\t", sample.lost, '\n');
      lastValues.reset();
    }
    std::string values;
    for (std::size_t index = 0; index < watch->selection().variables().size(); ++index) {
      values += '\t';
      protocol::appendEscaped(values, watch->selection().textOf(index, sample.values.data()));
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
  ControlServer(Controller& controller, const std::string& path, BeginChange beginChange,
                std::span<const std::string> forces)
      : controller_(&controller), requests_(controller, std::move(beginChange)), path_(path),
        listener_(os::openShared("control socket", [&] { return listenAt(path); })),
        wakeUp_(eventfd(0, EFD_CLOEXEC)) {
    requests_.restoreForces(forces);
    worker_.start([this] {
      if (std::optional<os::Message> parcel = os::awaitParcel(worker_, controlParcel)) {
        adopt(*parcel);
        serve();
      }
    });
  }
  ControlServer(const ControlServer&) = delete;
  ControlServer& operator=(const ControlServer&) = delete;

  ~ControlServer() override {
    controller_->close();
    eventfd_write(wakeUp_.get(), 1);
    worker_.stop();
    if (controller_->isInCharge()) {
      unlink(path_.c_str());
    } else if (controller_->isReplaced()) {
      passConnectionsOn();
    }
  }

  [[nodiscard]] const char* obstacleToChange() const override {
    return requests_.mayHoldButtons() ? "a button is being held on a monitor page; let go of it" : nullptr;
  }

private:
  void answerNext(Connection& connection) {
    const std::size_t end = connection.input.find('\n');
    const std::string_view line = std::string_view(connection.input).substr(0, end);
    connection.faultsSeen = controller_->faultCount();
    if (requests_.answer(connection, line)) {
      connection.watchRequest = connection.watch ? line : "";
      connection.input.erase(0, end + 1);
    }
  }

  /// Each goes with what it has sent and is to get, and a stream with its request and its last scan.
  void passConnectionsOn() {
    protocol::Fields fields{controlParcel};
    std::vector<int> sockets;
    for (Connection& connection : connections_) {
      while (connection.change != nullptr) {
        answerNext(connection);
      }
      // A subscriber has to learn the new program's variables, so it connects again.
      if (connection.changes) {
        continue;
      }
      if (connection.watch) {
        stream(connection);
      }
      const bool isStreamWhole = connection.watch && connection.watch->front() == nullptr;
      if (!connection.broken && (!connection.watch || isStreamWhole)) {
        fields.insert(fields.end(), {connection.input, connection.output, connection.watchRequest,
                                     concat(controller_->scheduler().scans())});
        sockets.push_back(connection.socket.get());
      }
    }
    os::sendParcel(fields, sockets);
  }

  void adopt(os::Message& parcel) {
    for (std::size_t index = 0; index < parcel.descriptors.size(); ++index) {
      const auto fields = std::span(parcel.fields).subspan(1 + 4 * index, 4);
      Connection& connection = add(std::move(parcel.descriptors[index]));
      if (!fields[2].empty()) {
        resumeStream(connection, fields[2], parseNumber<uint64_t>(fields[3]).value_or(0));
      }
      connection.input = fields[0];
      connection.output.insert(0, fields[1]);
    }
  }

  /// A stream of a variable that is gone ends with that error.
  void resumeStream(Connection& connection, const std::string& request, uint64_t lastScan) {
    connection.input = request + '\n';
    answerNext(connection);
    connection.inputEnded = !connection.watch;
    if (connection.watch) {
      const Sampler::Sample* first = connection.watch->front();
      const uint64_t missed = first == nullptr ? 0 : first->moment.scans - lastScan;
      connection.output = missed > 1 ? concat("overflow\t", missed - 1, '\n') : "";
    }
  }

  void serve() {
    for (bool last = false; !last && !controller_->isReplaced();) {
      last = !awaitActivity();
      requests_.buttons().releaseDue();
      for (Connection& connection : connections_) {
        // One request each, so that no client can keep the others waiting.
        if (connection.hasRequest() && !controller_->isReplaced()) {
          answerNext(connection);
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
        connection.receive(!connection.watch);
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
    Endpoint connection;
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
    add(std::move(connection.socket));
  }

  Connection& add(hal::Descriptor socket) {
    ucred peer{};
    socklen_t size = sizeof peer;
    getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
    Connection& connection = connections_.emplace_back();
    connection.socket = std::move(socket);
    connection.process = peer.pid;
    return connection;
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

std::unique_ptr<ProtocolServer> serveControl(Controller& controller, const std::string& path,
                                             BeginChange beginChange, std::span<const std::string> forces) {
  return std::make_unique<ControlServer>(controller, path, std::move(beginChange), forces);
}

} // namespace stc::rt
