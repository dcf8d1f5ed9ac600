#include "wiring/analogs.hpp"

#include "text/codes.hpp"
#include "wiring/constants.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace stc::wiring {
namespace {

/// Shares of the span beyond which NAMUR NE 43 takes 4 to 20 mA for a failure: 3.6 mA and 21 mA.
constexpr double failureBelow = 0.025;
constexpr double failureAbove = 0.0625;

bool pointsOverlap(const sema::IoPoint& left, const sema::IoPoint& right) {
  return bitOf(left, 0) < bitOf(right, right.bits) && bitOf(right, 0) < bitOf(left, left.bits);
}

/// Why the variable cannot be this analog; empty when it can.
std::string analogMismatch(const project::AnalogEntry& entry, const sema::IoPoint& point,
                           const std::vector<sema::IoPoint>& points) {
  if (!isReal(point)) {
    return fmt::format("is of type {}; declare it as REAL or LREAL, at an address such as %{}D1",
                       point.typeName, isOutput(point) ? 'Q' : 'I');
  }
  if (isOutput(point) && entry.away) {
    return "is an output, so it has no `away`; give it `safe` under [wiring]";
  }
  if (isOutput(point) && (entry.valid || !entry.flag.empty())) {
    return "is an output, whose count cannot show a broken wire; map the module's own diagnostic bit to a "
           "BOOL input";
  }
  for (const sema::IoPoint& other : points) {
    if (pointsOverlap(point, other) && (other.offset != point.offset || other.bits != point.bits)) {
      return fmt::format("({}) overlaps `{}` ({}); give one another address", point.address, other.name,
                         other.address);
    }
  }
  return {};
}

std::int32_t nearestCount(double count) {
  return static_cast<std::int32_t>(std::clamp<double>(count, rt::noCount + 1, INT32_MAX));
}

void setSubstitute(WiredAnalog& analog, const project::Constant& value, Diagnostics& diagnostics) {
  // This reports a value that the variable cannot hold.
  const std::uint64_t bits = bitsOf(value, analog.point, diagnostics);
  analog.scale.substitute = bits == 0 ? 0 : value.real;
}

rt::Analog scaleOf(const project::AnalogEntry& entry, const sema::IoPoint& point) {
  rt::Analog scale{.offset = point.offset,
                   .isLong = point.bits == 64,
                   .output = isOutput(point),
                   .rawLow = entry.raw[0],
                   .rawHigh = entry.raw[1],
                   .atRawLow = entry.range[0],
                   .atRawHigh = entry.range[1],
                   .holds = entry.holds};
  const double span = static_cast<double>(entry.raw[1]) - entry.raw[0];
  if (entry.valid) {
    scale.validLow = (*entry.valid)[0];
    scale.validHigh = (*entry.valid)[1];
  } else if (!entry.flag.empty()) {
    scale.validLow = nearestCount(entry.raw[0] - std::floor(span * failureBelow));
    scale.validHigh = nearestCount(entry.raw[1] + std::floor(span * failureAbove));
  }
  return scale;
}

void connectFlag(WiredAnalog& analog, const PointIndex& index, std::map<StateBit, Location>& taken,
                 Diagnostics& diagnostics) {
  const Location where = analog.entry.flagWhere;
  const std::optional<sema::IoPoint> flag = index.find(analog.entry.flag, where);
  if (!flag) {
    return;
  }
  if (flag->bits != 1 || isOutput(*flag) || pointsOverlap(*flag, analog.point)) {
    diagnostics.report(code::hardwareSetting, where, "`broken` must name a BOOL input, which `{}` is not",
                       flag->name);
  } else if (const auto [earlier, isNew] = taken.emplace(bitOf(*flag, 0), where); !isNew) {
    diagnostics.report(code::wiringConflict, where, "the input `{}` has two sources; remove one", flag->name);
    diagnostics.note(earlier->second, "this is the other");
  }
  analog.flag = flag->name;
  analog.scale.hasFlag = true;
  analog.scale.flagOffset = flag->offset;
  analog.scale.flagBit = flag->bit;
}

/// The counts that a connection can carry.
struct Counts {
  Counts(unsigned bits, bool isSigned)
      : lowest(isSigned ? -(std::int64_t{1} << (bits - 1)) : 0),
        highest(lowest + (std::int64_t{1} << bits) - 1) {}

  [[nodiscard]] bool hold(const std::array<std::int32_t, 2>& ends) const {
    return ends[0] >= lowest && ends[1] <= highest;
  }

  std::int64_t lowest;
  std::int64_t highest;
};

/// A count that the connection cannot carry would wrap round, and pass for one at the other end.
void fitToConnection(WiredAnalog& analog, unsigned bits, bool isSigned, Diagnostics& diagnostics) {
  const Counts counts(bits, isSigned);
  const project::AnalogEntry& entry = analog.entry;
  if (!counts.hold(entry.valid.value_or(entry.raw))) {
    diagnostics.report(code::hardwareSetting, entry.where,
                       "the {0} range of `{1}` does not fit {2} {3} bits; correct `{0}`, `bits` or `signed`",
                       counts.hold(entry.raw) ? "valid" : "raw", analog.point.name, bits,
                       isSigned ? "signed" : "unsigned");
  }
  rt::Analog& scale = analog.scale;
  scale.validLow = static_cast<std::int32_t>(std::max<std::int64_t>(scale.validLow, counts.lowest));
  scale.validHigh = static_cast<std::int32_t>(std::min<std::int64_t>(scale.validHigh, counts.highest));
}

} // namespace

std::vector<WiredAnalog> findAnalogs(const std::vector<project::AnalogEntry>& entries,
                                     const std::vector<sema::IoPoint>& points, const PointIndex& index,
                                     std::map<StateBit, Location>& taken, Diagnostics& diagnostics) {
  std::vector<WiredAnalog> analogs;
  for (const project::AnalogEntry& entry : entries) {
    const std::optional<sema::IoPoint> point = index.find(entry.name, entry.where);
    if (!point) {
      continue;
    }
    if (const std::string mismatch = analogMismatch(entry, *point, points); !mismatch.empty()) {
      diagnostics.report(code::hardwareSetting, entry.where, "`{}` {}", point->name, mismatch);
    } else if (const WiredAnalog* earlier = analogAt(analogs, bitOf(*point, 0))) {
      diagnostics.report(code::wiringConflict, entry.where, "`{}` is scaled twice; remove one entry",
                         point->name);
      diagnostics.note(earlier->entry.where, "this is the other entry");
    } else {
      WiredAnalog& analog = analogs.emplace_back(WiredAnalog{*point, entry, scaleOf(entry, *point)});
      if (entry.away) {
        setSubstitute(analog, *entry.away, diagnostics);
      }
      if (!entry.flag.empty()) {
        connectFlag(analog, index, taken, diagnostics);
      }
    }
  }
  return analogs;
}

WiredAnalog* analogAt(std::vector<WiredAnalog>& analogs, StateBit bit) {
  const auto found = std::ranges::find_if(analogs, [&](const WiredAnalog& analog) {
    return bit.offset - analog.point.offset < analog.point.bits / 8;
  });
  return found == analogs.end() ? nullptr : &*found;
}

void connectToCard(WiredAnalog& analog, Diagnostics& diagnostics) {
  rt::Analog& scale = analog.scale;
  scale.isSigned = analog.entry.isSigned.value_or(scale.rawLow < 0);
  scale.bits = 1;
  while (scale.bits < 32 && !Counts(scale.bits, scale.isSigned).hold(analog.entry.raw)) {
    ++scale.bits;
  }
  scale.bits = static_cast<std::uint8_t>(analog.entry.bits.value_or(scale.bits));
  const std::size_t errorsBefore = diagnostics.errorCount();
  fitToConnection(analog, scale.bits, scale.isSigned, diagnostics);
  const Counts counts(scale.bits, scale.isSigned);
  if (scale.hasFlag && scale.validLow == counts.lowest && scale.validHigh == counts.highest &&
      diagnostics.errorCount() == errorsBefore) {
    diagnostics.report(code::unwiredPoint, analog.entry.flagWhere,
                       "`{}` can never be TRUE, because every count on the {} pins of `{}` is valid; use a "
                       "signal such as 4 to 20 mA, or remove `broken`",
                       analog.flag, scale.bits, analog.point.name);
  }
}

WiredRegister connectToDevice(WiredAnalog& analog, const project::MapEntry& entry, Diagnostics& diagnostics) {
  rt::Analog& scale = analog.scale;
  // Most modules send a small negative count just below their range.
  const std::array<std::int32_t, 2> expected = analog.entry.valid.value_or(analog.entry.raw);
  const bool isUnsignedWord = Counts(16, false).hold(expected) && !Counts(16, true).hold(expected);
  const bool isSigned = analog.entry.isSigned.value_or(!isUnsignedWord);
  // A second register is never taken merely for a sign, because it would be that of the next channel.
  const bool takesOne =
      entry.narrow || Counts(16, true).hold(analog.entry.raw) || Counts(16, false).hold(analog.entry.raw);
  const auto bits = static_cast<unsigned>(analog.entry.bits.value_or(takesOne ? 16 : 32));
  if (!entry.isRegister() || (bits != 16 && bits != 32)) {
    diagnostics.report(
        code::hardwareSetting, entry.where,
        "`{}` is an analog, so it needs an input_register or a holding_register, and 16 or 32 `bits`",
        analog.point.name);
  } else {
    fitToConnection(analog, bits, isSigned, diagnostics);
  }
  if (entry.away && analog.entry.away) {
    diagnostics.report(code::wiringConflict, entry.away->where,
                       "`{}` has `away` under [analog] too; remove one", analog.point.name);
  } else if (!scale.output && !analog.entry.away) {
    scale.holds = entry.holds;
    setSubstitute(analog, entry.away.value_or(project::Constant()), diagnostics);
  }
  WiredRegister count{analog.point, entry, (bits + 15) / 16, isSigned,
                      static_cast<std::uint32_t>(rt::noCount)};
  count.point.bits = 32;
  count.entry.holds = false;
  return count;
}

void setSafeValue(WiredAnalog& analog, const project::Constant& safe, Diagnostics& diagnostics) {
  analog.scale.substitute = safe.real;
  if (analog.scale.limited(safe.real) != safe.real) {
    diagnostics.report(code::hardwareSetting, safe.where,
                       "the safe value of `{}` must lie in its range, {} to {}", analog.point.name,
                       analog.scale.lowest(), analog.scale.highest());
  }
}

} // namespace stc::wiring
