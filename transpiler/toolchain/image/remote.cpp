#include "toolchain/image/remote.hpp"

#include "text/failure.hpp"
#include "text/names.hpp"
#include "toolchain/installation.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstdlib>
#include <thread>

namespace stc::toolchain {

Words sshCommand(const std::string& host, const std::string& command) {
  const char* variable = std::getenv("STC_SSH");
  Words words = splitWords(variable == nullptr || trim(variable).empty() ? "ssh" : variable);
  if (!findProgram(words.front())) {
    throw Failure(
        fmt::format("reaching {} needs {}; on Debian: apt install openssh-client", host, words.front()));
  }
  append(words, {"-T", "-l", "root", "-o", "BatchMode=yes", "-o", "ConnectTimeout=30", "-o",
                 "ServerAliveInterval=10", "--", host, command});
  return words;
}

std::string changeRemote(const std::string& host, const std::filesystem::path& release) {
  // An older image would take the option for an ordinary update, and restart.
  const std::string command =
      "if [ -e /etc/system-sum ]; then stc-update --online; else "
      "echo 'its image has no online update; update it once without --online'; exit 1; fi";
  const ProcessResult sent = runWithInput(sshCommand(host, command), release);
  if (sent.status != 0) {
    throw Failure(fmt::format("{} has not taken the update: {}", host, trim(sent.output)));
  }
  return sent.output;
}

std::string updateRemote(const std::string& host, const std::filesystem::path& release) {
  using namespace std::chrono_literals;
  const ProcessResult sent = runWithInput(sshCommand(host, "stc-update"), release);
  // ssh's own status for a lost connection. The restart can cause that too.
  constexpr int connectionLost = 255;
  const bool isAccepted = sent.output.find("The update is written") != std::string::npos;
  if (sent.status != 0 && !(sent.status == connectionLost && isAccepted)) {
    throw Failure(fmt::format("{} has not taken the update: {}", host, trim(sent.output)));
  }
  fmt::print(stderr, "stc: {} is restarting to try the update\n", host);
  // Two boots, and the two minutes that a PLC has to come to scan.
  const auto deadline = std::chrono::steady_clock::now() + 10min;
  while (std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(2s);
    const ProcessResult status = runWithInput(sshCommand(host, "stc-status"), "/dev/null");
    const auto shows = [&](std::string_view line) { return status.output.find(line) != std::string::npos; };
    if (status.status == 0 && shows("\nupdate: taken\n")) {
      return status.output;
    }
    if (status.status == 0 && !shows("\nupdate: pending\n")) {
      throw Failure(
          fmt::format("the update did not come to scan, so {} has gone back to the old release:\n{}", host,
                      trim(status.output)));
    }
  }
  throw Failure(
      fmt::format("{} has not answered for ten minutes; its screen shows which release runs. If the update "
                  "changed its address or keys, run `stc-status` there by ssh",
                  host));
}

} // namespace stc::toolchain
