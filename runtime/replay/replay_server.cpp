#include "runtime/replay/replay_server.hpp"

#include "runtime/os/signals.hpp"
#include "runtime/replay/replay_requests.hpp"
#include "runtime/servers/control/socket.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>
#include <list>

namespace stc::rt {
namespace {

constexpr int64_t idleEventInterval = 250 * os::millisecond;
constexpr std::size_t longestReplayRequest = std::size_t{4} << 20;

struct Viewer {
  hal::Descriptor socket;
  std::string input;
  std::string output;
  std::optional<ReplayWatch> watch;
  int64_t lastEvent = 0;
  bool inputEnded = false;
  bool broken = false;

  void receive() {
    std::array<char, 65536> buffer{};
    const ssize_t count = inputEnded ? 0 : recv(socket.get(), buffer.data(), buffer.size(), 0);
    inputEnded = count == 0;
    input.append(buffer.data(), watch ? 0 : std::max<ssize_t>(count, 0));
    broken = (count < 0 && errno != EAGAIN && errno != EINTR) || input.size() > longestReplayRequest;
  }

  void serve(ReplayRequests& requests) {
    for (std::size_t end = input.find('\n'); end != std::string::npos && !watch; end = input.find('\n')) {
      output += requests.answer(std::string_view(input).substr(0, end), watch);
      input.erase(0, end + 1);
    }
  }

  void stream(ReplayRequests& requests) {
    const int64_t present = os::monotonic();
    if (watch && output.empty() &&
        (watch->toldStep != requests.step() || present - lastEvent > idleEventInterval)) {
      output = requests.catchUp(*watch);
      lastEvent = present;
    }
  }

  void transmit() {
    const ssize_t count = output.empty() ? 0 : send(socket.get(), output.data(), output.size(), MSG_NOSIGNAL);
    broken = broken || (count < 0 && errno != EAGAIN && errno != EINTR);
    output.erase(0, std::max<ssize_t>(count, 0));
  }

  [[nodiscard]] bool isOver() const { return broken || (inputEnded && !watch && output.empty()); }
};

void awaitViewers(const hal::Descriptor& listener, const std::list<Viewer>& viewers) {
  constexpr int longestWaitInMilliseconds = 50;
  std::vector<pollfd> watched{{listener.get(), POLLIN, 0}};
  for (const Viewer& viewer : viewers) {
    const auto events =
        static_cast<short>((viewer.inputEnded ? 0 : POLLIN) | (viewer.output.empty() ? 0 : POLLOUT));
    if (events != 0) {
      watched.push_back({viewer.socket.get(), events, 0});
    }
  }
  poll(watched.data(), watched.size(), longestWaitInMilliseconds);
}

} // namespace

void serveReplay(const Timeline& timeline, StepRange stretch, const std::string& socketPath) {
  ReplayRequests requests(timeline, stretch);
  catchStopSignals(nullptr);
  const hal::Descriptor listener = listenAt(socketPath);
  std::list<Viewer> viewers;
  while (stopSignal == 0) {
    awaitViewers(listener, viewers);
    if (hal::Descriptor socket(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
        socket.isOpen()) {
      viewers.push_back({std::move(socket)});
    }
    for (Viewer& viewer : viewers) {
      viewer.receive();
      viewer.serve(requests);
      viewer.stream(requests);
      viewer.transmit();
    }
    viewers.remove_if([](const Viewer& viewer) { return viewer.isOver(); });
  }
  unlink(socketPath.c_str());
}

} // namespace stc::rt
