// What `stc monitor` and `stc run --monitor` share.
#pragma once

#include "cli/project_arguments.hpp"
#include "monitor/web_server.hpp"

namespace stc::cli {

struct MonitorArguments {
  std::string listen;
  std::optional<std::int64_t> port;
  bool readOnly = false;

  /// A command's `own` options, then the server's.
  std::vector<Option> options(std::vector<Option> own);
  /// Throws a Failure when one of those is given without --monitor.
  void refuseUnless(bool withMonitor) const;

  /// Reads the project, takes the port and prints the page's address. Throws a Failure when it cannot.
  [[nodiscard]] std::unique_ptr<monitor::WebServer> open(const ProjectArguments& project,
                                                         const std::filesystem::path& socket) const;

  /// Replaces stc with the PLC, and serves the page from a second process that ends with it.
  [[noreturn]] void runWith(const ProjectArguments& project, toolchain::Words plc) const;
};

} // namespace stc::cli
