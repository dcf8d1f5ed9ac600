#include "cli/monitor_arguments.hpp"

#include "cli/large_stack.hpp"
#include "monitor/description.hpp"
#include "project/files.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

namespace stc::cli {
namespace {

/// The value of the last `--socket`, or nothing.
std::string socketAmong(const toolchain::Words& words) {
  constexpr std::string_view joined = "--socket=";
  std::string socket;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (words[index].starts_with(joined)) {
      socket = words[index].substr(joined.size());
    } else if (words[index] == "--socket" && index + 1 < words.size()) {
      socket = words[index + 1];
    }
  }
  return socket;
}

/// Empty unless the project's sources now have that hash.
std::string describeIfRunning(const ProjectArguments& project, bool readOnly, const std::string& sourceHash) {
  std::string description;
  runOnLargeStack([&] {
    try {
      project::Compilation compilation;
      compilation.forEditor = true;
      if (compilation.open(project.path, project.overrides) && compilation.parse() &&
          compilation.sourceHash() == sourceHash) {
        description = monitor::describeProject(compilation, readOnly);
      }
    } catch (const std::exception& problem) {
      fmt::print(stderr, "stc: warning: the monitor cannot read the changed sources: {}\n", problem.what());
    }
  });
  return description;
}

void serveUntilParentEnds(monitor::WebServer& server, pid_t parent) {
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
    sigaddset(&endings, signal);
  }
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() == parent) {
    std::thread([&server] { server.serve(); }).detach();
    int signal = 0;
    sigwait(&endings, &signal);
  }
}

} // namespace

std::vector<Option> MonitorArguments::options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"--port", "N", "The monitor page's TCP port; by default any free one", &port},
              {"--listen", "ADDRESS", "Serve the page on this address instead of on loopback", &listen},
              {"--read-only", "", "Let the page change nothing", &readOnly}});
  return own;
}

void MonitorArguments::refuseUnless(bool withMonitor) const {
  if (!withMonitor && (!listen.empty() || port || readOnly)) {
    throw Failure("--port, --listen and --read-only need --monitor", Status::Usage);
  }
}

std::unique_ptr<monitor::WebServer> MonitorArguments::open(const ProjectArguments& project,
                                                           const std::filesystem::path& socket) const {
  constexpr std::int64_t highestPort = 65535;
  if (port && (*port < 0 || *port > highestPort)) {
    throw Failure(fmt::format("--port is from 0 to {}", highestPort), Status::Usage);
  }
  project::Compilation compilation;
  compilation.forEditor = true;
  if (!compilation.open(project.path, project.overrides) || !compilation.parse()) {
    printDiagnostics(compilation.diagnostics);
    throw Failure("the monitor needs sources that it can read");
  }
  const monitor::ServerOptions settings{.socket = socket,
                                        .listen = listen.empty() ? "127.0.0.1" : listen,
                                        .port = static_cast<int>(port.value_or(0)),
                                        .readOnly = readOnly,
                                        .describeAgain =
                                            std::bind_front(describeIfRunning, project, readOnly)};
  auto server =
      std::make_unique<monitor::WebServer>(settings, monitor::describeProject(compilation, readOnly));
  if (!server->isLoopback()) {
    fmt::print(stderr,
               "stc: warning: the page and its token cross the network unencrypted; on a network that "
               "you do not trust, use an SSH tunnel instead of --listen\n");
  }
  fmt::print(stderr, "Open the monitor page; Ctrl-C ends it:\n");
  fmt::print("{}\n", server->address());
  std::fflush(stdout);
  return server;
}

void MonitorArguments::runWith(const ProjectArguments& project, toolchain::Words plc) const {
  // A socket's path must be short, which the build folder's need not be.
  std::unique_ptr<project::TemporaryFolder> folder;
  std::string socket = socketAmong(plc);
  if (socket.empty()) {
    folder = std::make_unique<project::TemporaryFolder>();
    socket = folder->path() / "plc.sock";
    plc.insert(plc.end(), {"--socket", socket});
  }
  if (std::ranges::count(plc, "--hold-on-fault") == 0) {
    plc.emplace_back("--hold-on-fault");
  }
  const std::unique_ptr<monitor::WebServer> server = open(project, socket);

  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    throw Failure("cannot start a process for the monitor");
  }
  if (child == 0) {
    serveUntilParentEnds(*server, parent);
    folder.reset();
    std::_Exit(0);
  }
  toolchain::execProgram(plc);
}

} // namespace stc::cli
