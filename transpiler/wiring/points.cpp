#include "wiring/points.hpp"

#include "text/codes.hpp"

#include <algorithm>
#include <cassert>

namespace stc::wiring {

PointIndex::PointIndex(const std::vector<sema::IoPoint>& points, Diagnostics& diagnostics)
    : diagnostics_(&diagnostics) {
  for (const sema::IoPoint& point : points) {
    names_.push_back(point.name);
    exact_.emplace(point.name, &point);
    if (!point.address.empty()) {
      exact_.emplace(point.address, &point);
    }
    if (!point.alias.empty()) {
      listed_.emplace(point.alias, &point);
    }
    if (const std::size_t dot = point.name.find('.');
        dot != std::string::npos && !point.name.starts_with('%')) {
      shortened_[point.name.substr(dot + 1)].push_back(&point);
    }
  }
}

std::vector<const sema::IoPoint*> PointIndex::matches(std::string_view name) const {
  if (const auto exact = exact_.find(name); exact != exact_.end()) {
    return {exact->second};
  }
  if (const auto shortened = shortened_.find(name); shortened != shortened_.end()) {
    return shortened->second;
  }
  const auto listed = listed_.find(name);
  return listed == listed_.end() ? std::vector<const sema::IoPoint*>() : std::vector{listed->second};
}

std::vector<const sema::IoPoint*> PointIndex::partsOf(std::string_view name) const {
  const auto isPart = [&](std::string_view path) {
    return skipPrefix(path, name) && (path.starts_with('[') || path.starts_with('.'));
  };
  std::vector<const sema::IoPoint*> whole;
  std::vector<const sema::IoPoint*> shortened;
  for (const std::string_view path : names_) {
    if (isPart(path) || isPart(path.substr(path.find('.') + 1))) {
      (isPart(path) ? whole : shortened).push_back(exact_.find(path)->second);
    }
  }
  return whole.empty() ? shortened : whole;
}

std::optional<sema::IoPoint> PointIndex::find(std::string_view name, Location where) const {
  std::vector<const sema::IoPoint*> found = matches(name);
  std::optional<std::uint32_t> bit;
  if (const std::size_t dot = name.rfind('.'); found.empty() && dot != std::string_view::npos) {
    bit = parseNumber<std::uint32_t>(name.substr(dot + 1));
    if (bit) {
      found = matches(name.substr(0, dot));
      std::erase_if(found,
                    [&](const sema::IoPoint* point) { return point->bits == 1 || *bit >= point->bits; });
    }
  }
  if (found.empty()) {
    if (const std::vector<const sema::IoPoint*> parts = partsOf(name); !parts.empty()) {
      diagnostics_->report(code::unknownPoint, where,
                           R"(`{}` holds several values; name one of them in each entry, such as "{}")", name,
                           parts.front()->name);
      return std::nullopt;
    }
    const NearestName nearest = nearestName(name, names_);
    const std::string hint = nearest.suggestion();
    diagnostics_->report(code::unknownPoint, where, "the project has no input or output named `{}`{}", name,
                         hint.empty() ? "; correct or remove this entry" : hint);
    diagnostics_->suggest(name, nearest.best());
    return std::nullopt;
  }
  const auto elsewhere = std::ranges::find_if(
      found, [&](const sema::IoPoint* other) { return bitOf(*other, 0) != bitOf(*found[0], 0); });
  if (elsewhere != found.end()) {
    diagnostics_->report(code::unknownPoint, where, "`{}` could be `{}` or `{}`; write it in full", name,
                         found[0]->name, (*elsewhere)->name);
    return std::nullopt;
  }
  sema::IoPoint point = *found[0];
  if (bit) {
    const StateBit state = bitOf(point, *bit);
    point = {.name = bitName(point, *bit),
             .where = point.where,
             .direction = point.direction,
             .typeName = "BOOL",
             .offset = state.offset,
             .bit = static_cast<std::uint8_t>(state.bit)};
  }
  return point;
}

std::string bitName(const sema::IoPoint& point, std::uint32_t index) {
  assert(index < point.bits);
  return point.bits == 1 ? point.name : fmt::format("{}.{}", point.name, index);
}

} // namespace stc::wiring
