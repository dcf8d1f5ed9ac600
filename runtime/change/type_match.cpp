#include "runtime/change/type_match.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/state/saved_charts.hpp"

namespace stc::rt {
namespace {

constexpr std::size_t tablesInImage = 5;

bool keepsEnumerators(const Program& old, const Type& before, const Type& after) {
  return std::ranges::all_of(enumeratorsOf(old, before), [&](const Enumerator& former) {
    return std::ranges::any_of(enumeratorsOf(after), [&](const Enumerator& present) {
      return present.value == former.value && sameName(present.name, former.name);
    });
  });
}

/// The images, or with a table for each size, those tables.
std::vector<Region> imageTablesOf(const Program& layout) {
  if (layout.separatesSizes) {
    return {std::begin(layout.addressTables), std::end(layout.addressTables)};
  }
  return {layout.inputImage, layout.outputImage, layout.memoryImage};
}

} // namespace

const TypeMatch& TypeMatcher::match(const Type& before, const Type& after) {
  const auto [entry, isNew] = known_.try_emplace({&before, &after});
  TypeMatch& result = entry->second;
  if (!isNew || before.kind != after.kind) {
    return result;
  }
  result.sameLayout = before.size == after.size;
  if (before.kind == Kind::Struct) {
    matchStructures(before, after, result);
  } else if (before.kind == Kind::Array) {
    result = match(old_->types[before.element], program.types[after.element]);
    result.successors.clear();
    result.sameLayout = result.sameLayout && before.low == after.low && before.high == after.high &&
                        keepsEnumerators(*old_, before, after);
  } else if (before.kind == Kind::Enum) {
    result.sameLayout = result.sameLayout && keepsEnumerators(*old_, before, after);
  } else {
    result.sameLayout = result.sameLayout && before.low == after.low && before.high == after.high;
    result.hasAddresses = before.kind == Kind::Pointer;
  }
  return result;
}

void TypeMatcher::matchStructures(const Type& before, const Type& after, TypeMatch& result) {
  const Table<Member> members = membersOf(*old_, before);
  result.successors = matchMembers(members, membersOf(after));
  result.sameLayout = result.sameLayout && before.count == after.count && before.isUnion == after.isUnion &&
                      (before.classId == 0) == (after.classId == 0);
  result.hasOwnValues = before.classId != after.classId;
  for (std::size_t index = 0; index < members.count; ++index) {
    const Member& former = members[index];
    const Member* present = result.successors[index];
    if (present == nullptr) {
      result.sameLayout = false;
      continue;
    }
    const Type& type = program.types[present->type];
    const TypeMatch& inner = match(old_->types[former.type], type);
    const unsigned flags = former.flags | present->flags;
    const bool isLocated = (former.flags & present->flags & flag::absolute) != 0;
    const bool staysPut =
        (flags & flag::absolute) == 0 && former.offset == present->offset && former.bit == present->bit;
    const bool isConstant = (flags & flag::constant) != 0;
    const bool isTable = (isConstant && Slot{&type}.isAggregate()) || SavedCharts::isChartState(former.name);
    result.sameLayout = result.sameLayout && inner.sameLayout && (isLocated || staysPut);
    result.hasOwnTables = result.hasOwnTables || inner.hasOwnTables || isTable;
    result.hasOwnValues = result.hasOwnValues || inner.hasOwnValues || isConstant || isTable;
    result.hasAddresses =
        result.hasAddresses || inner.hasAddresses || (flags & (flag::absolute | flag::holdsAddress)) != 0;
  }
}

std::vector<const Member*> matchMembers(Table<Member> before, Table<Member> after) {
  // Globals of two lists may share a name, so the name with its list decides first. Equals go in order.
  std::vector<const Member*> successors(before.count);
  std::vector<bool> isTaken(after.count);
  for (const bool withAlias : {true, false}) {
    const auto keyOf = [&](const Member& member) {
      const bool counts = withAlias && member.alias != nullptr && (member.flags & flag::hidden) == 0;
      return upper(concat(member.name, ' ', counts ? member.alias : ""));
    };
    std::multimap<std::string, std::size_t> candidates;
    for (std::size_t index = 0; index < after.count; ++index) {
      if (!isTaken[index]) {
        candidates.emplace(keyOf(after[index]), index);
      }
    }
    for (std::size_t index = 0; index < before.count; ++index) {
      const auto [first, last] = candidates.equal_range(keyOf(before[index]));
      if (successors[index] == nullptr && first != last) {
        successors[index] = &after[first->second];
        isTaken[first->second] = true;
        candidates.erase(first);
      }
    }
  }
  return successors;
}

std::optional<uint32_t> matchElement(const Program& old, const Type& before, const Type& after,
                                     uint32_t position) {
  if (before.count == 0 || after.count == 0) {
    const int64_t index = before.low + position;
    return index >= after.low && index <= after.high ? std::optional<uint32_t>(index - after.low)
                                                     : std::nullopt;
  }
  // An element without a name is one that the SFC does not use.
  const std::string_view name = position < before.count ? enumeratorsOf(old, before)[position].name : "";
  for (uint32_t found = 0; !name.empty() && found < after.count; ++found) {
    if (sameName(enumeratorsOf(after)[found].name, name)) {
      return found;
    }
  }
  return std::nullopt;
}

bool isKindOf(const Type& type, const Type& target) {
  if (type.kind == Kind::String || type.kind == Kind::WideString) {
    return type.kind == target.kind;
  }
  if (sameName(type.name, target.name)) {
    return true;
  }
  const std::string_view ancestors = type.ancestors;
  return !ancestors.empty() && std::ranges::any_of(split(ancestors, ','), [&](std::string_view name) {
    return sameName(name, target.name);
  });
}

bool hasSameAddress(const Program& old, const Slot& before, const Slot& after) {
  if (old.separatesSizes != program.separatesSizes || before.bit != after.bit ||
      before.size() != after.size()) {
    return false;
  }
  const std::vector<Region> former = imageTablesOf(old);
  const std::vector<Region> present = imageTablesOf(program);
  for (std::size_t index = 0; index < former.size(); ++index) {
    const uint32_t address = before.offset - former[index].offset;
    if (address < std::min(former[index].size, present[index].size) &&
        address == after.offset - present[index].offset) {
      return true;
    }
  }
  return false;
}

std::vector<std::pair<Region, Region>> memoryTablesOf(const Program& old) {
  if (!old.separatesSizes || !program.separatesSizes) {
    return {old.separatesSizes == program.separatesSizes ? std::pair(old.memoryImage, program.memoryImage)
                                                         : std::pair(Region(), Region())};
  }
  std::vector<std::pair<Region, Region>> tables;
  for (std::size_t index = 2 * tablesInImage; index < 3 * tablesInImage; ++index) {
    tables.emplace_back(old.addressTables[index], program.addressTables[index]);
  }
  return tables;
}

} // namespace stc::rt
