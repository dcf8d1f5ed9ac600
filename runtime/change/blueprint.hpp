// What the old program tells the new one about itself: how its state is laid out, and what it drives.
#pragma once

#include "runtime/io/io.hpp"

#include <memory>

namespace stc::rt {

/// An input or output that another device has.
struct RemoteVariable {
  const char* name;
  const char* device;
  /// Equal for the same value there: the link, unit, table and address, and of an input its coding too.
  const char* place;
};

class Blueprint {
public:
  /// Of this program.
  explicit Blueprint(const IoChoice& choice);
  /// Of the one that has encoded these fields. Throws an Error when they are malformed.
  explicit Blueprint(protocol::Fields fields);
  Blueprint(const Blueprint&) = delete;
  Blueprint& operator=(const Blueprint&) = delete;
  ~Blueprint() = default;

  [[nodiscard]] protocol::Fields encode();

  /// Only its tables of names, its outputs and its regions cross to another process.
  Program layout{};
  /// Empty unless cards are driven.
  Table<hal::Line> lines;
  /// Every output pin, retired ones too. `inverted` says that it is high when it is safe.
  Table<hal::Line> safeLevels;
  Table<RemoteVariable> remoteOutputs;
  /// With each device's health, under the device's name.
  Table<RemoteVariable> remoteInputs;
  /// Those that come from other PLCs.
  Table<RemoteVariable> peerInputs;
  /// Those of the layout's outputs that a task writes.
  Table<Point> writtenOutputs;
  /// Settings that must stay as they are, in words.
  const char* cards = "";
  const char* watchdogDevice = "";
  bool playsPlant = false;
  /// Equal for equal code pages.
  uint64_t codePage = 0;

private:
  void describeDevices();
  /// Each of these appends to `fields_` or reads from it, so that both directions have one list.
  void exchangeAll();
  void exchange(const char*& text);
  void exchangeNumber(int64_t& number);
  void exchange(Region& region);
  void exchange(Type& type);
  void exchange(Member& member);
  void exchange(Enumerator& enumerator);
  void exchange(Point& point);
  void exchange(hal::Line& line);
  void exchange(RemoteVariable& variable);
  template <class Item>
  void exchange(Table<Item>& table);
  template <class Number>
  void exchange(Number& number);
  template <class... Parts>
  void exchangeEach(Parts&... parts);

  template <class Item>
  Table<Item> keep(std::vector<Item> items);
  const char* keep(std::string text);

  protocol::Fields fields_;
  /// The next field to read; nothing while they are written.
  std::optional<std::size_t> next_;
  std::vector<std::shared_ptr<void>> storage_;
};

/// The outputs that this program's tasks are known to write. One may come twice.
std::vector<Point> findWrittenOutputs();

inline Table<Member> membersOf(const Program& layout, const Type& structure) {
  return {layout.members.items + structure.first, structure.count};
}

inline Table<Enumerator> enumeratorsOf(const Program& layout, const Type& type) {
  return {layout.enumerators.items + type.first, type.count};
}

} // namespace stc::rt
