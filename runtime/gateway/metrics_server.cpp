#include "runtime/gateway/metrics_server.hpp"

#include "runtime/gateway/log.hpp"
#include "runtime/shared/clock.hpp"

#include <netdb.h>
#include <sys/socket.h>

#include <array>
#include <memory>

namespace stc::gateway {
namespace {

constexpr std::size_t mostScrapes = 16;
constexpr std::size_t longestHttpRequest = 16384;

std::string responseTo(std::string_view request, const std::function<std::string()>& page) {
  const bool isKnown = request.starts_with("GET /metrics ") || request.starts_with("GET /metrics?");
  const std::string body = isKnown ? page() : "Only GET /metrics is served here.\n";
  return concat("HTTP/1.1 ", isKnown ? "200 OK" : "404 Not Found",
                "\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8\r\nContent-Length: ", body.size(),
                "\r\nConnection: close\r\n\r\n", body);
}

} // namespace

MetricsServer::MetricsServer(const std::string& address, int port) {
  const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV | AI_PASSIVE, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(address.c_str(), concat(port).c_str(), &hints, &found) != 0) {
    throw Failure(concat(rt::quoted(address), " is no address; correct it under [mqtt.metrics]"));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> place(found, freeaddrinfo);
  listener_ = hal::Descriptor(socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  const int on = 1;
  setsockopt(listener_.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  if (bind(listener_.get(), place->ai_addr, place->ai_addrlen) != 0 ||
      listen(listener_.get(), SOMAXCONN) != 0) {
    throw Failure(concat("cannot serve metrics at ", address, " port ", port, ": ", hal::describeErrno(errno),
                         "; choose another `port` or `address` under [mqtt.metrics]"));
  }
}

void MetricsServer::addWatched(std::vector<pollfd>& watched) const {
  watched.push_back({listener_.get(), POLLIN, 0});
  for (const Scrape& scrape : scrapes_) {
    watched.push_back(
        {scrape.socket.get(), static_cast<short>(scrape.response.empty() ? POLLIN : POLLOUT), 0});
  }
}

void MetricsServer::serve(const std::function<std::string()>& page) {
  const int64_t now = os::monotonic();
  hal::Descriptor accepted(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (accepted.isOpen()) {
    // The oldest goes, so that silent clients cannot keep Prometheus out.
    if (scrapes_.size() == mostScrapes) {
      scrapes_.pop_front();
    }
    scrapes_.push_back({.socket = std::move(accepted), .deadline = now + 10 * os::second});
  }
  for (auto scrape = scrapes_.begin(); scrape != scrapes_.end();) {
    scrape = now < scrape->deadline && advance(*scrape, page) ? std::next(scrape) : scrapes_.erase(scrape);
  }
}

bool MetricsServer::advance(Scrape& scrape, const std::function<std::string()>& page) {
  if (scrape.response.empty()) {
    std::array<char, 4096> buffer{};
    const ssize_t count = recv(scrape.socket.get(), buffer.data(), buffer.size(), 0);
    if (count <= 0) {
      return count < 0 && errno == EAGAIN;
    }
    scrape.request.append(buffer.data(), count);
    if (scrape.request.find("\n\r\n") == std::string::npos &&
        scrape.request.find("\n\n") == std::string::npos) {
      return scrape.request.size() < longestHttpRequest;
    }
    scrape.response = responseTo(scrape.request, page);
  }
  const ssize_t count =
      send(scrape.socket.get(), scrape.response.data(), scrape.response.size(), MSG_NOSIGNAL);
  if (count < 0) {
    return errno == EAGAIN;
  }
  scrape.response.erase(0, count);
  return !scrape.response.empty();
}

} // namespace stc::gateway
