#include "monitor/web_server.hpp"

#include "monitor/access_control.hpp"
#include "monitor/assets.hpp"
#include "monitor/relay.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <fcntl.h>

#include <mutex>

namespace stc::monitor {
namespace {

using httplib::Request;
using httplib::Response;

/// A browser keeps up to six connections open, and each holds a thread.
constexpr std::size_t threadCount = 48;
/// Each trend holds one of the PLC's connections; `stc ctl` must still get one.
constexpr long maxTrends = 12;
constexpr std::size_t maxRequestBytes = std::size_t{4} << 20U;

constexpr const char* plainText = "text/plain; charset=utf-8";
constexpr const char* jsonText = "application/json";

const char* mediaType(std::string_view name) {
  static const std::map<std::string, const char*> types{{".html", "text/html; charset=utf-8"},
                                                        {".css", "text/css; charset=utf-8"},
                                                        {".js", "text/javascript; charset=utf-8"},
                                                        {".svg", "image/svg+xml"}};
  return types.at(std::filesystem::path(name).extension().string());
}

/// A provider keeps httplib from compressing, which takes seconds for a large project.
void reply(Response& response, std::string content, const char* type) {
  const std::size_t size = content.size();
  response.set_content_provider(
      size, type,
      [content = std::move(content)](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return offset <= content.size() && length <= content.size() - offset &&
               sink.write(content.data() + offset, length);
      });
}

void refuse(Response& response, int status, std::string_view reason) {
  response.status = status;
  response.set_content(std::string(reason), plainText);
}

/// Turns what a handler throws into its reply.
httplib::Server::Handler guarded(httplib::Server::Handler handler) {
  return [handler = std::move(handler)](const Request& request, Response& response) {
    try {
      // Another site's form cannot send this type without the browser asking first.
      if (!request.get_header_value("Content-Type").starts_with(jsonText)) {
        throw Rejected(415, "The request must be application/json.");
      }
      handler(request, response);
    } catch (const Rejected& rejection) {
      refuse(response, rejection.status(), rejection.what());
    } catch (const client::Refused& refusal) {
      refuse(response, 422, refusal.what());
    } catch (const client::Disconnected& loss) {
      refuse(response, 503, loss.what());
    }
  };
}

/// httplib's default would let two servers share a port, and a PLC that stc starts inherit it.
void prepareSocket(int socket) {
  const int yes = 1;
  setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  fcntl(socket, F_SETFD, FD_CLOEXEC);
}

} // namespace

class WebServer::Routes {
public:
  Routes(ServerOptions options, std::string project)
      : options_(std::move(options)), project_(std::move(project)), access_(options_.listen) {
    configure();
    const std::string& prefix = access_.prefix();
    http_.Get(prefix + "project", [this](const Request& request, Response& response) {
      reply(response, projectFor(request.get_param_value("sources")), jsonText);
    });
    for (const Asset& asset : pageAssets()) {
      http_.Get(prefix + std::string(asset.name == "index.html" ? "" : asset.name),
                [asset](const Request&, Response& response) {
                  reply(response, std::string(asset.content), mediaType(asset.name));
                });
    }
    http_.Post(prefix + "ask", guarded([this](const Request& request, Response& response) {
                 reply(response, relayRequests(options_.socket, request.body, options_.readOnly), jsonText);
               }));
    http_.Post(prefix + "watch",
               guarded([this](const Request& request, Response& response) { watch(request, response); }));
    bind();
  }

  [[nodiscard]] std::string address() const {
    std::string host = options_.listen;
    if (host == "0.0.0.0" || host == "::") {
      host = "localhost";
    } else if (host.find(':') != std::string::npos) {
      host = '[' + host + ']';
    }
    return fmt::format("http://{}:{}{}", host, options_.port, access_.prefix());
  }

  [[nodiscard]] bool isLoopback() const { return access_.isLoopback(); }
  void serve() { http_.listen_after_bind(); }

private:
  /// A page that finds a PLC with other sources names their hash.
  std::string projectFor(const std::string& sourceHash) {
    const std::lock_guard lock(projectMutex_);
    if (std::string fresh = sourceHash.empty() ? "" : options_.describeAgain(sourceHash); !fresh.empty()) {
      project_ = std::move(fresh);
    }
    return project_;
  }

  void configure() {
    // NOLINTNEXTLINE(cppcoreguidelines-owning-memory): httplib takes the pointer over.
    http_.new_task_queue = [] { return new httplib::ThreadPool(threadCount); };
    http_.set_socket_options(prepareSocket);
    http_.set_tcp_nodelay(true);
    http_.set_keep_alive_max_count(1000);
    http_.set_payload_max_length(maxRequestBytes);
    http_.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
          "connect-src 'self'; base-uri 'none'; form-action 'none'; "
          "frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Referrer-Policy", "same-origin"},
         {"Cache-Control", "no-store"}});
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      const auto refusal =
          access_.refusal(request.path, request.get_header_value("Host"), request.get_header_value("Origin"));
      if (!refusal) {
        return httplib::Server::HandlerResponse::Unhandled;
      }
      refuse(response, 403, *refusal);
      return httplib::Server::HandlerResponse::Handled;
    });
  }

  void bind() {
    const int wanted = options_.port;
    if (wanted == 0) {
      options_.port = http_.bind_to_any_port(options_.listen);
    }
    if (wanted == 0 ? options_.port < 0 : !http_.bind_to_port(options_.listen, wanted)) {
      throw Failure(fmt::format("the monitor cannot listen on {}{}; --listen must name an address of "
                                "this machine, and --port a free port",
                                options_.listen, wanted == 0 ? "" : fmt::format(", port {}", wanted)));
    }
  }

  void watch(const Request& request, Response& response) {
    if (trendTicket_.use_count() > maxTrends) {
      throw Rejected(429, "Too many trends are open; close another monitor page.");
    }
    const auto events = std::make_shared<EventRelay>(options_.socket, request.body);
    response.set_chunked_content_provider(
        "application/x-ndjson",
        [events, ticket = trendTicket_](std::size_t /*offset*/, httplib::DataSink& sink) {
          const std::optional<std::string> lines = events->next();
          if (!lines) {
            sink.done();
            return true;
          }
          return sink.write(lines->data(), lines->size());
        });
  }

  ServerOptions options_;
  std::mutex projectMutex_;
  std::string project_;
  AccessControl access_;
  /// Each open trend holds a copy of this pointer, so its use count tells how many are open.
  std::shared_ptr<int> trendTicket_ = std::make_shared<int>();
  httplib::Server http_;
};

WebServer::WebServer(ServerOptions options, std::string project)
    : routes_(std::make_unique<Routes>(std::move(options), std::move(project))) {}

WebServer::~WebServer() = default;

std::string WebServer::address() const {
  return routes_->address();
}

bool WebServer::isLoopback() const {
  return routes_->isLoopback();
}

void WebServer::serve() {
  routes_->serve();
}

} // namespace stc::monitor
