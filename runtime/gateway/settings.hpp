// What `[mqtt]` in stc.toml says. stc has checked it, and written it to a file of keys and values.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace stc::gateway {

struct Settings {
  /// As the PLC's `status` gives it.
  std::string project;
  /// The PLC's name in topics.
  std::string name;
  std::string group;
  bool sparkplug = false;

  std::string host;
  int port = 0;
  int keepaliveSeconds = 0;
  bool tls = false;
  std::string caFile;
  std::string certificate;
  std::string key;
  std::string username;
  std::string password;

  std::vector<std::string> publish;
  std::vector<std::string> writable;
  bool acknowledge = false;
  int qos = 0;
  std::size_t backlog = 0;
  /// Nanoseconds.
  int64_t heartbeat = 0;

  /// Empty for no metrics.
  std::string metricsAddress;
  int metricsPort = 0;

  /// The other PLCs that the project reads. The running PLC says which of their variables it needs.
  std::vector<std::string> devices;
};

/// Also reads the file of credentials. Throws a Failure.
Settings readSettings(const std::string& path);

} // namespace stc::gateway
