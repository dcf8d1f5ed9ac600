// Finds the input or output that a name in stc.toml means.
#pragma once

#include "wiring/wiring.hpp"

namespace stc::wiring {

class PointIndex {
public:
  PointIndex(const std::vector<sema::IoPoint>& points, Diagnostics& diagnostics);

  /// By name, by address, or by a name without its program; `name.3` is a BOOL of its own.
  /// Reports and returns nothing unless exactly one fits.
  [[nodiscard]] std::optional<sema::IoPoint> find(std::string_view name, Location where) const;
  /// The inputs and outputs in an array or a structure of that name. It reports nothing.
  [[nodiscard]] std::vector<const sema::IoPoint*> partsOf(std::string_view name) const;

private:
  [[nodiscard]] std::vector<const sema::IoPoint*> matches(std::string_view name) const;

  NameMap<const sema::IoPoint*> exact_;
  NameMap<std::vector<const sema::IoPoint*>> shortened_;
  /// Globals as `GVL.x`.
  NameMap<const sema::IoPoint*> listed_;
  std::vector<std::string> names_;
  Diagnostics* diagnostics_;
};

inline bool isOutput(const sema::IoPoint& point) {
  return point.direction == syntax::Direction::Output;
}

inline StateBit bitOf(const sema::IoPoint& point, std::uint32_t index) {
  return {point.offset + (point.bit + index) / 8, (point.bit + index) % 8};
}

/// The name of one bit: a BOOL's own, or `name.3`.
std::string bitName(const sema::IoPoint& point, std::uint32_t index);

} // namespace stc::wiring
