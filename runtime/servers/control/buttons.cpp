#include "runtime/servers/control/buttons.hpp"

#include "runtime/shared/text.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

/// The briefest click lasts long enough for the slowest task to see it, within reason.
int64_t shortestPress() {
  int64_t shortest = 100 * os::millisecond;
  for (const Task& task : program.tasks) {
    shortest = std::max(shortest, 2 * task.interval);
  }
  return std::min(shortest, 1000 * os::millisecond);
}

} // namespace

bool Buttons::hold(const Write& pressed, int64_t duration) {
  const Variable& button = pressed.variable;
  if (button.type->kind != Kind::Bool) {
    throw Error(concat(quoted(button.name), " is no BOOL, so it cannot be held; use `set`"));
  }
  if ((button.flags & flag::retain) != 0) {
    throw Error(concat(quoted(button.name), " is retained, so a power cut would leave it held; use another"));
  }
  const bool isTrue = (pressed.value.front() & button.mask()) != 0;
  Write release{button, parseValue(button, isTrue ? "0" : "1")};

  const auto same =
      std::ranges::find_if(held_, [&](const Held& other) { return other.release.variable.overlaps(button); });
  if (same != held_.end()) {
    if (!button.isSameValue(same->release.value.data(), release.value.data())) {
      throw Error(concat(quoted(button.name), " is being held at the other value; let go of it first"));
    }
    same->releaseAt = std::max(os::monotonic() + duration, same->pressedAt + shortestPress());
    return false;
  }
  mayBeHeld_ = true;
  controller_->write({duration == 0 ? &release : &pressed, 1}, Writer::Operator);
  if (duration == 0) {
    return false;
  }
  const int64_t present = os::monotonic();
  held_.push_back({std::move(release), present, present + std::max(duration, shortestPress())});
  return true;
}

void Buttons::releaseDue() {
  std::erase_if(held_, [this](const Held& button) {
    if (os::monotonic() < button.releaseAt) {
      return false;
    }
    try {
      controller_->write({&button.release, 1}, Writer::Operator);
    } catch (const Error&) {
      // It has been forced meanwhile, and is let go of when the force ends.
      return false;
    }
    log("let go of " + button.release.variable.name);
    return true;
  });
  mayBeHeld_ = isAnyHeld();
}

} // namespace stc::rt
