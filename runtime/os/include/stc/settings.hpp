// What stc.toml decides about one PLC. A feature that these do not point to is not linked.
#pragma once

#include "stc/analog.hpp"
#include "stc/description.hpp"
#include "stc/hal/wiring.hpp"

namespace stc::rt {

struct RetainFeature;
struct ServerKind;
extern const RetainFeature retainFeature;
extern const ServerKind modbusServerKind;
extern const ServerKind hostServerKind;
extern const ServerKind alarmServerKind;
extern const hal::DriverKind peerDriver;

/// Writes the shortest text that reads back as the same REAL or LREAL, and gives its end.
char* writeShortestReal(char* first, char* last, double number, bool isLong);

/// A bit of an output that is set, not clear, when outputs are made safe.
struct SafeBit {
  uint32_t offset;
  uint8_t bit;
};

/// An input that has the value of another PLC's variable.
struct PeerInput {
  const char* name;
  const char* variable;
  /// While that PLC is away it either keeps its last value or takes the bits of `away`.
  bool holds;
  uint64_t away;
};

/// Another PLC, whose values come through the MQTT gateway.
struct PeerDevice {
  const char* name;
  /// Nanoseconds.
  int64_t maxAge;
  /// The BOOL input that is true while its values are fresh; may be null.
  const char* health;
  Table<PeerInput> inputs;
};

struct HardwareSettings {
  /// The cards' driver, which runs unless `--hal` names another; null for none.
  const hal::DriverKind* driver = nullptr;
  Table<const char*> bases;
  uint32_t chips = 1;
  uint32_t stride = 1;
  Table<hal::Line> lines;
  /// Why no card can be used; null when `lines` has the whole project.
  const char* unwired = nullptr;
  bool locked = true;
  Table<SafeBit> safeBits;
  Table<Analog> analogs;
  /// The drivers of `devices` and `peers`. They run beside that of the cards.
  Table<const hal::DriverKind*> remoteDrivers;
  Table<hal::RemoteDevice> devices;
  Table<PeerDevice> peers;
};

struct TaskSettings {
  /// Nanoseconds, for tasks that have no WATCHDOG; 0 for the default.
  int64_t watchdog = 0;
  /// Under SCHED_FIFO; 0 asks for no real-time scheduling.
  int32_t priority = 80;
  /// Negative for any.
  int32_t cpu = -1;
  const char* watchdogDevice = nullptr;
  /// How long the hardware watchdog waits before it restarts the computer.
  int32_t watchdogDeviceSeconds = 10;
};

struct RetainSettings {
  const RetainFeature* feature = nullptr;
  const char* file = nullptr;
  /// Nanoseconds between saves, at least.
  int64_t interval = 1'000'000'000;
};

struct RecordingSettings {
  /// Null when only `--record` starts the flight recorder.
  const char* file = nullptr;
  /// In bytes; 0 for the default.
  uint64_t size = 0;
  /// As a recording's header names it.
  const char* build = "plc";
};

struct AddressRange {
  uint16_t first;
  uint16_t last;
};

/// A single value of [modbus.server.map].
struct ServedValue {
  enum class Encoding : uint8_t {
    /// The variable's own bits.
    Bytes,
    /// Its value times `scale`, rounded and limited to what the registers hold.
    Signed,
    Unsigned,
  };

  const char* name;
  hal::ModbusTable table;
  uint16_t address;
  /// How many addresses it takes.
  uint8_t count;
  Encoding encoding;
  double scale;
  bool writable;
};

struct ModbusServerSettings {
  const char* address = "127.0.0.1";
  uint16_t port = 502;
  uint32_t clients = 4;
  /// Nanoseconds.
  int64_t idleTimeout = 60'000'000'000;
  Table<AddressRange> writableCoils;
  Table<AddressRange> writableRegisters;
  /// Ordered by table and address.
  Table<ServedValue> map;
  bool lowWordFirst = false;
  /// Located variables and network addresses are not served.
  bool onlyMap = false;
};

struct Settings {
  const char* project = "";
  const char* sourceHash = "";
  /// Of the stc that built the PLC.
  const char* version = "";
  /// Otherwise the program's code page is only the default.
  bool namesCodePage = false;
  /// The rule of the local time, as TZ takes it; null for that of the machine.
  const char* timeZone = nullptr;
  /// `stc run --plant` has built it, so its plant models write the inputs.
  bool playsPlant = false;
  /// Its tables take 130 KB, so a program without reals has none.
  decltype(&writeShortestReal) writeReal = nullptr;
  HardwareSettings hardware;
  TaskSettings tasks;
  RetainSettings retain;
  RecordingSettings recording;
  /// Where the program's file blocks work; null when stc.toml names no folder.
  const char* filesFolder = nullptr;
  /// The servers that start with the PLC, and then the settings of each.
  Table<const ServerKind*> servers;
  ModbusServerSettings modbusServer;
};

/// Defined by generated code.
extern const Settings settings;

} // namespace stc::rt
