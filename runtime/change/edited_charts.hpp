// The SFCs of one instance in an online change. runtime/state/saved_charts.hpp describes their variables.
#pragma once

#include "runtime/change/transfer_plan.hpp"

namespace stc::rt {

class EditedCharts {
public:
  /// `members` are the old ones of the instance. The new state must have its initial values.
  EditedCharts(const Program& old, const SlotPair& instance, Table<Member> members,
               const std::vector<const Member*>& successors);

  /// Whether the new program must keep its own value of the member.
  [[nodiscard]] bool isOutdated(const Member& member) const;
  /// Adds the conditions under which an edited SFC cannot go on.
  void addGuards(const std::string& instance, std::vector<TransferPlan::ChartGuard>& guards) const;

private:
  /// The variable of an SFC in both programs. Its new type is null when it is gone.
  [[nodiscard]] SlotPair find(std::string_view prefix, std::string_view role) const;
  [[nodiscard]] bool keepsValue(const SlotPair& variable) const;

  const Program* old_;
  SlotPair instance_;
  Table<Member> members_;
  const std::vector<const Member*>* successors_;
  /// What the names of each edited SFC's variables start with.
  std::vector<std::string_view> edited_;
};

} // namespace stc::rt
