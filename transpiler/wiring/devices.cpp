#include "wiring/devices.hpp"

#include "project/mqtt_configuration.hpp"
#include "text/codes.hpp"
#include "text/ranges.hpp"
#include "wiring/analogs.hpp"
#include "wiring/constants.hpp"

#include <algorithm>
#include <cassert>

namespace stc::wiring {
namespace {

/// What is wrong with putting the variable there, or nothing.
std::string mismatchOf(const project::MapEntry& entry, const sema::IoPoint& point, bool isAnalog) {
  if (point.bits != 1 && point.bits != 8 && point.bits != 16 && point.bits != 32 && point.bits != 64) {
    return fmt::format("is of type {}; only single values can be mapped", point.typeName);
  }
  if (isOutput(point) && !entry.isWritable()) {
    return "is an output, so it needs a coil or a holding_register";
  }
  if (isOutput(point) && entry.away) {
    return "is an output, so it has no `away`; give it `safe` under [wiring]";
  }
  if (point.bits == 1 && entry.isRegister()) {
    return "is a BOOL, so it needs a coil or a discrete_input";
  }
  if (entry.narrow && ((isReal(point) && !isAnalog) || !entry.isRegister())) {
    return "cannot be `narrow`, which is for an integer in a register";
  }
  return {};
}

class DeviceWirer {
public:
  DeviceWirer(const PointIndex& index, std::vector<WiredAnalog>& analogs, std::map<StateBit, Location>& taken,
              Diagnostics& diagnostics)
      : index_(&index), analogs_(&analogs), taken_(&taken), diagnostics_(&diagnostics) {}

  WiredDevice wire(const project::Device& device) {
    WiredDevice wired{.device = device};
    if (const std::optional<sema::IoPoint> health = takeHealth(device.health, device.healthWhere)) {
      wired.health = bitOf(*health, 0);
    }
    for (const project::MapEntry& entry : device.map) {
      if (std::optional<WiredRegister> placed = place(entry)) {
        wired.registers.push_back(*std::move(placed));
      }
    }
    std::ranges::stable_sort(wired.registers, {}, [](const WiredRegister& placed) {
      return std::tuple(isOutput(placed.point), placed.entry.table, placed.entry.address);
    });
    rejectOverlaps(wired.registers);
    return wired;
  }

  WiredPeer wire(const project::Peer& peer) {
    const std::optional<sema::IoPoint> health = takeHealth(peer.health.text, peer.health.where);
    WiredPeer wired{.name = peer.name, .maxAge = peer.maxAge, .health = health ? health->name : ""};
    for (const project::PeerEntry& entry : peer.map) {
      const std::optional<sema::IoPoint> point = index_->find(entry.input.text, entry.input.where);
      if (point && isOutput(*point)) {
        diagnostics_->report(code::hardwareSetting, entry.input.where,
                             "`{}` is an output; list it in `publish`, and let the other PLC read it",
                             point->name);
      } else if (point && analogAt(*analogs_, bitOf(*point, 0)) != nullptr) {
        diagnostics_->report(code::hardwareSetting, entry.input.where,
                             "`{}` comes from another PLC, which has scaled it; remove it from [analog]",
                             point->name);
      } else if (point) {
        take(*point, entry.input.where);
        wired.inputs.push_back({point->name, entry.variable, entry.holds,
                                entry.away ? bitsOf(*entry.away, *point, *diagnostics_) : 0});
      }
    }
    return wired;
  }

private:
  void take(const sema::IoPoint& point, Location where) {
    for (std::uint32_t bit = 0; bit < point.bits; ++bit) {
      // An output may well go to several devices.
      if (const auto [earlier, isNew] = taken_->emplace(bitOf(point, bit), where);
          !isNew && !isOutput(point)) {
        diagnostics_->report(code::wiringConflict, where, "the input `{}` has two sources; remove one",
                             point.name);
        diagnostics_->note(earlier->second, "this is the other");
        return;
      }
    }
  }

  std::optional<sema::IoPoint> takeHealth(const std::string& name, Location where) {
    std::optional<sema::IoPoint> point = name.empty() ? std::nullopt : index_->find(name, where);
    if (!point) {
      return std::nullopt;
    }
    if (point->bits != 1 || isOutput(*point)) {
      diagnostics_->report(code::hardwareSetting, where, "`health` must name a BOOL input, which `{}` is not",
                           point->name);
      return std::nullopt;
    }
    take(*point, where);
    return point;
  }

  std::optional<WiredRegister> place(const project::MapEntry& entry) {
    const std::optional<sema::IoPoint> point = index_->find(entry.name, entry.where);
    if (!point) {
      return std::nullopt;
    }
    WiredAnalog* analog = analogAt(*analogs_, bitOf(*point, 0));
    if (const std::string mismatch = mismatchOf(entry, *point, analog != nullptr); !mismatch.empty()) {
      diagnostics_->report(code::hardwareSetting, entry.where, "`{}` {}", point->name, mismatch);
      return std::nullopt;
    }
    take(*point, entry.where);
    WiredRegister placed =
        analog != nullptr ? connectToDevice(*analog, entry, *diagnostics_) : plainRegister(entry, *point);
    const unsigned count = placed.count;
    // A PLC keeps each value of a device in 64 bits.
    assert(count >= 1 && point->bits <= 64);
    if (entry.address + count > UINT16_MAX + 1U) {
      diagnostics_->report(code::hardwareSetting, entry.where,
                           "`{}` takes {} addresses, which run past 65535", point->name, count);
    }
    return placed;
  }

  [[nodiscard]] WiredRegister plainRegister(const project::MapEntry& entry,
                                            const sema::IoPoint& point) const {
    const unsigned registers = entry.narrow ? 1 : (point.bits + 15) / 16;
    return {point, entry, entry.isRegister() ? registers : point.bits, isSigned(point),
            entry.away ? bitsOf(*entry.away, point, *diagnostics_) : 0};
  }

  void rejectOverlaps(const std::vector<WiredRegister>& registers) const {
    for (std::size_t index = 1; index < registers.size(); ++index) {
      const WiredRegister& before = registers[index - 1];
      const WiredRegister& after = registers[index];
      if (before.point.direction == after.point.direction && before.entry.table == after.entry.table &&
          before.entry.address + before.count > after.entry.address) {
        diagnostics_->report(
            code::wiringConflict, after.entry.where, "`{}` and `{}` both use {} {}; move one{}",
            before.point.name, after.point.name, hal::keyOf(after.entry.table), after.entry.address,
            before.count > 1 ? fmt::format(" (`{}` takes {})", before.point.name, before.count) : "");
      }
    }
  }

  const PointIndex* index_;
  std::vector<WiredAnalog>* analogs_;
  std::map<StateBit, Location>* taken_;
  Diagnostics* diagnostics_;
};

} // namespace

std::vector<WiredDevice> wireDevices(const std::vector<project::Device>& devices, const PointIndex& index,
                                     std::vector<WiredAnalog>& analogs, std::map<StateBit, Location>& taken,
                                     Diagnostics& diagnostics) {
  DeviceWirer wirer(index, analogs, taken, diagnostics);
  return transformed(devices, [&](const project::Device& device) { return wirer.wire(device); });
}

std::vector<WiredPeer> wirePeers(const project::Configuration& configuration, const PointIndex& index,
                                 std::vector<WiredAnalog>& analogs, std::map<StateBit, Location>& taken,
                                 Diagnostics& diagnostics) {
  if (!configuration.mqtt) {
    return {};
  }
  DeviceWirer wirer(index, analogs, taken, diagnostics);
  return transformed(configuration.mqtt->peers, [&](const project::Peer& peer) { return wirer.wire(peer); });
}

} // namespace stc::wiring
