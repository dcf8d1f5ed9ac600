// How the types of the old program correspond to those of this one. Members are matched by name.
#pragma once

#include "runtime/change/blueprint.hpp"

#include <map>

namespace stc::rt {

struct TypeMatch {
  /// For each member of an old structure: the new one of its name, or null.
  std::vector<const Member*> successors;
  /// Every part lies where it lay, and its bits mean what they meant.
  bool sameLayout = false;
  /// It holds what the new program must keep its own values of: constants, and the numbers of classes.
  bool hasOwnValues = false;
  /// Some of those are tables, which its code reads.
  bool hasOwnTables = false;
  /// It holds pointers, integers that may hold addresses, or located variables.
  bool hasAddresses = false;
};

class TypeMatcher {
public:
  explicit TypeMatcher(const Program& oldLayout) : old_(&oldLayout) {}

  [[nodiscard]] const Program& old() const { return *old_; }
  const TypeMatch& match(const Type& before, const Type& after);

private:
  void matchStructures(const Type& before, const Type& after, TypeMatch& result);

  const Program* old_;
  std::map<std::pair<const Type*, const Type*>, TypeMatch> known_;
};

/// For each of the old members, the new one of its name, or null.
std::vector<const Member*> matchMembers(Table<Member> before, Table<Member> after);

/// Where an element of an old array is in the new one: at its index, or in a table of an SFC at its name.
std::optional<uint32_t> matchElement(const Program& old, const Type& before, const Type& after,
                                     uint32_t position);

/// Whether a pointer to `target` is meant for a value of this type. Both are of one program.
bool isKindOf(const Type& type, const Type& target);

/// Whether an old and a new slot are the same bits of %I, %Q or %M.
bool hasSameAddress(const Program& old, const Slot& before, const Slot& after);
/// The tables of %M, each as it was and as it is.
std::vector<std::pair<Region, Region>> memoryTablesOf(const Program& old);

} // namespace stc::rt
