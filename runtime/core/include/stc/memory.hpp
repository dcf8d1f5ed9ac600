// Arrays, overlays and pointers.
//
// An ST pointer is 32 bits on every target: an offset into the state or its arena, or a distance from the top
// of the stack. So it fits a DWORD, as vendors' libraries expect, has the same value wherever the program
// runs, and can be checked before it is followed.
#pragma once

#include "stc/arena.hpp"
#include "stc/numbers.hpp"
#include "stc/outside_calls.hpp"
#include "stc/strings.hpp"

namespace stc::rt {

template <class Element, size_t Length>
struct Array {
  Element items[Length];
};

/// It takes a site in pieces, because the C++ compiler would put a whole one together before the check.
[[noreturn, gnu::cold, gnu::noinline]] inline void
failIndex(const Place* place, int32_t offset, uint32_t instance, int64_t index, int64_t low, int64_t high) {
  fault(Fault::IndexOutOfRange, {place, offset, instance}, index, low, high);
}

/// An index as a position from 0.
template <class Integer>
[[gnu::always_inline]] inline int64_t position(Integer index, int64_t low, int64_t high, Site site) {
  const auto wide = static_cast<int64_t>(index);
  if (static_cast<uint64_t>(wide - low) > static_cast<uint64_t>(high - low) ||
      (!isSigned<Integer> && wide < 0)) {
    failIndex(site.place, site.offset, site.instance, wide, low, high);
  }
  return wide - low;
}

template <class Value>
void clear(Value& value) {
  __builtin_memset(static_cast<void*>(&value), 0, sizeof value);
}

template <class Element, size_t Length>
void fill(Element* first, const Element (&values)[Length]) {
  __builtin_memcpy(first, values, sizeof values);
}

template <class Wanted, class Actual>
Wanted& overlay(Actual& storage) {
  return *reinterpret_cast<Wanted*>(&storage);
}

/// An ARRAY[*] input that is only read may be given a constant original.
template <class Wanted, class Actual>
Wanted& overlay(const Actual& storage) {
  return overlay<Wanted>(const_cast<Actual&>(storage));
}

template <class Part, class Whole>
Part& partAt(Whole& whole, int64_t offset) {
  return overlay<Part>(reinterpret_cast<unsigned char*>(&whole)[offset]);
}

/// Reads a BOOL whose byte something else may have written.
inline bool truth(const bool& value) {
  return *reinterpret_cast<const unsigned char*>(&value) != 0;
}

/// A place for an output that the caller does not want.
template <class Value>
Value& discarded(Value&& value) {
  return static_cast<Value&>(value);
}

inline constexpr Address stateStart = 0x1000'0000;
inline constexpr Address stackStart = 0x7000'0000;

/// Out of line, so that the compiler sees the variable's address escape.
Address stackAddress(const void* local);
/// Faults unless the address is in the live part of the stack.
[[gnu::returns_nonnull]] void* followIntoStack(Address address, size_t size, Site site);

/// A file of a large program declares only the part of the state that it uses, and asks for the size of the
/// whole when it runs. So a new variable elsewhere leaves the file as it is.
template <class State>
concept IsPartial = requires { State::arenaCapacity; };

template <class State>
concept HasArena = requires(State& state) { state.arena; } || (IsPartial<State> && State::arenaCapacity > 0);

template <class State>
[[gnu::always_inline]] inline size_t stateSize() {
  if constexpr (IsPartial<State>) {
    return program.stateSize;
  } else {
    return sizeof(State);
  }
}

/// The part of the state that holds variables. The arena follows it.
template <class State>
[[gnu::always_inline]] inline size_t variablesSize() {
  if constexpr (!HasArena<State>) {
    return stateSize<State>();
  } else if constexpr (IsPartial<State>) {
    return stateSize<State>() - sizeof(Arena<State::arenaCapacity>);
  } else {
    return stateSize<State>() - sizeof(State::arena);
  }
}

template <HasArena State>
auto& arenaOf(State& state) {
  if constexpr (IsPartial<State>) {
    return partAt<Arena<State::arenaCapacity>>(state, variablesSize<State>());
  } else {
    return state.arena;
  }
}

template <IsPartial State>
void clear(State& state) {
  __builtin_memset(static_cast<void*>(&state), 0, stateSize<State>());
}

/// Whether `size` bytes from an address on lie among the variables.
template <class State>
[[gnu::always_inline]] inline bool isAmongVariables(Address address, size_t size) {
  const Address offset = address - stateStart;
  return uint64_t{offset} + size <= variablesSize<State>();
}

template <class State, class Value>
Address addressOf(State& state, Value& place) {
  const uintptr_t offset = reinterpret_cast<uintptr_t>(&place) - reinterpret_cast<uintptr_t>(&state);
  if (offset < variablesSize<State>()) {
    return stateStart + static_cast<Address>(offset);
  }
  if constexpr (HasArena<State>) {
    if (offset < stateSize<State>()) {
      return arenaOf(state).view().addressOf(&place);
    }
  }
  return stackAddress(&place);
}

/// Faults unless `size` bytes lie at the address. In the arena, only the first `owned` must belong to one
/// block.
template <class State>
[[gnu::always_inline]] inline void* bytesAt(State& state, Address address, size_t size, size_t owned,
                                            Site site) {
  if (__builtin_expect(isAmongVariables<State>(address, size), 1)) {
    return reinterpret_cast<unsigned char*>(&state) + (address - stateStart);
  }
  if constexpr (HasArena<State>) {
    if (isArenaAddress(address)) {
      return arenaOf(state).view().follow(address, size, owned, site);
    }
  }
  return followIntoStack(address, size, site);
}

/// Libraries point at short strings as if they were long ones, so a string need only start in its block.
template <class Value>
inline constexpr size_t ownedSize = sizeof(Value);
template <size_t Capacity, class Unit>
inline constexpr size_t ownedSize<String<Capacity, Unit>> = sizeof(Unit);

#ifdef STC_EXTERNAL_CODE
/// What the user's C++ writes through a pointer is a result of its call, which a recording must keep.
inline namespace external_code {
template <class Value, class State>
Value& follow(State& state, Address address, Site site) {
  void* place = bytesAt(state, address, sizeof(Value), ownedSize<Value>, site);
  if (outsideCalls != nullptr) {
    outsideCalls->noteReached(place, sizeof(Value));
  }
  return *static_cast<Value*>(place);
}
} // namespace external_code
#else
template <class Value, class State>
Value& follow(State& state, Address address, Site site) {
  return *static_cast<Value*>(bytesAt(state, address, sizeof(Value), ownedSize<Value>, site));
}
#endif

/// The pointer that lies `offset` bytes into a structure. In one that has been deleted, and whose memory is
/// not in use again, that is logged and no fault. What the pointer leads to is checked as ever.
template <HasArena State>
Address readLink(State& state, Address structure, uint32_t offset, Site site) {
  const Address address = structure + offset;
  if (isArenaAddress(address) && arenaOf(state).view().hasDeleted(address)) {
    noteStaleLink(site);
    return overlay<Address>(arenaOf(state).bytes[address % largestArena]);
  }
  return follow<Address>(state, structure == 0 ? 0 : address, site);
}

template <HasArena State>
Address allocate(State& state, int64_t size) {
  return arenaOf(state).view().allocate(size);
}

template <HasArena State>
void release(State& state, Address address, Site site) {
  arenaOf(state).view().release(address, site);
}

// As in TwinCAT, these three do nothing with a null pointer or no bytes, and their result says so.

template <class State>
uint32_t moveMemory(State& state, Address target, Address source, uint32_t size, Site site) {
  if (target == 0 || source == 0 || size == 0) {
    return 0;
  }
  const void* read = bytesAt(state, source, size, size, site);
  __builtin_memmove(bytesAt(state, target, size, size, site), read, size);
  return size;
}

template <class State>
uint32_t fillMemory(State& state, Address target, uint8_t value, uint32_t size, Site site) {
  if (target == 0 || size == 0) {
    return 0;
  }
  __builtin_memset(bytesAt(state, target, size, size, site), value, size);
  return size;
}

template <class State>
int32_t compareMemory(State& state, Address one, Address other, uint32_t size, Site site) {
  if (one == 0 || other == 0 || size == 0) {
    return 0xFF;
  }
  const void* first = bytesAt(state, one, size, size, site);
  return order(__builtin_memcmp(first, bytesAt(state, other, size, size, site), size), 0);
}

/// 1 when the bytes are among the variables, 2 when they are in a block of the arena, and otherwise 0.
template <class State>
int32_t memoryArea([[maybe_unused]] State& state, Address address, uint32_t size) {
  if constexpr (HasArena<State>) {
    if (isArenaAddress(address) && arenaOf(state).view().holds(address, size)) {
      return 2;
    }
  }
  return isAmongVariables<State>(address, size) ? 1 : 0;
}

/// The address of an element. Null stays null, so that the fault names its cause.
inline Address displaced(Address start, int64_t position, uint32_t size) {
  const auto offset = static_cast<int64_t>(static_cast<int32_t>(position)) * size;
  const bool fits = static_cast<int32_t>(position) == position && static_cast<int32_t>(offset) == offset;
  if (start == 0) {
    return 0;
  }
  return fits ? start + static_cast<Address>(offset) : ~Address{0};
}

/// What an interface refers to: a block that starts with the number of its class.
struct Object {
  uint32_t classId;
};

template <class State, class... Ids>
bool isInstance(State& state, Address address, Site site, Ids... classIds) {
  return address != 0 && ((follow<Object>(state, address, site).classId == classIds) || ...);
}

} // namespace stc::rt
