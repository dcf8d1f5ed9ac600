#include "runtime/change/rewiring.hpp"

#include "hal/chip8255.hpp"
#include "runtime/change/type_match.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

namespace stc::rt {
namespace {

constexpr const char* needsRestart = "; stop the PLC and start the new program";

/// As the wiring table has it: `1A0`, with the card in front from the second on.
std::string pinOf(const hal::Line& line) {
  return concat(line.card == 0 ? "" : concat(line.card + 1, ':'), line.chip + 1,
                static_cast<char>('A' + line.port), int{line.pin});
}

/// The pins have one direction between them.
bool areInOneGroup(const hal::Line& left, const hal::Line& right) {
  return left.card == right.card && left.chip == right.chip &&
         hal::mode::bitOf(left.port, left.pin) == hal::mode::bitOf(right.port, right.pin);
}

bool areOnePin(const hal::Line& left, const hal::Line& right) {
  return areInOneGroup(left, right) && left.pin == right.pin;
}

void checkLine(const hal::Line& line, const Blueprint& old, ChangeReport& report) {
  const bool wasOutput =
      std::ranges::any_of(old.safeLevels, [&](const hal::Line& pin) { return areInOneGroup(pin, line); });
  if (line.output != wasOutput) {
    report.refuse(concat(quoted(line.name), " on pin ", pinOf(line),
                         " would change the direction of its port to ", line.output ? "output" : "input",
                         ", and a new mode word pulls all outputs of the chip low", needsRestart));
  }
  for (const hal::Line& before : old.lines) {
    if (areOnePin(before, line) && line.output && before.output && before.inverted != line.inverted) {
      report.refuse(concat("the output ", quoted(line.name), " on pin ", pinOf(line),
                           " would be inverted, which switches it", needsRestart));
    }
    if (!sameName(before.name, line.name) || areOnePin(before, line)) {
      continue;
    }
    const std::string move = concat("from pin ", pinOf(before), " to ", pinOf(line));
    if (settings.hardware.locked) {
      report.add("moved", line.name, move);
    } else {
      report.refuse(concat(quoted(line.name), " would move ", move,
                           ", because the wiring is not locked; give the variables their present pins under "
                           "[wiring] in stc.toml"));
    }
  }
}

void checkSettings(const Blueprint& old, const Blueprint& fresh, ChangeReport& report) {
  const auto requireSame = [&](std::string_view what, std::string_view before, std::string_view after) {
    if (before != after) {
      report.refuse(concat("the ", what, " would change from ", before, " to ", after, needsRestart));
    }
  };
  requireSame("hardware", old.cards, fresh.cards);
  requireSame("hardware watchdog", old.watchdogDevice, fresh.watchdogDevice);
  if (old.playsPlant != fresh.playsPlant) {
    report.refuse(old.playsPlant ? "this PLC runs with its plant models; add --plant to `stc change`"
                                 : "this PLC runs without plant models; leave out --plant");
  }
  if (old.codePage != fresh.codePage) {
    report.refuse(concat("the code page would change, and with it the meaning of strings", needsRestart));
  }
}

bool hasPlace(Table<RemoteVariable> variables, std::string_view place) {
  return std::ranges::count(variables, place, &RemoteVariable::place) != 0;
}

void planDevices(const Blueprint& old, const Blueprint& fresh, Rewiring& rewiring, ChangeReport& report) {
  for (const RemoteVariable& output : old.remoteOutputs) {
    if (!hasPlace(fresh.remoteOutputs, output.place)) {
      rewiring.droppedRemoteOutputs.emplace_back(output.name);
      report.add("safe", output.name, concat("on the Modbus device ", quoted(output.device)));
    }
  }
  for (const RemoteVariable& input : fresh.remoteInputs) {
    const auto isSame = [&](const RemoteVariable& before) {
      return sameName(before.name, input.name) && std::string_view(before.place) == input.place;
    };
    if (std::ranges::none_of(old.remoteInputs, isSame)) {
      rewiring.newRemoteInputs.emplace_back(input.name);
    }
  }
  for (const RemoteVariable& input : fresh.peerInputs) {
    if (!hasPlace(old.peerInputs, input.place) &&
        std::ranges::count(old.peerInputs, std::string_view(input.device), &RemoteVariable::device) != 0) {
      report.refuse(concat("the input ", quoted(input.name), " is new, so all inputs from the PLC ",
                           quoted(input.device), " would be away until the gateway brings it", needsRestart));
    }
  }
}

bool wasAmong(const Point& output, Table<Point> points, const Program& old) {
  return std::ranges::any_of(points, [&](const Point& before) {
    return sameName(before.name, output.name) ||
           hasSameAddress(old, {&old.types[before.type], before.offset, before.bit}, slotOf(output));
  });
}

} // namespace

Rewiring planRewiring(const Blueprint& old, const Blueprint& fresh, ChangeReport& report) {
  Rewiring rewiring;
  checkSettings(old, fresh, report);
  if (!report.refusals.empty()) {
    return rewiring;
  }
  for (const hal::Line& line : fresh.lines) {
    checkLine(line, old, report);
  }
  for (const hal::Line& pin : old.safeLevels) {
    const auto isThere = [&](const hal::Line& line) { return areOnePin(line, pin); };
    if (std::ranges::none_of(fresh.lines, isThere)) {
      rewiring.retiredLines.push_back(pin);
      if (std::ranges::any_of(old.lines, isThere)) {
        report.add(
            "safe", pin.name,
            concat("pin ", pinOf(pin),
                   pin.inverted ? " stays high, but only until the PLC ends; disconnect it" : " goes low"));
      }
    }
  }
  planDevices(old, fresh, rewiring, report);
  for (const Point& output : program.outputs) {
    rewiring.drivenOutputs.push_back(wasAmong(output, old.layout.outputs, old.layout));
  }
  return rewiring;
}

void listUnwrittenOutputs(const Blueprint& old, ChangeReport& report) {
  const std::vector<Point> written = findWrittenOutputs();
  std::vector<unsigned char> safeImage(program.stateSize);
  storeSafeValues(safeImage.data());
  for (const Point& output : program.outputs) {
    const Slot slot = slotOf(output);
    if (std::ranges::count(written, output.name, &Point::name) != 0) {
      continue;
    }
    // One that the old program writes may be on by the time of the switch.
    const bool isOn = !slot.isSameValue(slot.address(), &safeImage[slot.offset]);
    if (isOn || wasAmong(output, old.writtenOutputs, old.layout)) {
      report.add("unwritten", output.name,
                 isOn ? "warning: this output is on, and stays on unless something else writes it"
                      : "this output keeps the value that it has at the switch");
    }
  }
}

} // namespace stc::rt
