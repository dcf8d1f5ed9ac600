#include "runtime/os/channel.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/clock.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

namespace stc::os {
namespace {

/// The text follows it, and then one byte with each descriptor.
struct MessageHeader {
  uint32_t textSize;
  uint32_t descriptorCount;
};

struct DescriptorPacket {
  char byte = 0;
  iovec part{&byte, 1};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control{};
  msghdr header{
      .msg_iov = &part, .msg_iovlen = 1, .msg_control = control.data(), .msg_controllen = control.size()};
};

bool sendBytes(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

bool receiveBytes(int socket, void* bytes, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = recv(socket, static_cast<char*>(bytes) + done, size - done, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      return false;
    }
    done += std::max<ssize_t>(count, 0);
  }
  return true;
}

bool sendDescriptor(int socket, int descriptor) {
  DescriptorPacket packet;
  cmsghdr* rights = CMSG_FIRSTHDR(&packet.header);
  rights->cmsg_len = CMSG_LEN(sizeof descriptor);
  rights->cmsg_level = SOL_SOCKET;
  rights->cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
  return TEMP_FAILURE_RETRY(sendmsg(socket, &packet.header, MSG_NOSIGNAL)) == 1;
}

hal::Descriptor receiveDescriptor(int socket) {
  DescriptorPacket packet;
  int descriptor = -1;
  if (TEMP_FAILURE_RETRY(recvmsg(socket, &packet.header, MSG_CMSG_CLOEXEC)) == 1) {
    if (const cmsghdr* rights = CMSG_FIRSTHDR(&packet.header)) {
      std::memcpy(&descriptor, CMSG_DATA(rights), sizeof descriptor);
    }
  }
  return hal::Descriptor(descriptor);
}

} // namespace

hal::Descriptor Channel::connect() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw rt::Error("cannot create a pair of sockets: " + rt::describeErrno(errno));
  }
  const timeval patience{.tv_sec = 10};
  for (const int end : ends) {
    setsockopt(end, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  }
  socket_ = hal::Descriptor(ends[0]);
  return hal::Descriptor(ends[1]);
}

bool Channel::send(const protocol::Fields& fields, const std::vector<int>& descriptors) const {
  std::string bytes = protocol::encode(fields);
  bytes.pop_back();
  const MessageHeader header{static_cast<uint32_t>(bytes.size()), static_cast<uint32_t>(descriptors.size())};
  bytes.insert(0, reinterpret_cast<const char*>(&header), sizeof header);
  return sendBytes(socket_.get(), bytes) &&
         std::ranges::all_of(descriptors, [&](int number) { return sendDescriptor(socket_.get(), number); });
}

bool Channel::await(int64_t deadline) const {
  pollfd readable{.fd = socket_.get(), .events = POLLIN};
  const timespec left = toTimespec(std::max<int64_t>(deadline - monotonic(), 0));
  return ppoll(&readable, 1, &left, nullptr) > 0;
}

std::optional<Message> Channel::receive() const {
  MessageHeader header{};
  if (!receiveBytes(socket_.get(), &header, sizeof header)) {
    return std::nullopt;
  }
  std::string text(header.textSize, '\0');
  if (!receiveBytes(socket_.get(), text.data(), text.size())) {
    return std::nullopt;
  }
  Message message{protocol::decode(text)};
  while (message.descriptors.size() < header.descriptorCount) {
    if (!message.descriptors.emplace_back(receiveDescriptor(socket_.get())).isOpen()) {
      return std::nullopt;
    }
  }
  return message;
}

} // namespace stc::os
