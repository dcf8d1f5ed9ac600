// stc-gateway. `stc gateway`, a bundle's service and an image all start this.
#include "runtime/gateway/gateway.hpp"

#include <sys/signalfd.h>

#include <csignal>

namespace {

constexpr const char* usage =
    "Usage: stc-gateway SETTINGS --socket PATH\n\n"
    "Connects a PLC to an MQTT broker. stc writes SETTINGS from [mqtt] in stc.toml.\n";

/// A descriptor that can be read once the process has been asked to end.
stc::hal::Descriptor catchEndings() {
  sigset_t endings;
  sigemptyset(&endings);
  sigaddset(&endings, SIGINT);
  sigaddset(&endings, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  return stc::hal::Descriptor(signalfd(-1, &endings, SFD_CLOEXEC));
}

} // namespace

int main(int count, char** given) {
  const std::vector<std::string> words(given + 1, given + count);
  if (words.size() != 3 || words[1] != "--socket") {
    const bool wantsHelp = words.size() == 1 && words[0] == "--help";
    std::fputs(usage, wantsHelp ? stdout : stderr);
    return wantsHelp ? 0 : 2;
  }
  try {
    const stc::hal::Descriptor endings = catchEndings();
    stc::gateway::Gateway(stc::gateway::readSettings(words[0]), words[2]).run(endings.get());
    return 0;
  } catch (const std::exception& problem) {
    stc::gateway::log(stc::rt::concat("error: ", problem.what()));
    return 1;
  }
}
