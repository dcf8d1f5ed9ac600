#include "runtime/gateway/plc_connection.hpp"

#include "runtime/gateway/log.hpp"

#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <cassert>

namespace stc::gateway {

std::optional<std::string> PlcConnection::open(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) {
    throw Failure(concat("a socket's path can have at most ", sizeof address.sun_path - 1,
                         " bytes; use a shorter one"));
  }
  path.copy(address.sun_path, path.size());
  hal::Descriptor fresh(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (connect(fresh.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    const int cause = errno;
    return concat(hal::describeErrno(cause), cause == EACCES ? "; run the gateway as the PLC's user"
                                                             : "; start the PLC with --socket and this path");
  }
  socket_ = std::move(fresh);
  return std::nullopt;
}

void PlcConnection::close() {
  *this = PlcConnection();
}

void PlcConnection::request(const Fields& fields, ReplyHandler handler) {
  assert(isOpen());
  output_ += protocol::encode(fields);
  handlers_.push_back(std::move(handler));
  transmit();
}

pollfd PlcConnection::watched() const {
  return {socket_.get(), static_cast<short>(output_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
}

void PlcConnection::transmit() {
  if (!output_.empty()) {
    // A broken connection shows when it is read.
    const ssize_t count = send(socket_.get(), output_.data(), output_.size(), MSG_NOSIGNAL);
    output_.erase(0, std::max<ssize_t>(count, 0));
  }
}

bool PlcConnection::serve(const std::function<void(Fields&)>& onEvent) {
  transmit();
  std::array<char, 65536> buffer;
  const ssize_t count = recv(socket_.get(), buffer.data(), buffer.size(), 0);
  if (count <= 0) {
    return count < 0 && (errno == EAGAIN || errno == EINTR);
  }
  input_.append(buffer.data(), count);
  std::size_t start = 0;
  for (std::size_t end = input_.find('\n'); end != std::string::npos; end = input_.find('\n', start)) {
    Fields fields = protocol::decode(std::string_view(input_).substr(start, end - start));
    start = end + 1;
    if (!handlers_.empty()) {
      takeReplyLine(std::move(fields));
    } else if (onEvent) {
      onEvent(fields);
    }
  }
  input_.erase(0, start);
  return true;
}

void PlcConnection::takeReplyLine(Fields fields) {
  if (fields.front() == "=") {
    fields.erase(fields.begin());
    reply_.rows.push_back(std::move(fields));
    return;
  }
  if (fields.front() != "ok") {
    reply_.error = fields.back();
  }
  const ReplyHandler handler = std::move(handlers_.front());
  handlers_.pop_front();
  handler(std::exchange(reply_, {}));
}

} // namespace stc::gateway
