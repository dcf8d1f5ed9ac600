// Serves a program's log messages and file requests. In real time a thread does that beside the scans. A
// simulation does it at once, so that each run takes the same number of scans.
#include "runtime/os/error.hpp"
#include "runtime/os/worker.hpp"
#include "runtime/servers/host/file_service.hpp"
#include "runtime/servers/host/ticket_queue.hpp"
#include "runtime/servers/protocol_server.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace stc::rt {
namespace {

using LogLine = String<511>;
using FileQueue = TicketQueue<FileRequest, 64>;

constinit TicketQueue<LogLine, 256> logLines;
constinit std::atomic<uint32_t> lostLogLines = 0;
constinit FileQueue fileRequests;
constinit std::atomic<int> uncollectedFileRequests = 0;
constinit std::atomic<bool> programHasOpenFiles = false;
constinit bool hostHasThread = false;

void serveLog() {
  logLines.serveAll([](const LogLine& line) { log(withoutControls(textForHost(line.items), ' ')); });
  if (const uint32_t lost = lostLogLines.exchange(0); lost > 0) {
    warn(concat(lost,
                " messages of the program were lost, because they came faster than they could be logged"));
  }
}

/// Only a simulation makes do without a named folder.
hal::Descriptor openFolderForFiles() {
  if (settings.filesFolder == nullptr && hostHasThread) {
    warn("the program's file blocks fail, because they have no folder; set `folder` under [files] in "
         "stc.toml");
    return hal::Descriptor();
  }
  hal::Descriptor folder =
      settings.filesFolder == nullptr ? openScratchFolder() : openDataFolder(settings.filesFolder);
  if (!folder.isOpen()) {
    warn(concat("the program's file blocks fail, because ",
                settings.filesFolder == nullptr ? "a temporary folder" : settings.filesFolder,
                " cannot be opened: ", describeErrno(errno)));
  }
  return folder;
}

void serveFiles() {
  fileRequests.serveAll([](FileRequest& request) {
    static FileService service(openFolderForFiles());
    service.serve(request);
    programHasOpenFiles = service.hasOpenFiles();
  });
}

/// After a reset, the program knows none of its handles and tickets.
void forgetFiles() {
  if (uncollectedFileRequests.exchange(0) > 0 || programHasOpenFiles) {
    fileRequests.submit({.operation = FileOperation::CloseAll});
  }
}

/// A scan cannot wake a thread without a system call, so these look for work by themselves. A slow disk must
/// not hold up the log.
class HostServer final : public ProtocolServer {
public:
  HostServer() {
    hostHasThread = true;
    poll(logger_, serveLog);
    poll(filer_, serveFiles);
  }

  [[nodiscard]] const char* obstacleToChange() const override {
    return uncollectedFileRequests > 0 || programHasOpenFiles
               ? "the program has a file open, or a file block is busy; try again when it has closed its "
                 "files"
               : nullptr;
  }

private:
  static void poll(os::Worker& worker, void (*serve)()) {
    worker.start([&worker, serve] {
      while (worker.pause(2 * os::millisecond)) {
        serve();
      }
      serve();
    });
  }

  os::Worker logger_;
  os::Worker filer_;
};

std::unique_ptr<ProtocolServer> startHostServer(Controller& controller) {
  controller.onReset(forgetFiles);
  return std::make_unique<HostServer>();
}

} // namespace

const ServerKind hostServerKind{startHostServer};

void hostLog(Text line) {
  LogLine kept;
  assign(kept, line);
  if (!logLines.submit(kept)) {
    ++lostLogLines;
  }
  if (!hostHasThread) {
    serveLog();
  }
}

uint64_t submitFileRequest(const FileRequest& request) {
  const std::optional<uint32_t> ticket = fileRequests.submit(request);
  uncollectedFileRequests += ticket ? 1 : 0;
  if (!hostHasThread) {
    serveFiles();
  }
  // The high half keeps a ticket that has wrapped from being 0.
  return ticket ? *ticket + (uint64_t{1} << 32U) : 0;
}

bool collectFileRequest(uint64_t ticket, FileRequest& answer) {
  constexpr uint32_t timedOut = 0x745;
  const FileQueue::Answer found = fileRequests.collect(static_cast<uint32_t>(ticket), answer);
  if (found == FileQueue::Answer::Lost) {
    answer.error = timedOut;
  }
  uncollectedFileRequests -= found != FileQueue::Answer::NotYet ? 1 : 0;
  return found != FileQueue::Answer::NotYet;
}

} // namespace stc::rt
