// The Modbus TCP server. Each client has a thread, so a slow one holds up neither a scan nor another.
#include "hal/modbus/context.hpp"
#include "runtime/os/inheritance.hpp"
#include "runtime/servers/modbus/address_map.hpp"
#include "runtime/servers/protocol_server.hpp"
#include "runtime/shared/text.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <list>
#include <mutex>
#include <set>

namespace stc::rt {
namespace {

using hal::ModbusTable;
using Frame = std::array<uint8_t, MODBUS_TCP_MAX_ADU_LENGTH>;

/// Transaction, protocol and length; then the unit, and then the function.
constexpr std::size_t framePrefix = 6;
constexpr std::size_t functionAt = 7;

struct Function {
  uint8_t code;
  ModbusTable table;
  unsigned mostValues;
  bool writes;
};

constexpr std::array<Function, 8> functions{{
    {MODBUS_FC_READ_COILS, ModbusTable::Coil, MODBUS_MAX_READ_BITS, false},
    {MODBUS_FC_READ_DISCRETE_INPUTS, ModbusTable::DiscreteInput, MODBUS_MAX_READ_BITS, false},
    {MODBUS_FC_READ_HOLDING_REGISTERS, ModbusTable::HoldingRegister, MODBUS_MAX_READ_REGISTERS, false},
    {MODBUS_FC_READ_INPUT_REGISTERS, ModbusTable::InputRegister, MODBUS_MAX_READ_REGISTERS, false},
    {MODBUS_FC_WRITE_SINGLE_COIL, ModbusTable::Coil, 1, true},
    {MODBUS_FC_WRITE_SINGLE_REGISTER, ModbusTable::HoldingRegister, 1, true},
    {MODBUS_FC_WRITE_MULTIPLE_COILS, ModbusTable::Coil, MODBUS_MAX_WRITE_BITS, true},
    {MODBUS_FC_WRITE_MULTIPLE_REGISTERS, ModbusTable::HoldingRegister, MODBUS_MAX_WRITE_REGISTERS, true},
}};

unsigned wordAt(const Frame& frame, std::size_t position) {
  return frame[position] << 8 | frame[position + 1];
}

/// One value for each address of the request: those to write, or zeros. Empty when it is malformed.
std::vector<uint16_t> valuesIn(const Frame& frame, std::size_t size, const Function& function) {
  constexpr std::size_t shortSize = functionAt + 5;
  constexpr std::size_t dataAt = shortSize + 1;
  constexpr unsigned coilOn = 0xFF00;
  const unsigned number = wordAt(frame, functionAt + 3);
  const bool isBit = function.table == ModbusTable::Coil;
  if (function.mostValues == 1) {
    const bool valid = size == shortSize && (!isBit || number == 0 || number == coilOn);
    return std::vector<uint16_t>(valid ? 1 : 0, isBit && number == coilOn ? 1 : number);
  }
  const std::size_t dataSize = isBit ? (number + 7) / 8 : 2 * number;
  const bool fits =
      function.writes ? size == dataAt + dataSize && frame[shortSize] == dataSize : size == shortSize;
  std::vector<uint16_t> values(fits && number <= function.mostValues ? number : 0);
  for (std::size_t index = 0; function.writes && index < values.size(); ++index) {
    values[index] = isBit ? frame[dataAt + index / 8] >> index % 8 & 1 : wordAt(frame, dataAt + 2 * index);
  }
  return values;
}

bool mayWrite(ModbusTable table, unsigned address, const ModbusCell& cell) {
  if (cell.form == ModbusCell::Form::Named) {
    return cell.named->entry().writable;
  }
  const ModbusServerSettings& server = settings.modbusServer;
  return cell.form != ModbusCell::Form::Unused && !cell.isInput &&
         std::ranges::any_of(
             table == ModbusTable::Coil ? server.writableCoils : server.writableRegisters,
             [&](AddressRange range) { return range.first <= address && address <= range.last; });
}

unsigned exceptionFor(WriteRefused::Reason reason) {
  switch (reason) {
  case WriteRefused::Reason::NotWritable:
    return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
  case WriteRefused::Reason::BadValue:
    return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
  default:
    return MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE;
  }
}

/// Once for each variable, since clients ask again and again.
void warnOfLimit(const char* name) {
  static std::mutex mutex;
  static std::set<const char*> warned;
  const std::lock_guard lock(mutex);
  if (warned.insert(name).second) {
    warn(concat(quoted(name), " does not fit a Modbus register; clients read the nearest value that does"));
  }
}

/// Waits until a socket can be read. False at the deadline, or when `ending` is set.
bool awaitInput(int socket, int ending, int64_t deadline) {
  std::array<pollfd, 2> watched{{{socket, POLLIN, 0}, {ending, POLLIN, 0}}};
  const timespec left = os::toTimespec(std::max<int64_t>(deadline - os::monotonic(), 0));
  return ppoll(watched.data(), watched.size(), &left, nullptr) > 0 && watched[1].revents == 0;
}

class Session {
public:
  /// `unanswered` is a request that the old program has left to this one, or empty.
  Session(Controller& controller, const AddressMap& map, int socket, int ending, std::string unanswered)
      : controller_(&controller), map_(&map), socket_(socket), ending_(ending),
        unanswered_(std::move(unanswered)), context_(modbus_new_tcp(nullptr, 0)) {
    const int on = 1;
    const timeval patience{.tv_sec = 2};
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    modbus_set_socket(context_.get(), socket);
    worker_.start([this] {
      while (serveOne()) {
      }
      if (!isPaused_) {
        over_ = true;
        hangUp();
      }
    });
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { hangUp(); }

  [[nodiscard]] bool isOver() const { return over_; }

  /// Once the program has been replaced and `ending` is set: adds the connection to a parcel, if it is still
  /// open.
  void giveUp(os::Message& parcel) {
    worker_.stop();
    if (isPaused_) {
      parcel.fields.push_back(unanswered_);
      parcel.descriptors.emplace_back(std::exchange(socket_, -1));
      modbus_set_socket(context_.get(), -1);
    }
  }

private:
  void hangUp() const { shutdown(socket_, SHUT_RDWR); }

  bool receive(std::span<uint8_t> bytes, int64_t deadline) const {
    while (!bytes.empty()) {
      const ssize_t count =
          awaitInput(socket_, -1, deadline) ? recv(socket_, bytes.data(), bytes.size(), 0) : 0;
      if (count <= 0) {
        return false;
      }
      bytes = bytes.subspan(count);
    }
    return true;
  }

  /// modbus_receive ignores a frame's length field, and would take the rest of a request that it does
  /// not know for the next one. Returns the size, or 0 to end the session.
  std::size_t receiveFrame(Frame& frame) {
    if (!unanswered_.empty()) {
      std::ranges::copy(unanswered_, frame.begin());
      return std::exchange(unanswered_, {}).size();
    }
    const std::span<uint8_t> bytes(frame);
    if (!awaitInput(socket_, ending_, os::monotonic() + settings.modbusServer.idleTimeout)) {
      isPaused_ = controller_->isReplaced();
      return 0;
    }
    const int64_t deadline = os::monotonic() + std::min(settings.modbusServer.idleTimeout, 2 * os::second);
    if (!receive(bytes.first(framePrefix), deadline)) {
      return 0;
    }
    const std::size_t size = framePrefix + wordAt(frame, 4);
    const bool isModbus = wordAt(frame, 2) == 0 && size > functionAt && size <= frame.size();
    return isModbus && receive(bytes.subspan(framePrefix, size - framePrefix), deadline) ? size : 0;
  }

  bool serveOne() {
    Frame frame{};
    const std::size_t size = receiveFrame(frame);
    if (size == 0) {
      return false;
    }
    if (controller_->isReplaced()) {
      return leaveUnanswered(frame, size);
    }
    const auto* function = std::ranges::find(functions, frame[functionAt], &Function::code);
    if (function == functions.end()) {
      return refuse(frame, MODBUS_EXCEPTION_ILLEGAL_FUNCTION);
    }
    std::vector<uint16_t> values = valuesIn(frame, size, *function);
    if (values.empty()) {
      return refuse(frame, MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE);
    }
    const unsigned first = wordAt(frame, functionAt + 1);
    std::vector<ModbusCell> cells;
    for (unsigned address = first; address < first + values.size(); ++address) {
      const ModbusCell& cell = cells.emplace_back(map_->find(function->table, address));
      if (cell.form == ModbusCell::Form::Absent || address > UINT16_MAX ||
          (function->writes && !mayWrite(function->table, address, cell))) {
        return refuse(frame, MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS);
      }
    }
    const unsigned refusal = function->writes ? write(cells, values) : read(cells, values);
    if (refusal == 0) {
      return reply(frame, size, static_cast<int>(first), values);
    }
    return controller_->isReplaced() ? leaveUnanswered(frame, size) : refuse(frame, refusal);
  }

  bool leaveUnanswered(const Frame& frame, std::size_t size) {
    unanswered_.assign(frame.begin(), frame.begin() + static_cast<std::ptrdiff_t>(size));
    isPaused_ = true;
    return false;
  }

  /// Both return the Modbus exception that refuses the request, or 0.
  unsigned read(const std::vector<ModbusCell>& cells, std::vector<uint16_t>& values) const {
    std::vector<ModbusCell::Reading> readings(cells.size());
    bool halted = true;
    controller_->execute([&] {
      halted = controller_->outputsAreSafe();
      std::ranges::transform(cells, readings.begin(), &ModbusCell::read);
    });
    // The last values of a PLC that has stopped would pass for live ones.
    if (halted) {
      return MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE;
    }
    for (std::size_t index = 0; index < cells.size(); ++index) {
      values[index] = readings[index].value;
      if (readings[index].limited) {
        warnOfLimit(cells[index].name);
      }
    }
    return 0;
  }

  [[nodiscard]] unsigned write(const std::vector<ModbusCell>& cells,
                               const std::vector<uint16_t>& values) const {
    try {
      controller_->write(writesFor(cells, values), Writer::Peer);
      return 0;
    } catch (const WriteRefused& refusal) {
      return exceptionFor(refusal.reason);
    } catch (const Error&) {
      return MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE;
    }
  }

  bool reply(const Frame& frame, std::size_t size, int first, std::vector<uint16_t>& values) const {
    std::vector<uint8_t> bits(values.begin(), values.end());
    const int count = static_cast<int>(values.size());
    modbus_mapping_t window{count, first, count,       first,       count,         first,
                            count, first, bits.data(), bits.data(), values.data(), values.data()};
    return modbus_reply(context_.get(), frame.data(), static_cast<int>(size), &window) > 0;
  }

  [[nodiscard]] bool refuse(const Frame& frame, unsigned reason) const {
    return modbus_reply_exception(context_.get(), frame.data(), reason) > 0;
  }

  Controller* controller_;
  const AddressMap* map_;
  int socket_;
  int ending_;
  std::string unanswered_;
  /// It has ended between two requests, or before an answer, so the new program can go on with it.
  bool isPaused_ = false;
  /// Owns the socket.
  hal::ModbusContext context_;
  std::atomic<bool> over_ = false;
  os::Worker worker_;
};

hal::Descriptor listenForModbus(const ModbusServerSettings& server) {
  sockaddr_in four{.sin_family = AF_INET, .sin_port = htons(server.port)};
  sockaddr_in6 six{.sin6_family = AF_INET6, .sin6_port = htons(server.port)};
  const bool isFour = inet_pton(AF_INET, server.address, &four.sin_addr) == 1;
  const bool isSix = inet_pton(AF_INET6, server.address, &six.sin6_addr) == 1;
  const auto* address =
      isSix ? reinterpret_cast<const sockaddr*>(&six) : reinterpret_cast<const sockaddr*>(&four);

  hal::Descriptor listener(socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  const int on = 1;
  setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  if ((!isFour && !isSix) || bind(listener.get(), address, isSix ? sizeof six : sizeof four) != 0 ||
      listen(listener.get(), SOMAXCONN) != 0) {
    const int cause = errno;
    throw Error(concat("the Modbus server cannot listen on ", server.address, " port ", server.port, ": ",
                       describeErrno(cause), cause == EACCES ? "; ports below 1024 need root" : "",
                       "; see [modbus.server] in stc.toml"));
  }
  return listener;
}

class ModbusServer final : public ProtocolServer {
public:
  explicit ModbusServer(Controller& controller)
      : controller_(&controller),
        name_(concat("modbus server ", settings.modbusServer.address, ' ', settings.modbusServer.port)),
        listener_(os::openShared(name_, [] { return listenForModbus(settings.modbusServer); })),
        ending_(eventfd(0, EFD_CLOEXEC)) {
    worker_.start([this] {
      if (const std::optional<os::Message> parcel = os::awaitParcel(worker_, parcelName())) {
        for (std::size_t index = 0; index < parcel->descriptors.size(); ++index) {
          serve(fcntl(parcel->descriptors[index].get(), F_DUPFD_CLOEXEC, 0), parcel->fields.at(index + 1));
        }
        while (admit()) {
        }
      }
    });
  }
  ModbusServer(const ModbusServer&) = delete;
  ModbusServer& operator=(const ModbusServer&) = delete;

  ~ModbusServer() override {
    controller_->close();
    eventfd_write(ending_.get(), 1);
    worker_.stop();
    if (controller_->isReplaced()) {
      passSessionsOn();
    }
  }

private:
  [[nodiscard]] std::string parcelName() const { return name_ + " clients"; }

  void passSessionsOn() {
    os::Message parcel{{parcelName()}};
    for (Session& session : sessions_) {
      session.giveUp(parcel);
    }
    std::vector<int> sockets;
    std::ranges::transform(parcel.descriptors, std::back_inserter(sockets), &hal::Descriptor::get);
    os::sendParcel(parcel.fields, sockets);
  }

  bool admit() {
    const bool isCalled = awaitInput(listener_.get(), ending_.get(), os::monotonic() + 60 * os::second);
    const int socket = isCalled ? accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC) : -1;
    if (socket < 0) {
      return worker_.pause(10 * os::millisecond);
    }
    sessions_.remove_if([](const Session& session) { return session.isOver(); });
    if (sessions_.size() >= settings.modbusServer.clients) {
      close(socket);
      return true;
    }
    serve(socket, "");
    return true;
  }

  void serve(int socket, const std::string& unanswered) {
    try {
      sessions_.emplace_back(*controller_, map_, socket, ending_.get(), unanswered);
    } catch (const std::system_error& problem) {
      warn(concat("cannot serve a Modbus client: ", problem.what()));
    }
  }

  Controller* controller_;
  AddressMap map_;
  std::string name_;
  hal::Descriptor listener_;
  hal::Descriptor ending_;
  std::list<Session> sessions_;
  os::Worker worker_;
};

std::unique_ptr<ProtocolServer> startModbusServer(Controller& controller) {
  return std::make_unique<ModbusServer>(controller);
}

} // namespace

const ServerKind modbusServerKind{startModbusServer};

} // namespace stc::rt
