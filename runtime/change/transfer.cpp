#include "runtime/change/transfer.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/state/convert_value.hpp"

namespace stc::rt {

StateTransfer::StateTransfer(const Program& old, ChangeReport& report)
    : old_(&old), report_(&report), types_(old), plan_(planTransfer(types_, report)),
      map_(types_, plan_.roots), arena_(types_, map_, plan_, report) {}

void StateTransfer::run() {
  const unsigned char* before = old_->state;
  for (const TransferPlan::ChartGuard& guard : plan_.chartGuards) {
    if (before[guard.running] != 0 && before[guard.step] != 0) {
      report_->refuse(guard.reason);
    }
  }
  for (const TransferPlan::Copy& copy : plan_.copies) {
    std::memcpy(program.state + copy.to, before + copy.from, copy.size);
  }
  for (const SlotPair& value : plan_.conversions) {
    convert(value);
  }
  for (TransferPlan::Pointer& pointer : plan_.pointers) {
    carry(pointer);
  }
  for (const uint32_t offset : plan_.hiddenAddresses) {
    if (const Address number = loadAddress(before + offset); map_.isOutdated(number)) {
      report_->refuse(concat(quoted(map_.nameAt(offset)), " holds the address of ",
                             map_.describeTarget(number),
                             " in an integer or a union, and that variable would move; keep addresses in "
                             "variables of a pointer type"));
    }
  }
  arena_.run();
}

void StateTransfer::convert(const SlotPair& value) {
  Type type = *value.before.type;
  if (std::exchange(savedType_, value.before.type) != value.before.type) {
    saved_.enumerators.clear();
    for (const Enumerator& enumerator :
         type.kind == Kind::Enum ? enumeratorsOf(*old_, type) : Table<Enumerator>()) {
      saved_.enumerators.emplace_back(enumerator.name, enumerator.value);
    }
  }
  saved_.count = 1;
  saved_.takeValues(type, old_->state + value.before.offset, value.before.bit);
  type.size = saved_.valueSize;
  if (!convertValue(saved_, type, 0, value.after)) {
    report_->refuse(concat("the value of ", quoted(map_.nameAt(value.before.offset)),
                           " does not fit its new type, ", value.after.type->name,
                           "; give it one that does first, or rename the variable"));
  }
}

void StateTransfer::carry(TransferPlan::Pointer& pointer) {
  const Address address = loadAddress(old_->state + pointer.before.offset);
  if (address != pointer.lastBefore) {
    const std::optional<Address> moved = map_.translate(address, *pointer.before.type, *pointer.after.type);
    if (!moved && !pointer.isScratch) {
      report_->refuse(concat(quoted(map_.nameAt(pointer.before.offset)), " points to ",
                             map_.describeTarget(address),
                             ", which is gone or no longer suits the pointer; have the program point it "
                             "elsewhere first"));
      return;
    }
    pointer.lastBefore = address;
    pointer.lastAfter = moved.value_or(0);
  }
  std::memcpy(pointer.after.address(), &pointer.lastAfter, sizeof pointer.lastAfter);
}

} // namespace stc::rt
