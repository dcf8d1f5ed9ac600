#include "runtime/replay/replay_server.hpp"

#include "runtime/os/signals.hpp"
#include "runtime/replay/replay_requests.hpp"
#include "runtime/servers/control/endpoint.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <list>

namespace stc::rt {
namespace {

constexpr int64_t idleEventInterval = 250 * os::millisecond;

struct Viewer : Endpoint {
  std::optional<ReplayWatch> watch;
  int64_t lastEvent = 0;

  void serve(ReplayRequests& requests) {
    for (std::size_t end = input.find('\n'); end != std::string::npos && !watch; end = input.find('\n')) {
      requests.answer(*this, std::string_view(input).substr(0, end), watch);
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
      viewers.emplace_back().socket = std::move(socket);
    }
    for (Viewer& viewer : viewers) {
      if (!viewer.inputEnded) {
        viewer.receive(!viewer.watch);
      }
      viewer.serve(requests);
      viewer.stream(requests);
      viewer.transmit();
    }
    viewers.remove_if([](const Viewer& viewer) { return viewer.isOver(); });
  }
  unlink(socketPath.c_str());
}

} // namespace stc::rt
