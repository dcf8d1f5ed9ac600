// Cuts a long row of statements or units into pieces, at places that an edit seldom moves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace stc::ir {

struct Weighed {
  std::size_t size = 0;
  /// Stays the same when other items change. See `stableHash`.
  std::uint64_t hash = 0;
};

/// The items from `first` up to, but without, `end`.
struct Piece {
  std::size_t first = 0;
  std::size_t end = 0;
  std::size_t size = 0;

  template <class Item>
  [[nodiscard]] std::vector<Item> of(const std::vector<Item>& items) const {
    const std::span<const Item> own = std::span(items).subspan(first, end - first);
    return {own.begin(), own.end()};
  }
};

/// A piece is larger than `most` only if it is one item. Most are at least a third of that.
std::vector<Piece> partition(std::span<const Weighed> items, std::size_t most);

/// Adds a text to a hash that is the same on every machine.
std::uint64_t stableHash(std::string_view text, std::uint64_t hash = 0);

} // namespace stc::ir
