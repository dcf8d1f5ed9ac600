#include "runtime/servers/alarms/alarm_instances.hpp"

#include <algorithm>
#include <cassert>

namespace stc::rt {
namespace {

/// A block that extends PLC_ALARM has its members too, and has them first.
const Member* alarmMember(const Type& type, std::string_view name) {
  const Table<Member> members = membersOf(type);
  const Member* found =
      std::find_if(members.begin(), members.end(), [&](const Member& member) { return member.name == name; });
  return found == members.end() ? nullptr : found;
}

/// A project may have a PLC_ALARM of its own, but it cannot hide a variable.
bool isAlarmType(const Type& type) {
  const Member* events = type.kind == Kind::Struct ? alarmMember(type, "__events") : nullptr;
  return events != nullptr && (events->flags & flag::hidden) != 0;
}

bool holdsAlarms(const Type& type) {
  if (type.kind == Kind::Array) {
    return holdsAlarms(program.types[type.element]);
  }
  const auto holdsOne = [](const Member& member) { return holdsAlarms(program.types[member.type]); };
  return type.kind == Kind::Struct && (isAlarmType(type) || std::ranges::any_of(membersOf(type), holdsOne));
}

} // namespace

std::vector<Variable> findAlarms() {
  std::vector<Variable> alarms;
  for (const Variable& root : rootVariables()) {
    // Such a root is only another name for a part of the state.
    if ((root.flags & flag::absolute) != 0) {
      continue;
    }
    walk(root, [&](const Variable& part) {
      if (isAlarmType(*part.type)) {
        alarms.push_back(part);
      }
      return holdsAlarms(*part.type) ? Visit::Enter : Visit::Skip;
    });
  }
  return alarms;
}

AlarmReading readAlarm(const Type& type, const unsigned char* bytes) {
  assert(isAlarmType(type));
  const auto number = [&](std::string_view name, uint32_t position = 0) {
    const Member& member = *alarmMember(type, name);
    const Type& whole = program.types[member.type];
    const Type& part = whole.kind == Kind::Array ? program.types[whole.element] : whole;
    return loadInteger(part, bytes + member.offset + std::size_t{position} * part.size);
  };
  const Member& text = *alarmMember(type, "TEXT");
  AlarmReading reading{.isOn = number("Q") != 0,
                       .isUnacknowledged = number("UNACKED") != 0,
                       .hasRequest = number("ACK_REQUEST") != 0,
                       .severity = number("SEVERITY"),
                       .text = formatValue(program.types[text.type], bytes + text.offset),
                       .raisedAt = number("__raisedAt"),
                       .eventCount = static_cast<uint32_t>(number("__events"))};
  const uint32_t places = elementCount(program.types[alarmMember(type, "__times")->type]);
  for (uint32_t age = std::min(reading.eventCount, places); age > 0; --age) {
    const uint32_t place = (reading.eventCount - age) % places;
    // A stray pointer may have written anything there.
    if (const int64_t kind = number("__kinds", place);
        kind <= static_cast<int>(AlarmEvent::Kind::Acknowledged)) {
      reading.events.push_back({static_cast<AlarmEvent::Kind>(kind), number("__times", place)});
    }
  }
  return reading;
}

Variable requestOf(const Variable& alarm) {
  assert(isAlarmType(*alarm.type));
  return memberOf(alarm, *alarmMember(*alarm.type, "ACK_REQUEST"));
}

} // namespace stc::rt
