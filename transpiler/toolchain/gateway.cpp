#include "toolchain/gateway.hpp"

#include "project/mqtt_configuration.hpp"
#include "stc/protocol.hpp"
#include "toolchain/build.hpp"
#include "toolchain/installation.hpp"
#include "toolchain/progress.hpp"
#include "toolchain/runtime_link.hpp"

#include <cassert>
#include <functional>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

/// Gives the path under which the gateway opens the file that a key of `[mqtt]` names.
using PathChooser = std::function<std::string(const std::string& key, const fs::path& written)>;

/// Each line is a key and a value, as runtime/gateway/settings.cpp reads them.
std::string gatewaySettingsWith(const project::Compilation& checked, const PathChooser& choosePath) {
  assert(checked.configuration.mqtt);
  const project::MqttConfiguration& mqtt = *checked.configuration.mqtt;
  const std::string name = mqtt.name.empty() ? checked.project.name : mqtt.name;
  if (!project::isTopicLevel(name)) {
    throw Failure(fmt::format("`{}` cannot be a part of a topic; set `name` under [mqtt] in stc.toml", name));
  }
  std::string text;
  const auto set = [&](const std::string& key, const auto& value) {
    text += protocol::encode({key, fmt::format("{}", value)});
  };
  set("project", checked.project.name);
  set("name", name);
  set("group", mqtt.group);
  set("format", mqtt.format);
  set("host", mqtt.host);
  set("port", mqtt.port);
  set("keepalive", mqtt.keepaliveSeconds);
  set("tls", mqtt.tls);
  for (const auto& [key, file] :
       {std::pair("ca_file", &mqtt.caFile), std::pair("certificate", &mqtt.certificate),
        std::pair("key", &mqtt.key), std::pair("credentials", &mqtt.credentials)}) {
    if (!file->text.empty()) {
      set(key, choosePath(key, file->text));
    }
  }
  set("acknowledge", mqtt.acknowledge);
  set("qos", mqtt.qos);
  set("backlog", mqtt.backlog);
  set("heartbeat", mqtt.heartbeat);
  set("metrics_address", mqtt.metricsAddress);
  set("metrics_port", mqtt.metricsPort);
  for (const project::PlacedText& variable : mqtt.publish) {
    set("publish", variable.text);
  }
  for (const project::PlacedText& variable : mqtt.writable) {
    set("writable", variable.text);
  }
  for (const project::Peer& peer : mqtt.peers) {
    set("device", peer.name);
  }
  return text;
}

std::string gatewayFor(const std::string& target, const project::Project& project) {
  const fs::path sources = runtimeFolder() / "source";
  CompileJob job{.flags = {"-std=c++20", "-O2", "-I", sources},
                 .runtimeSources = {sources / "gateway.cpp"},
                 .linkFlags = {"-s", "-lmosquitto", "-static-libstdc++", "-static-libgcc"},
                 .cache = cacheFolderOf(project)};
  if (!chooseCompiler(job, target)) {
    return project::readWholeFile(gatewayExecutable());
  }
  requireCrossLibrary(target, "MQTT", "mosquitto", "libprotozero-dev nlohmann-json3-dev");
  const project::TemporaryFolder work;
  job.output = work.path() / "gateway";
  Progress progress;
  compileAndLink(job, progress);
  return project::readWholeFile(job.output);
}

} // namespace

fs::path gatewayExecutable() {
  fs::path gateway = runtimeFolder() / "stc-gateway";
  if (std::error_code ignored; !fs::exists(gateway, ignored)) {
    throw Failure(fmt::format("the MQTT gateway, {}, is not there; in stc's sources run `./dev build`, which "
                              "installs libmosquitto-dev and libprotozero-dev and builds it",
                              gateway.string()));
  }
  return gateway;
}

std::string gatewaySettings(const project::Compilation& checked) {
  return gatewaySettingsWith(checked, [&](const std::string& /*key*/, const fs::path& written) {
    return fs::absolute(checked.project.root / written).lexically_normal().string();
  });
}

std::vector<GatewayFile> gatewayFiles(const project::Compilation& checked, const std::string& target) {
  std::vector<GatewayFile> files;
  if (!checked.configuration.mqtt) {
    return files;
  }
  std::string settings = gatewaySettingsWith(checked, [&](const std::string& key, const fs::path& written) {
    if (written.is_absolute()) {
      return written.string();
    }
    const fs::path path = checked.project.root / written;
    std::optional<std::string> bytes = project::readFile(path);
    if (!bytes) {
      throw Failure(fmt::format("cannot read {}, which `{}` under [mqtt] names; put it there, or write the "
                                "absolute path that it has on the target",
                                path.string(), key));
    }
    files.push_back({"mqtt." + key, *std::move(bytes), project::FileMode::Secret});
    return files.back().name;
  });
  files.push_back({"mqtt.settings", std::move(settings)});
  files.push_back({"mqtt.gateway", gatewayFor(target, checked.project), project::FileMode::Executable});
  return files;
}

} // namespace stc::toolchain
