#include "runtime/change/pointer_map.hpp"

#include "runtime/shared/text.hpp"
#include "stc/memory.hpp"

namespace stc::rt {
namespace {

bool spans(const Program& layout, const Member& member, uint32_t offset) {
  return offset - member.offset < Slot{&layout.types[member.type], 0, member.bit}.size();
}

/// The path from a value down to the part at an offset; nothing for its padding.
std::optional<std::string> pathWithin(const Program& layout, const Type& type, uint32_t offset) {
  if (type.kind == Kind::Array) {
    const Type& element = layout.types[type.element];
    const std::optional<std::string> rest = pathWithin(layout, element, offset % element.size);
    return rest ? std::optional(concat('[', type.low + offset / element.size, ']', *rest)) : std::nullopt;
  }
  if (type.kind != Kind::Struct) {
    return "";
  }
  for (const Member& member : membersOf(layout, type)) {
    if ((member.flags & flag::absolute) == 0 && spans(layout, member, offset)) {
      const std::optional<std::string> rest =
          pathWithin(layout, layout.types[member.type], offset - member.offset);
      return rest ? std::optional(concat('.', member.name, *rest)) : std::nullopt;
    }
  }
  // An instance may start with the number of its class, or be empty.
  return offset == 0 ? std::optional("") : std::nullopt;
}

} // namespace

bool PointerMap::isVariableAddress(Address address) const {
  return address - stateStart < (old_->arena.size > 0 ? old_->arena.offset : old_->stateSize);
}

std::optional<Address> PointerMap::translate(Address address, const Type& oldPointer,
                                             const Type& newPointer) {
  if (!isVariableAddress(address)) {
    return address;
  }
  oldTarget_ = &old_->types[oldPointer.element];
  newTarget_ = &program.types[newPointer.element];
  const uint32_t offset = address - stateStart;
  if (const std::optional<Address> found = translateOffset(offset)) {
    return found;
  }
  // A pointer that has walked through an array ends just behind it.
  if (offset >= oldTarget_->size && nameAt(offset).empty()) {
    if (const std::optional<Address> last = translateOffset(offset - oldTarget_->size)) {
      return *last + newTarget_->size;
    }
  }
  return std::nullopt;
}

bool PointerMap::isOutdated(Address number) {
  oldTarget_ = newTarget_ = nullptr;
  return isVariableAddress(number) && translateOffset(number - stateStart) != number;
}

std::optional<Address> PointerMap::translateOffset(uint32_t offset) {
  std::optional<Address> inexact;
  // Located variables may overlap, and then the one of the pointer's type decides.
  for (const auto& [before, after] : *roots_) {
    if (offset - before.offset >= before.size()) {
      continue;
    }
    if (const std::optional<Found> found = follow(*before.type, *after.type, offset - before.offset)) {
      if (found->isExact) {
        return stateStart + after.offset + found->offset;
      }
      inexact = stateStart + after.offset + found->offset;
    }
  }
  for (const auto& [before, after] :
       inexact ? std::vector<std::pair<Region, Region>>() : memoryTablesOf(*old_)) {
    if (offset - before.offset < std::min(before.size, after.size)) {
      return stateStart + after.offset + (offset - before.offset);
    }
  }
  return inexact;
}

std::optional<PointerMap::Found> PointerMap::follow(const Type& before, const Type& after, uint32_t offset) {
  if (offset == 0 && oldTarget_ != nullptr && isKindOf(before, *oldTarget_)) {
    return isKindOf(after, *newTarget_) ? std::optional(Found{0, true}) : std::nullopt;
  }
  if (before.kind != after.kind) {
    return std::nullopt;
  }
  if (!Slot{&before}.isAggregate()) {
    const bool staysText =
        (before.kind == Kind::String || before.kind == Kind::WideString) && offset < after.size;
    return staysText || types_->match(before, after).sameLayout ? std::optional(Found{offset, false})
                                                                : std::nullopt;
  }
  const std::optional<Found> part = followIntoPart(before, after, offset);
  // A pointer of another type may be meant for the whole or for its first part, so those must stay together.
  if (part && !part->isExact && offset == 0 && part->offset != 0) {
    return std::nullopt;
  }
  const bool isPadding = !part && types_->match(before, after).sameLayout &&
                         pathWithin(*old_, before, offset).value_or("").empty();
  return isPadding ? Found{offset, false} : part;
}

std::optional<PointerMap::Found> PointerMap::followIntoPart(const Type& before, const Type& after,
                                                            uint32_t offset) {
  const auto shifted = [](std::optional<Found> found, uint32_t start) {
    return found ? std::optional(Found{start + found->offset, found->isExact}) : std::nullopt;
  };
  if (before.kind == Kind::Array) {
    const Type& former = old_->types[before.element];
    const Type& present = program.types[after.element];
    const std::optional<uint32_t> position = matchElement(*old_, before, after, offset / former.size);
    return position ? shifted(follow(former, present, offset % former.size), *position * present.size)
                    : std::nullopt;
  }
  const Table<Member> members = membersOf(*old_, before);
  for (std::size_t index = 0; index < members.count; ++index) {
    const Member& former = members[index];
    if ((former.flags & flag::absolute) != 0 || !spans(*old_, former, offset)) {
      continue;
    }
    const Member* present = types_->match(before, after).successors[index];
    if (present != nullptr && (present->flags & flag::absolute) == 0) {
      return shifted(follow(old_->types[former.type], program.types[present->type], offset - former.offset),
                     present->offset);
    }
  }
  return std::nullopt;
}

std::string PointerMap::nameAt(uint32_t offset) const {
  for (const Member& root : old_->roots) {
    if (spans(*old_, root, offset)) {
      const std::optional<std::string> rest = pathWithin(*old_, old_->types[root.type], offset - root.offset);
      return rest ? root.name + *rest : "";
    }
  }
  return "";
}

std::string PointerMap::describeTarget(Address address) const {
  const std::string name = nameAt(address - stateStart);
  return name.empty() ? "a place between variables" : quoted(name);
}

} // namespace stc::rt
