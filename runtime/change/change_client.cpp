#include "runtime/change/change_client.hpp"

#include "runtime/change/meeting.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/clock.hpp"
#include "runtime/shared/text.hpp"
#include "stc/protocol.hpp"
#include "stc/settings.hpp"

#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <climits>
#include <cstdlib>

namespace stc::rt {
namespace {

struct ControlReply {
  std::vector<protocol::Fields> rows;
  /// False when the PLC has hung up or fallen silent before the end.
  bool isWhole = false;
  std::string error;

  /// The second field of the row with that key; empty when there is none.
  [[nodiscard]] std::string valueOf(std::string_view key) const {
    const auto found = std::ranges::find_if(rows, [&](const protocol::Fields& row) { return row[0] == key; });
    return found == rows.end() ? "" : (*found)[1];
  }
};

/// One request, on a connection of its own.
ControlReply askPlc(const std::string& path, const protocol::Fields& request, int patienceInSeconds) {
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const hal::Descriptor connection(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const timeval patience{.tv_sec = patienceInSeconds};
  setsockopt(connection.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  const std::string line = protocol::encode(request);
  ControlReply reply;
  if (connect(connection.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      send(connection.get(), line.data(), line.size(), MSG_NOSIGNAL) < 0) {
    reply.error = describeErrno(errno);
    return reply;
  }
  std::string received;
  std::array<char, 65536> buffer{};
  for (ssize_t count = 0;
       !reply.isWhole && (count = recv(connection.get(), buffer.data(), buffer.size(), 0)) > 0;) {
    received.append(buffer.data(), count);
    std::size_t start = 0;
    for (std::size_t end = 0; (end = received.find('\n', start)) != std::string::npos; start = end + 1) {
      protocol::Fields row = protocol::decode(std::string_view(received).substr(start, end - start));
      if (row[0] == "=") {
        row.erase(row.begin());
        row.resize(std::max<std::size_t>(row.size(), 3));
        reply.rows.push_back(std::move(row));
      } else {
        reply.isWhole = true;
        reply.error = row[0] == "ok" ? "" : row.back();
      }
    }
    received.erase(0, start);
  }
  return reply;
}

std::string ownPath() {
  std::array<char, PATH_MAX> path{};
  if (realpath("/proc/self/exe", path.data()) == nullptr) {
    throw Error("cannot find this executable's own file: " + describeErrno(errno));
  }
  return path.data();
}

/// A change itself lists only what is not simply kept.
std::string describeChange(const ControlReply& reply, bool isDryRun) {
  constexpr std::size_t wordWidth = 11;
  std::string text;
  std::string totals;
  for (const std::string_view word : {"kept", "new", "dropped", "converted", "moved", "safe", "unwritten"}) {
    std::size_t count = 0;
    for (const protocol::Fields& row : reply.rows) {
      count += row[0] == word ? 1 : 0;
      if (row[0] == word && (isDryRun || word != "kept")) {
        text += concat(word, std::string(wordWidth - word.size(), ' '), row[1], row[2].empty() ? "" : ": ",
                       row[2], '\n');
      }
    }
    if (word != "moved" && word != "safe" && word != "unwritten") {
      totals += concat(totals.empty() ? "" : ", ", count, ' ', word);
    }
  }
  return reply.rows.empty() ? "" : text + totals + '\n';
}

/// The connection has broken, so the old process has died. The new one may have taken over all the same.
Exit findOutcome(const std::string& socket, const std::string& oldProcess) {
  const ControlReply status = askPlc(socket, {"status"}, 10);
  if (status.valueOf("process") == oldProcess) {
    throw Error("the PLC has not answered the change, and still runs the old program", Exit::BadInput,
                socket);
  }
  if (status.valueOf("sources") != settings.sourceHash || status.valueOf("state") != "running") {
    throw Error("the PLC has ended during the change; see its log", Exit::Fault, socket);
  }
  warn("the old process has died during the change, and the new program runs");
  return Exit::Fine;
}

} // namespace

Exit requestChange(const std::string& socket, bool isDryRun) {
  const ControlReply status = askPlc(socket, {"status"}, 10);
  if (status.valueOf("protocol").empty()) {
    throw Error(
        concat("cannot reach a PLC here: ", status.error.empty() ? "it does not answer" : status.error,
               "; give the path of its --socket, as the user who runs it"),
        Exit::BadInput, socket);
  }
  if (const std::string name = status.valueOf("project"); name != settings.project) {
    throw Error(concat("this PLC runs the project ", quoted(name), ", not ", quoted(settings.project),
                       "; check the socket, or give the project the same name"),
                Exit::BadInput, socket);
  }
  protocol::Fields request{"change", ownPath()};
  request.resize(isDryRun ? 3 : 2, "dry-run");
  const ControlReply reply = askPlc(socket, request, 120);
  if (!reply.isWhole) {
    return findOutcome(socket, status.valueOf("process"));
  }
  if (reply.error.starts_with("usage: `change` is no verb")) {
    throw Error(
        "this PLC was built by a release of stc that has no online change; stop it once, and start the new "
        "program",
        Exit::BadInput, socket);
  }
  if (reply.error == shuttingDown) {
    throw Error("the PLC was told to end during the change", Exit::Fault, socket);
  }
  if (isDryRun || reply.error.empty()) {
    writeAll(STDOUT_FILENO, describeChange(reply, isDryRun));
  }
  if (!reply.error.empty()) {
    for (const std::string_view reason : split(reply.error, '\n')) {
      print(Error(std::string(reason)));
    }
    log("nothing is changed");
    return Exit::BadInput;
  }
  const int64_t pause = parseNumber<int64_t>(reply.valueOf("switch")).value_or(0) / os::microsecond;
  log(isDryRun ? "the change can be made; nothing is changed yet"
               : concat("the new program runs as process ", reply.valueOf("process"), "; the switch took ",
                        pause, " us"));
  return Exit::Fine;
}

} // namespace stc::rt
