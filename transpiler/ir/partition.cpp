#include "ir/partition.hpp"

#include <algorithm>
#include <tuple>

namespace stc::ir {
namespace {

/// Where to cut a piece in two: before the item with the lowest hash in its middle third. Cutting at the very
/// middle would move every cut whenever one item grows.
Piece frontOf(std::span<const Weighed> items, const Piece& whole) {
  const auto rank = [&](const Piece& front) {
    const std::size_t shorter = std::min(front.size, whole.size - front.size);
    const std::size_t shortfall = whole.size / 3 - std::min(shorter, whole.size / 3);
    return std::tuple(shortfall, items[front.end].hash, whole.size - shorter);
  };
  Piece best{whole.first, whole.first + 1, items[whole.first].size};
  for (Piece front = best; front.end < whole.end; front.size += items[front.end++].size) {
    if (rank(front) < rank(best)) {
      best = front;
    }
  }
  return best;
}

void halve(std::span<const Weighed> items, const Piece& whole, std::size_t most, std::vector<Piece>& pieces) {
  if (whole.size <= most || whole.end - whole.first == 1) {
    pieces.push_back(whole);
    return;
  }
  const Piece front = frontOf(items, whole);
  halve(items, front, most, pieces);
  halve(items, {front.end, whole.end, whole.size - front.size}, most, pieces);
}

} // namespace

std::vector<Piece> partition(std::span<const Weighed> items, std::size_t most) {
  Piece whole{0, items.size()};
  for (const Weighed& item : items) {
    whole.size += item.size;
  }
  std::vector<Piece> pieces;
  if (!items.empty()) {
    halve(items, whole, most, pieces);
  }
  return pieces;
}

std::uint64_t stableHash(std::string_view text, std::uint64_t hash) {
  constexpr std::uint64_t goldenRatio = 0x9E37'79B9'7F4A'7C15;
  for (const char letter : text) {
    hash = (hash + static_cast<unsigned char>(letter)) * goldenRatio;
    hash ^= hash >> 29U;
  }
  return hash;
}

} // namespace stc::ir
