// Tells which numbers have been joined, directly or through others.
#pragma once

#include <numeric>
#include <vector>

namespace stc::draw {

class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The same number for all members of a set.
  std::size_t find(std::size_t member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  void join(std::size_t one, std::size_t other) {
    const std::size_t root = find(other);
    parents_[find(one)] = root;
  }

private:
  std::vector<std::size_t> parents_;
};

} // namespace stc::draw
