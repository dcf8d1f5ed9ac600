#include "runtime/change/arena_transfer.hpp"

#include "runtime/shared/text.hpp"

#include <array>

namespace stc::rt {
namespace {

/// The parts of the arena in a state; see `Arena`.
struct ArenaParts {
  ArenaParts(unsigned char* state, Region arena)
      : bytes(state + arena.offset), tags(bytes + arena.size + arenaSlack(arena.size)),
        granules(arena.size / arenaGranule) {}

  /// How many granules there are up to the last that has ever been used, or a few more.
  [[nodiscard]] std::size_t used() const {
    static constexpr std::array<unsigned char, 256> unused{};
    std::size_t end = granules;
    while (end > 0) {
      const std::size_t step = std::min(end, unused.size());
      if (std::memcmp(tags + end - step, unused.data(), step) != 0) {
        break;
      }
      end -= step;
    }
    return end;
  }

  void copyTo(const ArenaParts& target) const {
    const std::size_t count = std::min(used(), target.granules);
    // A string may run on behind its block.
    const std::size_t slack = std::min({arenaSlack(granules), arenaSlack(target.granules), std::size_t{64}});
    std::memset(target.tags, 0, target.used());
    std::memcpy(target.tags, tags, count);
    std::memcpy(target.bytes, bytes, (count + slack) * arenaGranule);
    std::memcpy(target.tags + target.granules, tags + granules, sizeof(ArenaCursor));
  }

  unsigned char* bytes;
  unsigned char* tags;
  std::size_t granules;
};

constexpr const char* freeThemFirst =
    "; have the program delete them first, or stop the PLC and start the new one";

} // namespace

void copyStateTo(unsigned char* copy) {
  std::memcpy(copy, program.state, program.arena.size > 0 ? program.arena.offset : program.stateSize);
  if (program.arena.size > 0) {
    ArenaParts(program.state, program.arena).copyTo({copy, program.arena});
  }
}

ArenaTransfer::ArenaTransfer(TypeMatcher& types, PointerMap& map, const TransferPlan& plan,
                             ChangeReport& report)
    : types_(&types), old_(&types.old()), map_(&map), plan_(&plan), report_(&report) {
  for (const uint32_t number : old_->allocatedTypes) {
    const Type& before = old_->types[number];
    const auto* after = std::ranges::find_if(
        program.types, [&](const Type& type) { return sameName(type.name, before.name); });
    const Class kind{&before, after == program.types.end() ? nullptr : after};
    if (kind.after == nullptr || !keepsLayout(kind) || types.match(before, *after).hasAddresses ||
        types.match(before, *after).hasOwnValues) {
      needsVisit_ = true;
    }
    if (Slot{&before}.isAggregate() || before.kind == Kind::Pointer || before.kind == Kind::Enum) {
      classes_.push_back(kind);
    }
  }
  if (old_->arena.size > 0 && program.arena.size > 0 && ArenaParts(program.state, program.arena).used() > 0) {
    refuseNewAllocations();
  }
}

/// The old arena replaces the one in which FB_Init has just made blocks.
void ArenaTransfer::refuseNewAllocations() {
  std::vector<bool> isCarried(program.arena.offset);
  for (const TransferPlan::Pointer& pointer : plan_->pointers) {
    isCarried[pointer.after.offset] = true;
  }
  const auto check = [&](const Variable& variable) {
    if (variable.type->kind == Kind::Pointer && !isCarried[variable.offset] &&
        isArenaAddress(loadAddress(variable.address()))) {
      report_->refuse(concat(quoted(variable.name),
                             " is new, and gets memory from __NEW while it is initialised; "
                             "allocate that in a scan instead"));
    }
    return Visit::Enter;
  };
  for (const Variable& root : rootVariables()) {
    walk(root, check);
  }
}

bool ArenaTransfer::keepsLayout(const Class& kind) const {
  const TypeMatch& match = types_->match(*kind.before, *kind.after);
  return match.sameLayout && !match.hasOwnTables;
}

bool ArenaTransfer::isLive(std::size_t granule) const {
  const ArenaParts arena(old_->state, old_->arena);
  return granule < arena.granules && arena.tags[granule] - firstArenaTag < arenaTagCount;
}

uint32_t ArenaTransfer::sizeOfBlock(std::size_t granule) const {
  uint32_t size = 0;
  for (; isLive(granule); ++granule) {
    size += arenaGranule;
  }
  return size;
}

void ArenaTransfer::run() {
  if (old_->arena.size == 0) {
    return;
  }
  const ArenaParts arena(old_->state, old_->arena);
  const std::size_t used = arena.used();
  for (std::size_t granule = program.arena.size / arenaGranule; granule < used; ++granule) {
    if (isLive(granule)) {
      report_->refuse(
          concat("the new program has no room for the blocks that __NEW has made", freeThemFirst));
      return;
    }
  }
  if (program.arena.size == 0) {
    return;
  }
  arena.copyTo({program.state, program.arena});
  if (!needsVisit_) {
    return;
  }
  isReached_.assign(used, false);
  for (const TransferPlan::Pointer& pointer : plan_->pointers) {
    reach(loadAddress(old_->state + pointer.before.offset), *pointer.before.type);
  }
  adjustReachedBlocks();
  for (std::size_t granule = 1; granule < used; ++granule) {
    if (isLive(granule) && !isLive(granule - 1) && !isReached_[granule]) {
      checkUnknownBlock(granule);
      adjustReachedBlocks();
    }
  }
}

void ArenaTransfer::adjustReachedBlocks() {
  while (!pending_.empty()) {
    const auto [granule, kind] = pending_.back();
    pending_.pop_back();
    adjustBlock(granule, *kind);
  }
}

void ArenaTransfer::reach(Address address, const Type& pointer) {
  const ArenaParts arena(old_->state, old_->arena);
  const std::size_t granule = address % largestArena / arenaGranule;
  const bool startsBlock = isArenaAddress(address) && address % arenaGranule == 0 && isLive(granule) &&
                           arena.tags[granule] == address / largestArena && !isLive(granule - 1);
  if (!startsBlock || isReached_[granule]) {
    return;
  }
  const auto suits = [&](const Class& kind) {
    const uint32_t id = kind.before->classId;
    return (id == 0 || id == loadAddress(arena.bytes + granule * arenaGranule)) &&
           isKindOf(*kind.before, old_->types[pointer.element]);
  };
  if (std::ranges::count_if(classes_, suits) == 1) {
    isReached_[granule] = true;
    pending_.emplace_back(granule, &*std::ranges::find_if(classes_, suits));
  }
}

void ArenaTransfer::adjustBlock(std::size_t granule, const Class& kind) {
  if (kind.after == nullptr || !keepsLayout(kind)) {
    refuseClass(kind);
    return;
  }
  const uint32_t count = sizeOfBlock(granule) / kind.before->size;
  for (uint32_t position = 0; position < count; ++position) {
    adjust(*kind.before, *kind.after, granule * arenaGranule + position * kind.before->size, false);
  }
}

void ArenaTransfer::adjust(const Type& before, const Type& after, uint32_t offset, bool isHidden) {
  const TypeMatch& match = types_->match(before, after);
  if (!match.hasAddresses && !match.hasOwnValues && !isHidden) {
    return;
  }
  unsigned char* place = program.state + program.arena.offset + offset;
  if (before.kind == Kind::Array) {
    const Type& element = old_->types[before.element];
    for (uint32_t position = 0; position < elementCount(before); ++position) {
      adjust(element, program.types[after.element], offset + position * element.size, isHidden);
    }
  } else if (before.kind == Kind::Struct) {
    if (before.classId != 0 && loadAddress(place) == before.classId) {
      std::memcpy(place, &after.classId, sizeof after.classId);
    }
    for (std::size_t index = 0; index < before.count; ++index) {
      if (const Member& member = membersOf(*old_, before)[index]; (member.flags & flag::absolute) == 0) {
        adjust(old_->types[member.type], program.types[match.successors[index]->type], offset + member.offset,
               isHidden || before.isUnion || (member.flags & flag::holdsAddress) != 0);
      }
    }
  } else if (isHidden && before.size >= sizeof(Address)) {
    checkHiddenAddress(offset);
  } else if (before.kind == Kind::Pointer) {
    const Address address = loadAddress(place);
    reach(address, before);
    if (const std::optional<Address> moved = map_->translate(address, before, after)) {
      std::memcpy(place, &*moved, sizeof *moved);
    } else {
      report_->refuse(concat("a pointer in memory from __NEW leads to ", map_->describeTarget(address),
                             ", which is gone or has another type; have the program clear it first"));
    }
  }
}

/// It may be of any class that has its size.
void ArenaTransfer::checkUnknownBlock(std::size_t granule) {
  const uint32_t size = sizeOfBlock(granule);
  bool mayHoldAddresses = false;
  for (const Class& kind : classes_) {
    const uint32_t id = kind.before->classId;
    const bool suits =
        size >= kind.before->size && size % kind.before->size < arenaGranule &&
        (id == 0 || id == loadAddress(old_->state + old_->arena.offset + granule * arenaGranule));
    if (!suits || kind.after == nullptr) {
      continue;
    }
    if (id != 0) {
      isReached_[granule] = true;
      pending_.emplace_back(granule, &kind);
      return;
    }
    const TypeMatch& match = types_->match(*kind.before, *kind.after);
    mayHoldAddresses = mayHoldAddresses || match.hasAddresses;
    if (!keepsLayout(kind) || match.hasOwnValues) {
      refuseClass(kind);
    }
  }
  for (uint32_t offset = 0; mayHoldAddresses && offset < size; offset += sizeof(Address)) {
    checkHiddenAddress(granule * arenaGranule + offset);
  }
}

void ArenaTransfer::checkHiddenAddress(uint32_t offset) {
  if (const Address number = loadAddress(old_->state + old_->arena.offset + offset);
      map_->isOutdated(number)) {
    report_->refuse(concat("blocks from __NEW hold the address of ", map_->describeTarget(number),
                           " where it is not known to be a pointer, and that variable would move",
                           freeThemFirst));
  }
}

void ArenaTransfer::refuseClass(const Class& kind) {
  const bool hasTables = kind.after != nullptr && types_->match(*kind.before, *kind.after).sameLayout;
  report_->refuse(concat("__NEW has made values of ", quoted(kind.before->name),
                         hasTables ? ", whose constants or SFC cannot be brought up to date"
                                   : ", and the variables of that type have changed",
                         freeThemFirst));
}

} // namespace stc::rt
