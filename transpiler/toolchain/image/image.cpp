#include "toolchain/image/image.hpp"

#include "project/files.hpp"
#include "project/mqtt_configuration.hpp"
#include "text/codes.hpp"
#include "text/join.hpp"
#include "toolchain/build.hpp"
#include "toolchain/bundle.hpp"
#include "toolchain/gateway.hpp"
#include "toolchain/installation.hpp"
#include "toolchain/progress.hpp"
#include "toolchain/runtime_link.hpp"
#include "wiring/wiring_table.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <optional>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

/// Returns the last line that it prints. The script explains its own failures on standard error.
std::string runImageScript(const std::string& name, const Words& arguments) {
  Words command{"bash", runtimeFolder() / "image/host" / name};
  append(command, arguments);
  std::string last;
  if (runReadingLines(command, [&](std::string_view line) { last = line; }) != 0) {
    throw Failure("no image was made");
  }
  return last;
}

std::optional<std::string> decodeBase64(std::string_view text) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  if (text.size() % 4 != 0) {
    return std::nullopt;
  }
  std::string bytes;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char digit : text.substr(0, text.find_last_not_of('=') + 1)) {
    const std::size_t value = digits.find(digit);
    if (value == std::string_view::npos) {
      return std::nullopt;
    }
    bits = bits << 6 | static_cast<unsigned>(value);
    count += 6;
    if (count >= 8) {
      count -= 8;
      bytes += static_cast<char>(bits >> count);
    }
  }
  return bytes;
}

/// Each field of a key follows its length, in four bytes. Returns none unless all are whole.
Words fieldsOfKey(std::string_view bytes) {
  Words fields;
  while (bytes.size() >= 4) {
    std::size_t length = 0;
    for (const char byte : bytes.substr(0, 4)) {
      length = length << 8 | static_cast<unsigned char>(byte);
    }
    bytes.remove_prefix(4);
    if (length > bytes.size()) {
      return {};
    }
    fields.emplace_back(bytes.substr(0, length));
    bytes.remove_prefix(length);
  }
  return bytes.empty() ? fields : Words();
}

/// A key that lost its end when it was pasted would lock its owner out, so the inside is checked too.
bool isPublicKey(std::string_view line) {
  static const std::map<std::string, std::size_t> fieldCounts{{"ssh-ed25519", 2},
                                                              {"ssh-rsa", 3},
                                                              {"ecdsa-sha2-nistp256", 3},
                                                              {"ecdsa-sha2-nistp384", 3},
                                                              {"ecdsa-sha2-nistp521", 3},
                                                              {"sk-ssh-ed25519@openssh.com", 3},
                                                              {"sk-ecdsa-sha2-nistp256@openssh.com", 4}};
  const Words words = splitWords(trim(line));
  if (words.size() < 2 || !fieldCounts.contains(words[0])) {
    return false;
  }
  const Words fields = fieldsOfKey(decodeBase64(words[1]).value_or(""));
  return fields.size() == fieldCounts.at(words[0]) && fields.front() == words[0];
}

fs::path keyFile(const std::string& written, const project::Project& project) {
  const char* home = std::getenv("HOME");
  return written.starts_with("~/") && home != nullptr ? fs::path(home) / written.substr(2)
                                                      : project.root / written;
}

std::string readPublicKeys(project::Compilation& checked) {
  const project::ImageConfiguration& image = checked.configuration.image;
  std::string keys;
  for (std::size_t index = 0; index < image.sshKeys.size(); ++index) {
    const std::string& entry = image.sshKeys[index];
    const std::string text =
        isPublicKey(entry) ? entry : project::readFile(keyFile(entry, checked.project)).value_or("");
    std::vector<std::string_view> lines = split(text, '\n');
    std::erase_if(lines, [](std::string_view line) { return trim(line).empty() || line.starts_with('#'); });
    if (lines.empty() || !std::ranges::all_of(lines, isPublicKey)) {
      checked.diagnostics.report(
          code::settingValue, image.sshKeysWhere,
          "entry {} of `ssh_keys` is no public key, and no file that holds only such; name the "
          ".pub file that ssh-keygen wrote, or paste its whole line",
          index + 1);
    }
    for (const std::string_view line : lines) {
      keys += std::string(trim(line)) + '\n';
    }
  }
  return keys;
}

bool isLoopback(std::string_view host) {
  return host.starts_with("127.") || host == "::1" || host == "localhost";
}

void checkNetworkUsers(project::Compilation& checked) {
  const project::Configuration& configuration = checked.configuration;
  if (!configuration.image.address.empty()) {
    return;
  }
  const auto refuse = [&](Location where, const std::string& what) {
    checked.diagnostics.report(code::hardwareSetting, where,
                               "{} needs a network, and the image has none; add `address` under [image]",
                               what);
  };
  for (const project::Device& device : configuration.devices) {
    if (device.baud == 0 && !isLoopback(device.link)) {
      refuse(device.where, fmt::format("the Modbus device `{}`", device.name));
    }
  }
  if (configuration.mqtt) {
    refuse(configuration.mqtt->where, "the MQTT gateway");
  }
  if (configuration.server && !isLoopback(configuration.server->address)) {
    refuse(project::wholeFile(checked.project.settingsFile, checked.sources), "the Modbus server");
  }
}

/// As assignments for a shell. The scripts on both sides read it.
std::string systemSettings(const project::Compilation& checked) {
  const project::Configuration& configuration = checked.configuration;
  const project::ImageConfiguration& image = configuration.image;
  const auto usesPort = [&](std::string_view start) {
    return std::ranges::any_of(configuration.devices,
                               [&](const project::Device& device) { return device.link.starts_with(start); });
  };
  std::string text;
  // Each value is a checked name, number or address, so none holds a quote.
  const auto set = [&](std::string_view name, const auto& value) {
    text += fmt::format("{}='{}'\n", name, value);
  };
  set("name", serviceName(checked.project.name));
  set("stc_version", version());
  set("has_retain", checked.checked.hasRetain);
  set("uses_modbus", configuration.server || !configuration.devices.empty());
  set("uses_mqtt", configuration.mqtt != nullptr);
  set("uses_serial_ports", usesPort("/dev/"));
  set("serial_console", !usesPort("/dev/ttyS0"));
  set("plc_feeds_watchdog", !configuration.watchdogDevice.empty() && configuration.namesHardware());
  set("restart_after_crash",
      configuration.restartAfterCrash ? fmt::format("{}", *configuration.restartAfterCrash) : "");
  set("address", image.address);
  set("gateway", image.gateway);
  set("dns", image.dns);
  set("interface", image.interface);
  set("modules", join(image.modules, " "));
  return text;
}

void buildSystemProgram(const std::string& name, const ImageContent& content, const fs::path& folder,
                        Progress& progress) {
  CompileJob job{.flags = {"-std=c++20", "-Os", "-fno-exceptions"},
                 .runtimeSources = {runtimeFolder() / "source/runtime/image" / (name + ".cpp")},
                 .linkFlags = {"-s", "-static-libstdc++", "-static-libgcc"},
                 .cache = cacheFolderOf(content.checked.project),
                 .output = folder / ("stc-" + name)};
  chooseCompiler(job, content.kernel.target);
  compileAndLink(job, progress);
}

} // namespace

void requireImageTools(ImagePart part) {
  runImageScript("tools.sh", {part == ImagePart::WholeDisk ? "disk" : "release"});
}

Kernel findKernel(const std::string& wanted) {
  // The fields of Linux's boot protocol for x86.
  constexpr std::size_t signature = 0x202;
  constexpr std::size_t loadFlags = 0x236;
  const fs::path file = runImageScript("kernel.sh", {wanted});
  const std::string header = project::readFile(file, loadFlags + 1).value_or("");
  if (header.size() <= loadFlags || header.substr(signature, 4) != "HdrS") {
    throw Failure(fmt::format("{} is no Linux kernel for a PC, or cannot be read", file.string()));
  }
  return {file, (header[loadFlags] & 1) != 0 ? "x86-64" : "i686"};
}

std::string checkForImage(project::Compilation& checked, ImagePart part) {
  const project::Configuration& configuration = checked.configuration;
  if (configuration.driver == project::CardDriver::Microbit) {
    checked.diagnostics.report(
        code::hardwareSetting, configuration.driverWhere,
        "a PC has no pins of a micro:bit; name a card, or use `stc build --target microbit`");
  }
  if (part == ImagePart::Release && configuration.image.sshKeys.empty()) {
    checked.diagnostics.report(
        code::settingValue, project::wholeFile(checked.project.settingsFile, checked.sources),
        "this update would lock you out of the PC; add `address` and `ssh_keys` under [image]");
  }
  if (configuration.mqtt && configuration.mqtt->tls && configuration.mqtt->caFile.text.empty()) {
    checked.diagnostics.report(
        code::hardwareSetting, configuration.mqtt->where,
        "an image trusts no certificate authority by itself; name the broker's in `ca_file`");
  }
  checkNetworkUsers(checked);
  return readPublicKeys(checked);
}

void refuseImageOutput(const fs::path& output) {
  if (std::error_code ignored; fs::exists(output, ignored) && !fs::is_regular_file(output, ignored)) {
    throw Failure(
        fmt::format("{} is no ordinary file, and stc writes only those; name a file, and copy that to the "
                    "disk with dd",
                    output.string()),
        Status::Usage);
  }
  project::refuseToReplaceSource(output);
}

void writeImage(const ImageContent& content, ImagePart part, const fs::path& output) {
  requireImageTools(part);
  const project::TemporaryFolder work;
  Progress progress;
  project::writeFile(work.path() / "settings", systemSettings(content.checked));
  project::writeFile(work.path() / "authorized_keys", content.authorizedKeys);
  project::writeFile(work.path() / "wiring.txt", wiring::wiringText(content.wiring));
  project::writeFile(work.path() / "plc", project::readWholeFile(content.executable));
  const std::vector<GatewayFile> gateway = gatewayFiles(content.checked, content.kernel.target);
  for (const GatewayFile& file : gateway) {
    project::writeFile(work.path() / "mqtt" / file.name, file.bytes, file.mode);
  }
  buildSystemProgram("supervise", content, work.path(), progress);
  buildSystemProgram("control", content, work.path(), progress);

  progress.set("assembling the image");
  fs::path made = runImageScript("release.sh", {work.path(), content.kernel.file, content.kernel.target});
  if (part == ImagePart::WholeDisk) {
    made = runImageScript("disk.sh", {work.path()});
  } else if (part == ImagePart::OnlineRelease) {
    made.replace_filename("online-update");
  }
  const bool isSecret = std::ranges::count(gateway, project::FileMode::Secret, &GatewayFile::mode) > 0;
  project::writeFile(fs::weakly_canonical(output), project::readWholeFile(made),
                     isSecret ? project::FileMode::Secret : project::FileMode::Data);
}

} // namespace stc::toolchain
