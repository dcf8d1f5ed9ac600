#include "toolchain/bundle.hpp"

#include "project/files.hpp"
#include "text/failure.hpp"
#include "text/join.hpp"
#include "text/names.hpp"
#include "toolchain/gateway.hpp"
#include "toolchain/installation.hpp"
#include "wiring/wiring_table.hpp"

#include <algorithm>

namespace stc::toolchain {
namespace {

constexpr std::string_view checksumFile = "SHA256SUMS";

void fillIn(std::string& text, std::string_view blank, std::string_view value) {
  for (std::size_t at = text.find(blank); at != std::string::npos; at = text.find(blank, at + value.size())) {
    text.replace(at, blank.size(), value);
  }
}

/// The folder of a file that lies outside the service's own, as one more word for ReadWritePaths.
std::string writableFolderWord(const std::string& file, std::string_view table, const std::string& name) {
  const std::filesystem::path own = "/var/lib/stc-" + name;
  const std::filesystem::path folder = (own / file).lexically_normal().parent_path();
  if (file.empty() || folder == own) {
    return "";
  }
  if (std::ranges::any_of(folder.string(), [](unsigned char character) { return character < ' '; })) {
    throw Failure(
        fmt::format("a folder has a control character in its name; correct `file` under [{}]", table));
  }
  return " \"-" + withReplacements(folder.string(), {{'%', "%%"}, {'"', "\\\""}, {'\\', "\\\\"}}) + '"';
}

std::string unitFile(const project::Compilation& checked, const std::string& name) {
  std::string unit = project::readWholeFile(runtimeFolder() / "deploy/plc.service");
  const bool needsStore = checked.checked.hasRetain && checked.configuration.retainFile.empty();
  fillIn(unit, "@RETAIN@", needsStore ? " --retain /var/lib/stc-@NAME@/retain" : "");
  fillIn(unit, "@AFTER_CRASH@",
         checked.configuration.restartAfterCrash.value_or(false) ? "restart" : "start");
  fillIn(unit, "@NAME@", name);
  fillIn(unit, "@RETAIN_FOLDER@",
         writableFolderWord(checked.configuration.retainFile, "retain", name) +
             writableFolderWord(checked.configuration.recordFile, "record", name));
  return unit;
}

/// True for an empty folder, and for one that holds only what its list of checksums names.
bool holdsOnlyBundle(const std::filesystem::path& folder) {
  const std::string listed = project::readFile(folder / checksumFile).value_or("");
  std::error_code problem;
  const std::vector<std::filesystem::path> files = project::listFolder(folder, problem);
  return !problem && std::ranges::all_of(files, [&](const std::filesystem::path& file) {
    const std::string name = file.filename();
    return listed.find("  install.sh\n") != std::string::npos &&
           (name == checksumFile || listed.find("  " + name + '\n') != std::string::npos);
  });
}

} // namespace

std::string serviceName(std::string_view project) {
  constexpr std::size_t longest = 60;
  std::string name;
  for (const char letter : project.substr(0, longest)) {
    if (isNameCharacter(letter)) {
      name += letter;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  name.erase(name.find_last_not_of('-') + 1);
  if (name.empty() || name == checksumFile) {
    throw Failure(fmt::format(
        "`{}` gives no name for a service; set `name` in stc.toml, with letters from a to z", project));
  }
  return name;
}

void writeBundle(const std::filesystem::path& folder, const project::Compilation& checked,
                 const wiring::Wiring& wiring, const std::filesystem::path& executable,
                 const std::string& processor) {
  const std::string name = serviceName(checked.project.name);
  std::error_code problem;
  if (std::filesystem::exists(folder, problem) && !holdsOnlyBundle(folder)) {
    throw Failure(
        fmt::format("{} exists and holds more than a bundle; choose another place with -o", folder.string()));
  }
  std::filesystem::path target = std::filesystem::weakly_canonical(std::filesystem::absolute(folder));
  if (!target.has_filename()) {
    target = target.parent_path();
  }
  project::createFolder(target.parent_path());
  const project::TemporaryFolder work(target.parent_path());
  const std::filesystem::path fresh = work.path() / "bundle";

  Words summing{"sha256sum"};
  const auto add = [&](const std::string& file, std::string_view bytes, project::FileMode mode) {
    project::writeFile(fresh / file, bytes, mode);
    summing.push_back(file);
  };
  add(name, project::readWholeFile(executable), project::FileMode::Executable);
  add("stc-" + name + ".service", unitFile(checked, name), project::FileMode::Data);
  add("wiring.txt", wiring::wiringText(wiring), project::FileMode::Data);
  add("wiring.csv", wiring::wiringCsv(wiring), project::FileMode::Data);
  for (const char* script : {"install.sh", "reboot-guard.sh"}) {
    add(script, project::readWholeFile(runtimeFolder() / "deploy" / script), project::FileMode::Executable);
  }
  for (const GatewayFile& file : gatewayFiles(checked, processor)) {
    add(file.name, file.bytes, file.mode);
  }
  if (checked.configuration.mqtt) {
    std::string unit = project::readWholeFile(runtimeFolder() / "deploy/mqtt.service");
    fillIn(unit, "@NAME@", name);
    add("mqtt.service", unit, project::FileMode::Data);
  }
  const ProcessResult sums = runCaptured(summing, fresh);
  if (sums.status != 0) {
    throw Failure("sha256sum failed: " + sums.output);
  }
  project::writeFile(fresh / checksumFile, sums.output);

  std::filesystem::rename(target, work.path() / "earlier", problem);
  std::filesystem::rename(fresh, target, problem);
  if (problem) {
    throw Failure(fmt::format("cannot create {}: {}", folder.string(), problem.message()));
  }
}

} // namespace stc::toolchain
