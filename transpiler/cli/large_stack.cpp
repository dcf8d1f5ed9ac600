#include "cli/large_stack.hpp"

#include <pthread.h>

namespace stc::cli {

bool runOnLargeStack(std::function<void()> work) {
  constexpr std::size_t stackBytes = std::size_t{128} << 20U;
  const auto call = [](void* argument) -> void* {
    (*static_cast<std::function<void()>*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, call, &work) == 0;
  if (started) {
    pthread_join(thread, nullptr);
  }
  pthread_attr_destroy(&attributes);
  return started;
}

} // namespace stc::cli
