// Answers `GET /metrics`. stc's own web server would bring three more libraries into every image.
#pragma once

#include "stc/hal/descriptor.hpp"

#include <poll.h>

#include <cstdint>
#include <functional>
#include <list>
#include <vector>

namespace stc::gateway {

class MetricsServer {
public:
  /// Throws a Failure when it cannot listen.
  MetricsServer(const std::string& address, int port);

  void addWatched(std::vector<pollfd>& watched) const;
  /// Never waits. `page` is called for each request.
  void serve(const std::function<std::string()>& page);

private:
  struct Scrape {
    hal::Descriptor socket;
    int64_t deadline = 0;
    std::string request;
    std::string response;
  };

  /// False when it is over.
  static bool advance(Scrape& scrape, const std::function<std::string()>& page);

  hal::Descriptor listener_;
  std::list<Scrape> scrapes_;
};

} // namespace stc::gateway
