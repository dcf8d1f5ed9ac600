#include "runtime/core/fault.hpp"

#include <algorithm>
#include <charconv>

namespace stc::rt {

FixedText& FixedText::operator<<(std::string_view part) {
  const std::size_t count = std::min(part.size(), characters_.size() - size_);
  std::copy_n(part.begin(), count, characters_.begin() + size_);
  size_ += count;
  return *this;
}

FixedText& FixedText::operator<<(int64_t number) {
  std::array<char, 20> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  return *this << std::string_view(digits.data(), end - digits.data());
}

FixedText FaultReport::message(std::string_view project) const {
  FixedText line;
  if (site.place == nullptr) {
    line << project << ": fault: " << text.view();
  } else {
    line << site.place->file << ":" << site.line() << ": fault: " << text.view();
    if (site.place->element != nullptr && *site.place->element != 0) {
      line << ", in " << site.place->element;
    }
  }
  const FixedText instance = instanceAt(site);
  if (!instance.view().empty()) {
    line << " (instance `" << instance.view() << (cycle < 0 ? "`)" : "`, ");
  }
  if (cycle >= 0) {
    line << (instance.view().empty() ? " (cycle " : "cycle ") << cycle << ")";
  }
  return line << "\n";
}

void raiseFault(Site site, std::string_view text) {
  leaveScan({site, FixedText() << text});
}

void raiseStuck(FixedText text) {
  const RunningLoop* innermost = RunningLoop::current;
  if (innermost == nullptr) {
    leaveScan({.text = text, .stuck = true});
  }
  // Any loop of the chain may be the endless one. The outermost is surely still in its first run.
  const RunningLoop* outermost = innermost;
  while (outermost->outer != nullptr) {
    outermost = outermost->outer;
  }
  text << "; it is in a loop of `" << outermost->place->unit << "`";
  if (innermost != outermost) {
    const Site inner{innermost->place, innermost->offset};
    text << ", and within that in one of `" << inner.place->unit << "` at " << inner.place->file << ":"
         << inner.line();
  }
  leaveScan(
      {.site = {outermost->place, outermost->offset, outermost->instance}, .text = text, .stuck = true});
}

} // namespace stc::rt
