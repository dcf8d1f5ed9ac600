// The monitor's web server. It lives in stc, and reaches the PLC only through its control socket.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

namespace stc::monitor {

struct ServerOptions {
  std::filesystem::path socket;
  std::string listen;
  /// 0 for any free one.
  int port = 0;
  bool readOnly = false;
  /// After an online change: describes the project afresh if its sources have that hash, and otherwise gives
  /// "".
  std::function<std::string(const std::string& sourceHash)> describeAgain;
};

class WebServer {
public:
  /// Takes the port, or throws a Failure. `project` comes from describeProject.
  WebServer(ServerOptions options, std::string project);
  WebServer(const WebServer&) = delete;
  WebServer& operator=(const WebServer&) = delete;
  ~WebServer();

  /// The page's address, with its token.
  [[nodiscard]] std::string address() const;
  [[nodiscard]] bool isLoopback() const;
  /// Answers requests for as long as the process lives.
  void serve();

private:
  class Routes;
  std::unique_ptr<Routes> routes_;
};

} // namespace stc::monitor
