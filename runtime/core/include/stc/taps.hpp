// How generated code notes the values on a drawing's wires, while the monitor shows that drawing.
#pragma once

#include "stc/memory.hpp"
#include "stc/strings.hpp"

// Optimising a POU's watched copy would double its build time.
#ifdef __clang__
#define STC_WATCHED_COPY [[gnu::cold, gnu::noinline, clang::optnone]]
#else
#define STC_WATCHED_COPY [[gnu::cold, gnu::noinline, gnu::optimize("O0", "wrapv", "fp-contract=off")]]
#endif

namespace stc::rt {

/// Whether any instance is watched. While none is, reading this is all that a POU does for its drawing.
extern bool isAnyTapWatched;

[[gnu::cold]] int32_t findTapSlot(const char* pou, Address instance);
void noteTap(int32_t slot, uint32_t number, uint32_t type, const void* bytes, size_t size);

/// Where the values of this instance go, or -1. A function has no instance.
[[gnu::always_inline]] inline int32_t tapSlot(const char* pou, Address instance = 0) {
  return __builtin_expect(isAnyTapWatched, 0) ? findTapSlot(pou, instance) : -1;
}

/// `type` is an index into the program's types.
template <class Value>
Value tap(Value value, int32_t slot, uint32_t number, uint32_t type) {
  if (slot >= 0) {
    noteTap(slot, number, type, &value, sizeof value);
  }
  return value;
}

/// A long ladder has thousands of these, and a template's call takes four times as long to compile.
inline bool tapBool(bool value, int32_t slot, uint32_t number, uint32_t type) {
  return tap(value, slot, number, type);
}

template <class Unit>
BasicText<Unit> tap(BasicText<Unit> text, int32_t slot, uint32_t number, uint32_t type) {
  if (slot >= 0) {
    noteTap(slot, number, type, text.data, text.size * sizeof(Unit));
  }
  return text;
}

} // namespace stc::rt
