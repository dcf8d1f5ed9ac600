#include "wiring/wiring_table.hpp"

#include "text/csv.hpp"
#include "wiring/points.hpp"
#include "wiring/server_table.hpp"

#include <algorithm>

namespace stc::wiring {
namespace {

std::string_view directionName(bool output) {
  return output ? "output" : "input";
}

std::string remarksOn(const WiredLine& line) {
  const std::string remarks =
      fmt::format("{}{}{}", line.inverted ? ", inverted" : "", line.safe ? ", TRUE when safe" : "",
                  line.locked ? "" : ", automatic");
  return remarks.empty() ? remarks : remarks.substr(2);
}

std::string pinsText(std::vector<WiredLine> lines) {
  std::ranges::sort(lines, {}, &WiredLine::pin);
  std::size_t width = 8;
  for (const WiredLine& line : lines) {
    width = std::max(width, line.name.size());
  }
  std::string text = fmt::format("Pin    Direction  {:{}}  Remarks\n", "Variable", width);
  for (const WiredLine& line : lines) {
    text += trim(fmt::format("{:5}  {:9}  {:{}}  {}", line.pin.text(), directionName(line.output), line.name,
                             width, remarksOn(line)));
    text += '\n';
  }
  return text;
}

std::string deviceText(const WiredDevice& wired) {
  const project::Device& device = wired.device;
  std::string text = fmt::format("Modbus device {}: {}{}, unit {}\n", device.name, device.link,
                                 device.baud == 0 ? fmt::format(" port {}", device.port) : "", device.unit);
  for (const WiredRegister& placed : wired.registers) {
    const project::MapEntry& entry = placed.entry;
    const std::string last = placed.count == 1 ? "" : fmt::format("-{}", entry.address + placed.count - 1);
    text +=
        fmt::format("{:28}  {:6}  {}\n", fmt::format("{} {}{}", hal::keyOf(entry.table), entry.address, last),
                    directionName(isOutput(placed.point)), placed.point.name);
  }
  return text;
}

std::string analogText(const std::vector<WiredAnalog>& analogs) {
  std::string text = "Analogs\n";
  for (const WiredAnalog& analog : analogs) {
    const rt::Analog& scale = analog.scale;
    text += fmt::format("{:6}  {}: {} to {} is {} to {}{}{}", directionName(scale.output), analog.point.name,
                        scale.rawLow, scale.rawHigh, scale.atRawLow, scale.atRawHigh,
                        analog.entry.unit.empty() ? "" : " ", analog.entry.unit);
    if (scale.output) {
      text += fmt::format("; safe at {}, which is the count {}", scale.limited(scale.substitute),
                          scale.countFor(scale.substitute));
    } else {
      text += scale.holds ? "; held while away" : fmt::format("; {} while away", scale.substitute);
    }
    if (analog.entry.valid || scale.hasFlag) {
      text += fmt::format("; broken outside {} to {}", scale.validLow, scale.validHigh);
    }
    text += scale.hasFlag ? fmt::format(", which sets {}\n", analog.flag) : "\n";
  }
  return text;
}

std::string peerText(const WiredPeer& peer) {
  std::string text = fmt::format("MQTT device {}\n", peer.name);
  for (const WiredPeerInput& input : peer.inputs) {
    text += fmt::format("{:28}  input   {}\n", input.variable, input.name);
  }
  return text;
}

std::string remoteText(const std::vector<sema::IoPoint>& points) {
  std::string text = "Remote values on no device\n";
  for (const sema::IoPoint& point : points) {
    text += fmt::format("{:5}  {:9}  {}\n", point.typeName, directionName(isOutput(point)), point.name);
  }
  return text;
}

} // namespace

std::string wiringText(const Wiring& wiring) {
  std::string text = wiring.lines.empty() ? "" : pinsText(wiring.lines);
  for (const WiredDevice& device : wiring.devices) {
    text += (text.empty() ? "" : "\n") + deviceText(device);
  }
  for (const WiredPeer& peer : wiring.peers) {
    text += (text.empty() ? "" : "\n") + peerText(peer);
  }
  if (!wiring.openRemotePoints.empty()) {
    text += (text.empty() ? "" : "\n") + remoteText(wiring.openRemotePoints);
  }
  if (!wiring.analogs.empty()) {
    text += (text.empty() ? "" : "\n") + analogText(wiring.analogs);
  }
  if (wiring.server) {
    text += (text.empty() ? "" : "\n") + serverText(*wiring.server);
  }
  return text.empty() ? "Nothing is wired.\n" : text;
}

std::string wiringCsv(const Wiring& wiring) {
  std::string text = "name,direction,card,chip,port,bit\n";
  for (const WiredLine& line : wiring.lines) {
    const project::Pin& pin = line.pin;
    const std::string port =
        pin.onBoard ? ",,P" : fmt::format("{},{},{}", pin.card + 1, pin.chip + 1, pin.portLetter());
    text += fmt::format("{},{},{},{}\n", csvCell(line.name), directionName(line.output), port, pin.bit);
  }
  for (const sema::IoPoint& point : wiring.openRemotePoints) {
    text += fmt::format("{},{},,,,\n", csvCell(point.name), directionName(isOutput(point)));
  }
  return text;
}

} // namespace stc::wiring
