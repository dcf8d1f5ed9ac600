#include "wiring/wiring.hpp"

#include "text/codes.hpp"
#include "text/ranges.hpp"
#include "wiring/analogs.hpp"
#include "wiring/board_pins.hpp"
#include "wiring/constants.hpp"
#include "wiring/devices.hpp"
#include "wiring/pins.hpp"

#include <algorithm>
#include <cassert>
#include <set>

namespace stc::wiring {
namespace {

/// Far more than any cards hold; it bounds the work on a huge located array.
constexpr std::uint32_t mostBitsOfOnePoint = 4096;

/// A located DINT or REAL is an analog value, which has no place on digital lines.
bool isWiredAutomatically(const sema::IoPoint& point) {
  if (point.isRemote) {
    return false;
  }
  return point.bits == 1 || (!point.address.empty() && point.typeName != "DINT" && point.typeName != "REAL");
}

bool isSetWhenSafe(const WiredAnalog& analog, std::uint32_t bit) {
  const auto count = static_cast<std::uint32_t>(analog.scale.countFor(analog.scale.substitute));
  return analog.scale.output && (count >> bit & 1U) != 0;
}

class Wirer {
public:
  Wirer(const std::vector<sema::IoPoint>& points, const project::Configuration& configuration,
        Diagnostics& diagnostics)
      : points_(points), configuration_(configuration), diagnostics_(diagnostics),
        index_(points, diagnostics),
        cards_(configuration.bases.empty() ? project::maxCards : configuration.bases.size()),
        pins_(cards_, configuration.chips) {}

  Wiring run(WiringUse use) {
    const std::size_t errorsBefore = diagnostics_.errorCount();
    wiring_.analogs = findAnalogs(configuration_.analogs, points_, index_, remote_, diagnostics_);
    wiring_.devices = wireDevices(configuration_.devices, index_, wiring_.analogs, remote_, diagnostics_);
    wiring_.peers = wirePeers(configuration_, index_, wiring_.analogs, remote_, diagnostics_);
    for (const project::WiringEntry& entry : configuration_.lines) {
      for (const sema::IoPoint& point : pointsOf(entry)) {
        readEntry(entry, point);
      }
    }
    listLines();
    if (isBoard()) {
      checkBoardPins();
    } else {
      connectNamedLines();
    }
    if (diagnostics_.errorCount() > errorsBefore) {
      return {};
    }
    if (const WiredLine* unplaced =
            isBoard() ? connectToBoard(wiring_.lines) : pins_.connectAutomatically(wiring_.lines)) {
      reportTooFewPins(*unplaced, use);
    } else if (use != WiringUse::Check) {
      warnOfUnwiredAndUnlocked(use);
    }
    return std::move(wiring_);
  }

private:
  /// What `[wiring]` says about one bit.
  struct Choice {
    Location where;
    std::optional<project::Pin> pin;
    bool inverted = false;
  };

  /// One entry keeps a whole array or structure off the cards.
  [[nodiscard]] std::vector<sema::IoPoint> pointsOf(const project::WiringEntry& entry) const {
    if (const auto parts =
            entry.takesNoPin ? index_.partsOf(entry.name) : std::vector<const sema::IoPoint*>();
        !parts.empty()) {
      return transformed(parts, [](const sema::IoPoint* part) { return *part; });
    }
    const std::optional<sema::IoPoint> point = index_.find(entry.name, entry.where);
    return point ? std::vector{*point} : std::vector<sema::IoPoint>();
  }

  void readEntry(const project::WiringEntry& entry, const sema::IoPoint& point) {
    WiredAnalog* analog = analogAt(wiring_.analogs, bitOf(point, 0));
    if (analog != nullptr && point.bits == 1) {
      diagnostics_.report(code::hardwareSetting, entry.where,
                          "`{}` is an analog, which takes consecutive pins; give the first as its `line`",
                          analog->point.name);
      return;
    }
    if (entry.safe && !isOutput(point)) {
      diagnostics_.report(code::hardwareSetting, entry.safe->where,
                          "`{}` is an input, and only outputs have a safe value", point.name);
      return;
    }
    const std::uint64_t safe = entry.safe ? bitsOf(*entry.safe, point, diagnostics_) : 0;
    for (std::uint32_t bit = 0; bit < std::min(point.bits, 64U); ++bit) {
      if ((safe >> bit & 1U) != 0) {
        wiring_.safeBits.push_back(bitOf(point, bit));
      }
    }
    if (analog != nullptr && entry.safe) {
      setSafeValue(*analog, *entry.safe, diagnostics_);
    }
    sema::IoPoint onPins = point;
    if (analog != nullptr && entry.pin) {
      connectToCard(*analog, diagnostics_);
      onPins.bits = analog->scale.bits;
    }
    choosePins(entry, onPins);
  }

  void choosePins(const project::WiringEntry& entry, const sema::IoPoint& point) {
    if (entry.takesNoPin) {
      offCard_.emplace(bitOf(point, 0), point.bits);
    }
    if (entry.takesNoPin && entry.inverted) {
      diagnostics_.report(code::hardwareSetting, entry.where, "`{}` has no pin to invert; remove `invert`",
                          point.name);
    } else if (entry.pin && entry.pin->onBoard != isBoard()) {
      diagnostics_.report(
          code::hardwareSetting, entry.where, "`{}` is wired to {}, {}", point.name, entry.pin->text(),
          isBoard() ? R"(which is a pin of a card; a micro:bit's are written as in "P8")"
                    : R"(which is a pin of a micro:bit; set driver = "microbit" under [hardware])");
    } else if (entry.pin && !isBoard() &&
               (!pins_.has(*entry.pin) || !pins_.has(pins_.after(*entry.pin, point.bits - 1)))) {
      diagnostics_.report(code::tooManyLines, entry.where,
                          "`{}` {} {}, but there {}; choose another pin, or add a card under [hardware]",
                          point.name,
                          point.bits == 1 ? "is wired to" : fmt::format("needs {} pins from", point.bits),
                          entry.pin->text(), describeCards());
    } else if (entry.pin || entry.inverted) {
      recordChoices(entry, point);
    }
  }

  void recordChoices(const project::WiringEntry& entry, const sema::IoPoint& point) {
    for (std::uint32_t bit = 0; bit < std::min(point.bits, mostBitsOfOnePoint); ++bit) {
      const StateBit state = bitOf(point, bit);
      Choice& choice = choices_[state];
      const auto mapped = remote_.find(state);
      if (mapped != remote_.end() || (entry.pin && choice.pin)) {
        diagnostics_.report(
            code::wiringConflict, entry.where, "`{}` {}", point.name,
            mapped != remote_.end()
                ? "is on a remote device or is a broken-wire flag, so it has no pin and no inversion"
                : "is wired twice; remove one entry");
        diagnostics_.note(mapped != remote_.end() ? mapped->second : choice.where, "this is the other entry");
        return;
      }
      choice.inverted = choice.inverted || entry.inverted;
      if (entry.pin) {
        choice.where = entry.where;
        choice.pin = isBoard() ? boardPin(entry.pin->bit + bit) : pins_.after(*entry.pin, bit);
      }
    }
  }

  /// One line for each bit, however many variables overlay it.
  void listLines() {
    std::map<StateBit, std::size_t> listed;
    for (const sema::IoPoint& point : points_) {
      const bool isOffCard = offCard_.contains({bitOf(point, 0), point.bits});
      const WiredAnalog* analog = analogAt(wiring_.analogs, bitOf(point, 0));
      const bool isAutomatic = isWiredAutomatically(point) && !isOffCard && analog == nullptr;
      bool connected = isOffCard;
      for (std::uint32_t bit = 0; bit < std::min(point.bits, mostBitsOfOnePoint); ++bit) {
        const StateBit state = bitOf(point, bit);
        const auto found = choices_.find(state);
        static const Choice none;
        const Choice& choice = found == choices_.end() ? none : found->second;
        const bool isDigital = (isAutomatic && !offCard_.contains({state, 1})) || choice.pin;
        connected = connected || remote_.contains(state) || (isDigital && usesCards());
        if (!isDigital || remote_.contains(state)) {
          continue;
        }
        const auto [position, isNew] = listed.emplace(state, wiring_.lines.size());
        if (isNew) {
          places_.push_back({state.offset - point.tableStart, state.bit});
          wiring_.lines.push_back({.name = bitName(point, bit),
                                   .where = point.where,
                                   .state = state,
                                   .output = isOutput(point),
                                   .pin = choice.pin.value_or(project::Pin()),
                                   .inverted = choice.inverted,
                                   .safe = analog == nullptr ? std::ranges::count(wiring_.safeBits, state) > 0
                                                             : isSetWhenSafe(*analog, bit),
                                   .locked = choice.pin.has_value()});
        }
        if (point.bits == 1 && booleans_.insert(state).second) {
          wiring_.lines[position->second].name = point.name;
        }
      }
      if (!connected && point.isRemote) {
        wiring_.openRemotePoints.push_back(point);
      } else if (!connected) {
        unconnected_.push_back(&point);
      }
    }
    giveEachPlaceOneLine();
    std::ranges::stable_partition(wiring_.lines, [](const WiredLine& line) { return !line.output; });
  }

  /// Automatic wiring does not depend on whether sizes have tables of their own, so that a change of dialect
  /// moves no pin. Of the bits that would overlay each other, a BOOL gets the pin, or else the first.
  void giveEachPlaceOneLine() {
    assert(places_.size() == wiring_.lines.size());
    std::vector<WiredLine> kept;
    std::map<StateBit, std::size_t> holders;
    for (std::size_t index = 0; index < places_.size(); ++index) {
      WiredLine line = std::move(wiring_.lines[index]);
      const auto [holder, isFirst] = holders.emplace(places_[index], kept.size());
      if (!isFirst && booleans_.contains(line.state)) {
        std::swap(line, kept[holder->second]);
      }
      if (isFirst || line.locked) {
        kept.push_back(std::move(line));
      } else {
        displaced_.emplace_back(std::move(line), kept[holder->second].name);
      }
    }
    wiring_.lines = std::move(kept);
  }

  /// Once for each variable.
  void warnOfDisplacedBits() {
    std::set<std::string> reported;
    for (const auto& [line, holder] : displaced_) {
      const std::string variable = line.name.substr(0, line.name.rfind('.'));
      if (reported.insert(variable).second) {
        diagnostics_.report(code::unwiredPoint, line.where,
                            "`{}` gets no pin, since `{}` has its place in the automatic wiring; give `{}` a "
                            "pin under [wiring], or an address on a Modbus device",
                            line.name, holder, variable);
      }
    }
  }

  void connectNamedLines() {
    for (const WiredLine& line : wiring_.lines) {
      if (!line.locked) {
        continue;
      }
      const Location where = choices_[line.state].where;
      const WiredLine* neighbour = pins_.anyUserInGroupOf(line.pin);
      if (const WiredLine* user = pins_.userOf(line.pin)) {
        diagnostics_.report(code::wiringConflict, where, "`{}` and `{}` are both wired to {}; move one",
                            user->name, line.name, line.pin.text());
      } else if (neighbour != nullptr && neighbour->output != line.output) {
        diagnostics_.report(code::mixedDirections, where,
                            "the output `{}` and the input `{}` are both on {}, which has one direction; "
                            "move one to another group",
                            line.name, neighbour->name, groupName(line.pin));
      } else {
        pins_.connect(line);
      }
    }
  }

  [[nodiscard]] bool isBoard() const { return configuration_.driver == project::CardDriver::Microbit; }

  void checkBoardPins() {
    for (const WiredLine& line : wiring_.lines) {
      if (const std::string problem = boardPinProblem(line, wiring_.lines); !problem.empty()) {
        diagnostics_.report(code::wiringConflict, choices_[line.state].where, "{}", problem);
      }
    }
  }

  /// Without a driver in stc.toml, `--hal` may still name one, unless the project has other I/O.
  [[nodiscard]] bool usesCards() const {
    return configuration_.namesCard() || configuration_.devices.empty();
  }

  [[nodiscard]] std::string describeCards() const {
    return fmt::format("{} {} of {} chip{}", cards_ == 1 ? "is" : "are",
                       cards_ == 1 ? "one card" : fmt::format("{} cards", cards_), configuration_.chips,
                       configuration_.chips == 1 ? "" : "s");
  }

  /// A word that is only meant for an HMI is the usual reason for a want of pins.
  [[nodiscard]] std::string adviceOnWords() const {
    const auto isOfWord = [&](const WiredLine& line) {
      return !line.locked && !booleans_.contains(line.state);
    };
    const auto line = std::ranges::find_if(wiring_.lines, isOfWord);
    if (line == wiring_.lines.end()) {
      return {};
    }
    return fmt::format(
        R"(a located word takes a pin for each bit, so keep those that need none off the card, )"
        R"(as with "{}" = "none" under [wiring], or )",
        line->name.substr(0, line->name.rfind('.')));
  }

  void reportTooFewPins(const WiredLine& unplaced, WiringUse use) {
    const std::size_t outputs = std::ranges::count(wiring_.lines, true, &WiredLine::output);
    if (isBoard()) {
      if (use != WiringUse::Check) {
        diagnostics_.report(code::tooManyLines, unplaced.where,
                            "`{}` finds no pin: {}, for {} inputs and {} outputs; use fewer, or `stc export` "
                            "for a larger board",
                            unplaced.name, describeBoard(), wiring_.lines.size() - outputs, outputs);
      }
      wiring_.lines.clear();
      return;
    }
    wiring_.unwired = fmt::format(
        "`{}` finds no pin: there {}, with {} pins, for {} inputs, taken in fours, and {} outputs",
        unplaced.name, describeCards(), pins_.size(), wiring_.lines.size() - outputs, outputs);
    // Without a named driver, only a project of nothing but BOOLs is taken to need a card.
    const bool meantForCards =
        configuration_.namesCard() || (configuration_.driver == project::CardDriver::Unnamed && usesCards() &&
                                       booleans_.size() == wiring_.lines.size());
    if (use == WiringUse::Table || (use == WiringUse::Build && meantForCards)) {
      diagnostics_.report(
          code::tooManyLines, unplaced.where, "{}; {}{}", wiring_.unwired, adviceOnWords(),
          cards_ < project::maxCards
              ? "add a card's address to `base` under [hardware] in stc.toml"
              : R"(move points to a Modbus device, or set driver = "none" under [hardware] in stc.toml)");
    }
    wiring_.lines.clear();
  }

  void warnOfUnwiredAndUnlocked(WiringUse use) {
    if (use == WiringUse::Table || configuration_.namesHardware()) {
      if (usesCards()) {
        warnOfDisplacedBits();
      }
      for (const sema::IoPoint* point : unconnected_) {
        diagnostics_.report(
            code::unwiredPoint, point->where,
            "`{}` is connected to nothing; give it a pin under [wiring], or an address on a Modbus device",
            point->name);
      }
    }
    // The table lists these, so `stc io` needs no warning.
    const std::vector<sema::IoPoint>& open = wiring_.openRemotePoints;
    if (use == WiringUse::Build && !open.empty() && configuration_.namesHardware()) {
      diagnostics_.report(
          code::unwiredPoint, open.front().where,
          "remote values such as `{}` are connected to nothing ({} in all); `stc io` lists them, "
          "and a Modbus device's map connects them",
          open.front().name, open.size());
    }
    const auto unlocked = std::ranges::find(wiring_.lines, false, &WiredLine::locked);
    if (use == WiringUse::Build && configuration_.namesCard() && unlocked != wiring_.lines.end()) {
      diagnostics_.report(
          code::unlockedWiring, configuration_.driverWhere,
          "the wiring of `{}` is automatic, so an edit can move it to another pin; run `stc io --lock`",
          unlocked->name);
    }
  }

  const std::vector<sema::IoPoint>& points_;
  const project::Configuration& configuration_;
  Diagnostics& diagnostics_;
  PointIndex index_;
  unsigned cards_;
  Pins pins_;

  std::map<StateBit, Location> remote_;
  std::map<StateBit, Choice> choices_;
  /// The first bit and the width of each point whose line is "none". What overlays it keeps its pins.
  std::set<std::pair<StateBit, std::uint32_t>> offCard_;
  std::set<StateBit> booleans_;
  std::vector<const sema::IoPoint*> unconnected_;
  /// For each line as it is first listed: where its bit would lie if all sizes shared one table.
  std::vector<StateBit> places_;
  /// With the name of the line that has their place.
  std::vector<std::pair<WiredLine, std::string>> displaced_;
  Wiring wiring_;
};

} // namespace

Wiring wire(const std::vector<sema::IoPoint>& points, const project::Configuration& configuration,
            WiringUse use, Diagnostics& diagnostics) {
  return Wirer(points, configuration, diagnostics).run(use);
}

} // namespace stc::wiring
