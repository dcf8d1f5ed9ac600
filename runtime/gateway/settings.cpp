#include "runtime/gateway/settings.hpp"

#include "runtime/gateway/log.hpp"
#include "runtime/shared/unicode.hpp"
#include "stc/hal/descriptor.hpp"
#include "stc/protocol.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cstring>
#include <map>

namespace stc::gateway {
namespace {

/// `what` names the file's job, for the message.
std::string contentOf(const std::string& path, std::string_view what) {
  constexpr std::size_t longest = std::size_t{16} << 20;
  const hal::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  std::array<char, 4096> buffer{};
  ssize_t count = -1;
  while (file.isOpen() && content.size() < longest &&
         (count = read(file.get(), buffer.data(), buffer.size())) > 0) {
    content.append(buffer.data(), count);
  }
  if (count != 0) {
    throw Failure(concat("cannot read ", path, ", which is ", what, ": ",
                         hal::describeErrno(count < 0 ? errno : EFBIG)));
  }
  return content;
}

std::string_view withoutQuotes(std::string_view text) {
  const bool isQuoted =
      text.size() >= 2 && text.front() == text.back() && (text[0] == '"' || text[0] == '\'');
  return isQuoted ? text.substr(1, text.size() - 2) : text;
}

/// No message shows a part of the file, since that could be the password.
void readCredentials(const std::string& path, Settings& settings) {
  std::string content = contentOf(path, "`credentials` under [mqtt]");
  // That is how Windows saves "Unicode".
  if (content.starts_with("\xFF\xFE")) {
    std::u16string units(content.size() / 2, u'\0');
    std::memcpy(units.data(), content.data(), units.size() * 2);
    content = toUtf8(fromUtf16(units));
  }
  if (!isUtf8(content) || content.find('\0') != std::string::npos) {
    throw Failure(path + ": this is not UTF-8; save it as that");
  }
  if (content.find('\n') == std::string::npos) {
    std::ranges::replace(content, '\r', '\n');
  }
  std::size_t number = 0;
  for (const std::string_view whole : split(content, '\n')) {
    ++number;
    const std::string_view line = trim(whole);
    if (line.empty() || line.starts_with('#')) {
      continue;
    }
    const std::size_t equals = line.find('=');
    const std::string_view key = trim(line.substr(0, equals));
    std::string& value = sameName(key, "username") ? settings.username : settings.password;
    if (equals == std::string_view::npos || !(sameName(key, "username") || sameName(key, "password")) ||
        !value.empty()) {
      throw Failure(
          concat(path, ':', number, ": write one line `username = NAME` and one line `password = SECRET`"));
    }
    value = withoutQuotes(trim(line.substr(equals + 1)));
  }
  if (settings.username.empty()) {
    throw Failure(path + ": this names no user; add the line `username = NAME`");
  }
  if (struct stat status{}; stat(path.c_str(), &status) == 0 && (status.st_mode & S_IROTH) != 0) {
    warn(concat("every user of this machine can read ", path, "; run `chmod 600` on it"));
  }
  const bool isLoopback =
      settings.host.starts_with("127.") || settings.host == "::1" || settings.host == "localhost";
  if (!settings.tls && !isLoopback) {
    warn("the password crosses the network unencrypted; set `ca_file` or `tls` under [mqtt]");
  }
}

} // namespace

Settings readSettings(const std::string& path) {
  std::map<std::string, std::vector<std::string>> values;
  const std::string content = contentOf(path, "the gateway's settings");
  for (const std::string_view line : split(content, '\n')) {
    const protocol::Fields fields = protocol::decode(line);
    values[fields.front()].push_back(fields.back());
  }
  const auto text = [&](const char* key) { return values[key].empty() ? "" : values[key].back(); };
  const auto number = [&](const char* key) {
    const std::optional<int64_t> value = parseNumber<int64_t>(text(key));
    if (!value) {
      throw Failure(concat(path, ": `", key, "` is missing or damaged; `stc package` writes this file anew"));
    }
    return *value;
  };
  const auto readablePath = [&](const char* key) {
    if (!text(key).empty()) {
      contentOf(text(key), concat('`', key, "` under [mqtt]"));
    }
    return text(key);
  };
  Settings settings{.project = text("project"),
                    .name = text("name"),
                    .group = text("group"),
                    .sparkplug = text("format") == "sparkplug",
                    .host = text("host"),
                    .port = static_cast<int>(number("port")),
                    .keepaliveSeconds = static_cast<int>(number("keepalive")),
                    .tls = text("tls") == "true",
                    .caFile = readablePath("ca_file"),
                    .certificate = readablePath("certificate"),
                    .key = readablePath("key"),
                    .publish = values["publish"],
                    .writable = values["writable"],
                    .acknowledge = text("acknowledge") == "true",
                    .qos = static_cast<int>(number("qos")),
                    .backlog = static_cast<std::size_t>(number("backlog")),
                    .heartbeat = number("heartbeat"),
                    .metricsAddress = text("metrics_address"),
                    .metricsPort = static_cast<int>(number("metrics_port")),
                    .devices = values["device"]};
  if (!text("credentials").empty()) {
    readCredentials(text("credentials"), settings);
  }
  return settings;
}

} // namespace stc::gateway
