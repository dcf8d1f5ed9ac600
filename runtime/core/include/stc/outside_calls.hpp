// Calls that leave the program: externals, and the library's functions that ask the PLC or its host.
// A recording keeps their results, and a replay gives those back without making the call:
//
//   if (rt::beginOutsideCall(0x5e1f00d)) {
//     result = external::Scale_(raw, status);
//   }
//   rt::endOutsideCall(result, status);
#pragma once

#include "stc/strings.hpp"

namespace stc::rt {

class OutsideCalls {
public:
  /// `callee` is a hash of its name. False when the call is not to be made.
  virtual bool begin(uint32_t callee) = 0;
  /// External code has followed a pointer, and may write there.
  virtual void noteReached(void* place, size_t size) = 0;
  /// A recording reads the bytes, and a replay writes them.
  virtual void exchange(void* result, size_t size) = 0;
  virtual void end() = 0;

protected:
  ~OutsideCalls() = default;
};

/// Null unless the run is recorded or replayed.
inline OutsideCalls* outsideCalls = nullptr;

/// A test that plays recorded inputs sets this, so that no `{plant}` program overwrites them.
inline bool plantIsOff = false;

inline bool beginOutsideCall(uint32_t callee) {
  return outsideCalls == nullptr || outsideCalls->begin(callee);
}

template <class Value>
void exchangeResult(Value& result) {
  outsideCalls->exchange(&result, sizeof result);
}

template <size_t Capacity, class Unit>
void exchangeResult(Buffer<Capacity, Unit>& result) {
  auto size = static_cast<uint32_t>(result.size);
  outsideCalls->exchange(&size, sizeof size);
  result.size = size < Capacity ? size : Capacity;
  outsideCalls->exchange(result.items, result.size * sizeof(Unit));
}

template <class... Values>
void endOutsideCall(Values&... results) {
  if (outsideCalls != nullptr) {
    (exchangeResult(results), ...);
    outsideCalls->end();
  }
}

} // namespace stc::rt
