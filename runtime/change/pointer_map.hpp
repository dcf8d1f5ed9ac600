// Finds where in the new state an old pointer's target has gone.
#pragma once

#include "runtime/change/transfer_plan.hpp"
#include "stc/arena.hpp"

#include <cstring>

namespace stc::rt {

inline Address loadAddress(const unsigned char* bytes) {
  Address address = 0;
  std::memcpy(&address, bytes, sizeof address);
  return address;
}

class PointerMap {
public:
  PointerMap(TypeMatcher& types, const std::vector<SlotPair>& roots)
      : types_(&types), old_(&types.old()), roots_(&roots) {}

  /// The value for the new pointer. Nothing when the target is gone, or no longer suits the pointer.
  /// An address that leads to no variable stays as it is.
  std::optional<Address> translate(Address address, const Type& oldPointer, const Type& newPointer);
  /// Whether a number is the address of a variable that is no longer there.
  bool isOutdated(Address number);

  /// The old variable at an offset. Empty for a place between variables.
  [[nodiscard]] std::string nameAt(uint32_t offset) const;
  [[nodiscard]] std::string describeTarget(Address address) const;

private:
  struct Found {
    uint32_t offset;
    /// A variable of the type that the pointer is for starts there.
    bool isExact;
  };

  [[nodiscard]] bool isVariableAddress(Address address) const;
  std::optional<Address> translateOffset(uint32_t offset);
  std::optional<Found> follow(const Type& before, const Type& after, uint32_t offset);
  std::optional<Found> followIntoPart(const Type& before, const Type& after, uint32_t offset);

  TypeMatcher* types_;
  const Program* old_;
  const std::vector<SlotPair>* roots_;
  /// What the pointer at hand is for; null when that is not known.
  const Type* oldTarget_ = nullptr;
  const Type* newTarget_ = nullptr;
};

} // namespace stc::rt
