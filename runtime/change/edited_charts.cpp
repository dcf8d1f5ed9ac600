#include "runtime/change/edited_charts.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/state/saved_charts.hpp"

#include <cstring>

namespace stc::rt {
namespace {

/// `$chart$` and `running` of `$chart$running`. Both are empty for a variable of no SFC.
std::pair<std::string_view, std::string_view> prefixAndRoleOf(std::string_view name) {
  if (!SavedCharts::isChartState(name)) {
    return {};
  }
  const std::size_t end = name.rfind('$') + 1;
  return {name.substr(0, end), name.substr(end)};
}

} // namespace

EditedCharts::EditedCharts(const Program& old, const SlotPair& instance, Table<Member> members,
                           const std::vector<const Member*>& successors)
    : old_(&old), instance_(instance), members_(members), successors_(&successors) {
  for (const Member& member : members) {
    const auto [prefix, role] = prefixAndRoleOf(member.name);
    if (role == "form" && !(keepsValue(find(prefix, "form")) && keepsValue(find(prefix, "branches")))) {
      edited_.push_back(prefix);
    }
  }
}

SlotPair EditedCharts::find(std::string_view prefix, std::string_view role) const {
  SlotPair found;
  for (std::size_t index = 0; index < members_.count; ++index) {
    if (const Member& member = members_[index]; prefixAndRoleOf(member.name) == std::pair(prefix, role)) {
      found.before = {&old_->types[member.type], instance_.before.offset + member.offset};
      if (const Member* present = (*successors_)[index]) {
        found.after = {&program.types[present->type], instance_.after.offset + present->offset};
      }
    }
  }
  return found;
}

bool EditedCharts::keepsValue(const SlotPair& variable) const {
  return variable.after.type != nullptr &&
         std::memcmp(old_->state + variable.before.offset, variable.after.address(), sizeof(int32_t)) == 0;
}

bool EditedCharts::isOutdated(const Member& member) const {
  const auto [prefix, role] = prefixAndRoleOf(member.name);
  const Type& type = old_->types[member.type];
  const bool goesByNumber = type.kind == Kind::Array && type.count == 0;
  return std::ranges::count(edited_, prefix) > 0 &&
         (goesByNumber || role == "form" || role == "branches" || role == "fingerprint");
}

void EditedCharts::addGuards(const std::string& instance,
                             std::vector<TransferPlan::ChartGuard>& guards) const {
  for (const std::string_view prefix : edited_) {
    const uint32_t running = find(prefix, "running").before.offset;
    const SlotPair steps = find(prefix, "isActive");
    if (steps.before.type == nullptr) {
      continue;
    }
    if (steps.after.type != nullptr && !keepsValue(find(prefix, "branches"))) {
      guards.push_back({running, running,
                        concat("the simultaneous sequences in the SFC of ", quoted(instance),
                               " start or end at other steps than before, so its active steps may no longer "
                               "belong together; stop the PLC and start the new program")});
    }
    for (uint32_t position = 0; position < steps.before.type->count; ++position) {
      if (steps.after.type == nullptr ||
          !matchElement(*old_, *steps.before.type, *steps.after.type, position)) {
        guards.push_back({running, steps.before.offset + position,
                          concat("the step ", quoted(enumeratorsOf(*old_, *steps.before.type)[position].name),
                                 " of ", quoted(instance),
                                 " is active, and the new program does not have it; try again when the SFC "
                                 "has left it")});
      }
    }
  }
}

} // namespace stc::rt
