#include "runtime/change/transfer_plan.hpp"

#include "runtime/change/edited_charts.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/convert_value.hpp"
#include "runtime/state/saved_charts.hpp"

namespace stc::rt {
namespace {

/// A variable on the way through both states.
struct PlanItem : SlotPair {
  /// In an array, that of every element: `tanks[*].level`.
  std::string name;
  /// Those of both members, with what they pass on.
  unsigned flags = 0;
  /// It gets a row in the report. Of an array, only the first element does.
  bool isListed = true;
  /// Its bytes are part of a larger copy.
  bool isCopied = false;
  bool isInUnion = false;
};

Slot slotIn(const Program& layout, uint32_t holder, const Member& member) {
  return {&layout.types[member.type], ((member.flags & flag::absolute) != 0 ? 0 : holder) + member.offset,
          member.bit};
}

std::string pathOf(const PlanItem& holder, const Member& member) {
  return holder.name.empty() ? member.name : concat(holder.name, '.', member.name);
}

/// Located variables lie before all others. A name for a later place is an access path, with no value of its
/// own.
uint32_t endOfImages(const Program& layout) {
  uint32_t end = layout.stateSize;
  for (const Member& root : layout.roots) {
    end = (root.flags & flag::absolute) == 0 ? std::min(end, root.offset) : end;
  }
  return end;
}

class TransferPlanner {
public:
  TransferPlanner(TypeMatcher& types, ChangeReport& report)
      : types_(&types), old_(&types.old()), report_(&report), oldImagesEnd_(endOfImages(*old_)),
        imagesEnd_(endOfImages(program)) {}

  TransferPlan run() {
    planMembers({}, old_->roots, program.roots, matchMembers(old_->roots, program.roots));
    planMemoryImage();
    return std::move(plan_);
  }

private:
  void planMembers(const PlanItem& holder, Table<Member> before, Table<Member> after,
                   std::vector<const Member*> successors) {
    const bool isRoot = holder.before.type == nullptr;
    matchRenamedAddresses(before, after, successors);
    const EditedCharts charts(*old_, holder, before, successors);
    charts.addGuards(holder.name, plan_.chartGuards);
    std::vector<bool> isMatched(after.count);
    for (std::size_t index = 0; index < before.count; ++index) {
      const Member& former = before[index];
      const Member* present = successors[index];
      const Slot slot = slotIn(*old_, holder.before.offset, former);
      const bool isLocated = (former.flags & flag::absolute) != 0;
      if (isLocated && slot.offset < oldImagesEnd_) {
        oldLocated_.push_back(slot);
      }
      if (present == nullptr) {
        list(holder, former, "dropped");
        continue;
      }
      isMatched[present - after.items] = true;
      const PlanItem item = itemOf(holder, former, *present);
      if (isLocated && slot.offset < oldImagesEnd_ &&
          !hasSameAddress(*old_, slot, {slot.type, item.after.offset, item.after.bit})) {
        vacated_.push_back(slot);
      }
      const bool isAccessPath = (isLocated && slot.offset >= oldImagesEnd_) ||
                                ((present->flags & flag::absolute) != 0 && present->offset >= imagesEnd_);
      if ((isRoot || isLocated) && !isAccessPath) {
        plan_.roots.push_back(item);
      }
      // Among the globals, an SFC has only its fixed tables.
      const bool isFixed =
          (item.flags & flag::constant) != 0 || (isRoot && SavedCharts::isChartState(former.name));
      if (!isAccessPath && !isFixed && !charts.isOutdated(former)) {
        planItem(item);
      }
    }
    for (std::size_t index = 0; index < after.count; ++index) {
      if (!isMatched[index]) {
        list(holder, after[index], "new");
      }
    }
  }

  /// A located variable that only has another name is still the same input or output.
  void matchRenamedAddresses(Table<Member> before, Table<Member> after,
                             std::vector<const Member*>& successors) const {
    for (std::size_t index = 0; index < before.count; ++index) {
      if (successors[index] != nullptr || (before[index].flags & flag::absolute) == 0) {
        continue;
      }
      for (const Member& present : after) {
        const Slot former = slotIn(*old_, 0, before[index]);
        const Slot slot = slotIn(program, 0, present);
        if ((present.flags & flag::absolute) != 0 && hasSameAddress(*old_, former, slot) &&
            types_->match(*former.type, *slot.type).sameLayout &&
            std::ranges::count(successors, &present) == 0) {
          successors[index] = &present;
          break;
        }
      }
    }
  }

  [[nodiscard]] PlanItem itemOf(const PlanItem& holder, const Member& former, const Member& present) const {
    const unsigned flags = former.flags | present.flags;
    return {{slotIn(*old_, holder.before.offset, former), slotIn(program, holder.after.offset, present)},
            pathOf(holder, present),
            flags,
            holder.isListed && (flags & flag::hidden) == 0,
            holder.isCopied && (flags & flag::absolute) == 0,
            holder.isInUnion};
  }

  void list(const PlanItem& holder, const Member& member, const char* word) {
    if (holder.isListed && (member.flags & (flag::hidden | flag::constant)) == 0) {
      report_->add(word, pathOf(holder, member));
    }
  }

  void listConversion(const PlanItem& item) {
    if (item.isListed) {
      const std::string_view before = item.before.type->name;
      const std::string_view after = item.after.type->name;
      report_->add("converted", item.name,
                   before == after ? concat(after, " has changed") : concat("from ", before, " to ", after));
    }
  }

  void planItem(PlanItem item) {
    const Type& before = *item.before.type;
    const Type& after = *item.after.type;
    const TypeMatch& match = types_->match(before, after);
    const bool isBit = item.before.bit != wholeBytes || item.after.bit != wholeBytes;
    if (match.sameLayout && (item.flags & flag::instance) == 0 && std::exchange(item.isListed, false)) {
      report_->add("kept", item.name);
    }
    if (match.sameLayout && !match.hasOwnValues && !isBit && !std::exchange(item.isCopied, true)) {
      addCopy(item.before.offset, item.after.offset, before.size);
    }
    if (item.isCopied && !match.hasAddresses && (item.flags & flag::holdsAddress) == 0 && !item.isListed) {
      return;
    }
    if (before.kind == Kind::Struct && after.kind == Kind::Struct) {
      planStructure(std::move(item), match);
    } else if (before.kind == Kind::Array && after.kind == Kind::Array) {
      planArray(std::move(item));
    } else {
      planValue(item);
    }
  }

  void planStructure(PlanItem item, const TypeMatch& match) {
    const Type& before = *item.before.type;
    const Type& after = *item.after.type;
    if ((before.isUnion || after.isUnion) && !item.isCopied) {
      // Nothing says which member is in use, so those that stay must still mean the same.
      bool keepsMeaning = before.isUnion && after.isUnion;
      for (std::size_t index = 0; index < before.count; ++index) {
        const Member* present = match.successors[index];
        const Type& former = old_->types[membersOf(*old_, before)[index].type];
        keepsMeaning = keepsMeaning &&
                       (present == nullptr || types_->match(former, program.types[present->type]).sameLayout);
      }
      if (!keepsMeaning) {
        refuseType(item);
        return;
      }
      addCopy(item.before.offset, item.after.offset, std::min(before.size, after.size));
      item.isCopied = true;
    }
    if (!sameName(before.name, after.name)) {
      listConversion(item);
    }
    item.isInUnion = item.isInUnion || before.isUnion;
    planMembers(item, membersOf(*old_, before), membersOf(after), match.successors);
  }

  void planArray(PlanItem item) {
    const Type& before = *item.before.type;
    const Type& after = *item.after.type;
    const Type& former = old_->types[before.element];
    const Type& present = program.types[after.element];
    const TypeMatch& elements = types_->match(former, present);
    if (before.low != after.low || before.high != after.high || present.kind != Kind::Struct) {
      listConversion(item);
    }
    const SlotPair whole = item;
    item.name += "[*]";
    item.isListed = item.isListed && present.kind == Kind::Struct && !elements.sameLayout;
    for (uint32_t position = 0; position < elementCount(before); ++position) {
      if (const std::optional<uint32_t> found = matchElement(*old_, before, after, position)) {
        item.before = {&former, whole.before.offset + position * former.size};
        item.after = {&present, whole.after.offset + *found * present.size};
        planItem(item);
        item.isListed = false;
      }
    }
  }

  void planValue(const PlanItem& item) {
    const Type& before = *item.before.type;
    const Type& after = *item.after.type;
    const bool isPointer = before.kind == Kind::Pointer && after.kind == Kind::Pointer;
    if (isPointer && !item.isInUnion) {
      plan_.pointers.push_back({item, (item.flags & flag::hidden) != 0});
      return;
    }
    if ((isPointer || (item.flags & flag::holdsAddress) != 0) && item.before.size() >= sizeof(uint32_t)) {
      plan_.hiddenAddresses.push_back(item.before.offset);
    }
    if (item.isCopied) {
      return;
    }
    if (item.before.isAggregate() || item.after.isAggregate() || !areRelated(before, after)) {
      refuseType(item);
      return;
    }
    listConversion(item);
    plan_.conversions.push_back(item);
  }

  void refuseType(const PlanItem& item) {
    report_->refuse(concat("the value of ", quoted(item.name), " cannot be carried from the old ",
                           item.before.type->name, " to the new ", item.after.type->name,
                           "; give the variable another name, so that it starts from its initial value"));
  }

  void addCopy(uint32_t from, uint32_t to, uint32_t size) {
    TransferPlan::Copy* last = plan_.copies.empty() ? nullptr : &plan_.copies.back();
    if (last != nullptr && last->from + last->size == from && last->to + last->size == to) {
      last->size += size;
    } else {
      plan_.copies.push_back({from, to, size});
    }
  }

  /// Modbus clients and pointers reach %M without names, so it goes by address first. A new variable in a
  /// part that had no name, or whose variable has moved away, keeps its initial value.
  void planMemoryImage() {
    const std::vector<TransferPlan::Copy> named = std::exchange(plan_.copies, {});
    for (const auto& [before, after] : memoryTablesOf(*old_)) {
      for (uint32_t address = 0; address < std::min(before.size, after.size); ++address) {
        const uint32_t from = before.offset + address;
        const auto covers = [&](const Slot& slot) { return from - slot.offset < slot.size(); };
        const bool isWanted =
            program.state[after.offset + address] == 0 || std::ranges::any_of(oldLocated_, covers);
        if (isWanted && std::ranges::none_of(vacated_, covers)) {
          addCopy(from, after.offset + address, 1);
        }
      }
    }
    plan_.copies.insert(plan_.copies.end(), named.begin(), named.end());
  }

  TypeMatcher* types_;
  const Program* old_;
  ChangeReport* report_;
  uint32_t oldImagesEnd_;
  uint32_t imagesEnd_;
  std::vector<Slot> oldLocated_;
  /// Those of them that now start at another address, or at none.
  std::vector<Slot> vacated_;
  TransferPlan plan_;
};

} // namespace

TransferPlan planTransfer(TypeMatcher& types, ChangeReport& report) {
  return TransferPlanner(types, report).run();
}

} // namespace stc::rt
