#include "cli/allocator.hpp"

#ifdef STC_MIMALLOC

#include <mimalloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <memory>
#include <new>

// mimalloc's own `new` aborts when memory runs out, where stc has a message to give.
void* operator new(std::size_t size) {
  void* memory = mi_malloc(size);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

void operator delete(void* memory) noexcept {
  mi_free(memory);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
  mi_free(memory);
}

/// Gives mimalloc a range of huge pages that it never returns, since page faults would otherwise take a third
/// of a large check. A page costs nothing until it is used, and mimalloc finds more when the range is full.
void stc::cli::setUpAllocator() {
  // A cap on the address space would count the whole range.
  if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) != 0 || cap.rlim_cur != RLIM_INFINITY) {
    return;
  }
  constexpr std::size_t bytes = std::size_t{1} << 30U;
  constexpr std::size_t segmentAlignment = std::size_t{64} << 20U;
  std::size_t mapped = bytes + segmentAlignment;
  void* start =
      mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) {
    return;
  }
  std::align(segmentAlignment, bytes, start, mapped);
  madvise(start, bytes, MADV_HUGEPAGE);
  mi_manage_os_memory(start, bytes, /*is_committed=*/true, /*is_large=*/true, /*is_zero=*/true, -1);
  // Otherwise each thread takes its first 32 MB from elsewhere.
  mi_option_set(mi_option_eager_commit_delay, 0);
}

void stc::cli::startFreshPages() {
  mi_heap_t* fresh = mi_heap_new();
  if (fresh == nullptr) {
    return;
  }
  // What is left of a deleted heap passes to the thread's backing heap.
  if (mi_heap_t* older = mi_heap_set_default(fresh); older != mi_heap_get_backing()) {
    mi_heap_delete(older);
  }
  // Nothing allocates from that, so only this takes back what other threads have freed there.
  mi_heap_collect(mi_heap_get_backing(), /*force=*/false);
}

#else

void stc::cli::setUpAllocator() {}

void stc::cli::startFreshPages() {}

#endif
