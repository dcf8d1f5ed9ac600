// What the gateway knows of its PLC, and the changes to that. `time` is UTC and `clock` is monotonic, both in
// nanoseconds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stc::gateway {

/// The state of a PLC that cannot be reached. The others are those of its `status`.
inline constexpr std::string_view offline = "offline";

/// One single value of the PLC, which is published or writable.
struct Tag {
  /// `Text` is also an enumeration or a date.
  enum class Kind { Bool, Signed, Unsigned, Real, Duration, Text };

  std::string name;
  Kind kind = Kind::Text;
  unsigned bits = 0;
  bool isEnumeration = false;
  bool published = false;
  bool writable = false;

  /// As the control socket spells it; nothing until it has been read.
  std::optional<std::string> value;
  /// Of the last change.
  int64_t time = 0;
};

struct Alarm {
  std::string name;
  bool active = false;
  bool acknowledged = true;
  int64_t severity = 0;
  std::string text;
  /// The last one: `raised`, `cleared`, `acknowledged`, or empty.
  std::string event;
  int64_t time = 0;
};

struct Change {
  /// Tags last as long as the gateway, also when an online change removes their variables.
  const Tag* tag;
  std::string value;
};

/// What one scan has changed, or one event of an alarm.
struct Record {
  int64_t time = 0;
  int64_t clock = 0;
  std::string state;
  std::vector<Change> changes;
  std::optional<Alarm> alarm;
  /// It has waited, and the broker already has newer values.
  bool historical = false;

  [[nodiscard]] std::size_t weight() const { return alarm ? 1 : changes.size(); }
};

struct PlcImage {
  std::string state{offline};
  /// The values are known up to this.
  int64_t clock = 0;
  /// How often the connection has been made again. Nobody knows what changed and changed back meanwhile.
  uint64_t gaps = 0;
  std::vector<const Tag*> tags;
  std::vector<Alarm> alarms;
};

/// Is told what the PLC does. The image is already up to date at each call.
class PlcListener {
public:
  PlcListener() = default;
  PlcListener(const PlcListener&) = delete;
  PlcListener& operator=(const PlcListener&) = delete;
  virtual ~PlcListener() = default;

  virtual void onRecord(Record record) = 0;
  /// The PLC has come or gone, or has another program.
  virtual void onNewImage() = 0;
  /// That many scans or events have been missed.
  virtual void onLoss(uint64_t count) = 0;
};

} // namespace stc::gateway
