#include "runtime/gateway/format.hpp"

#include <array>
#include <charconv>

namespace stc::gateway {

const Tag& Format::writableTag(std::string_view name) const {
  if (image_->state == offline) {
    throw Refusal("the PLC is offline");
  }
  for (const Tag* tag : image_->tags) {
    if (tag->writable && sameName(tag->name, name)) {
      return *tag;
    }
  }
  throw Refusal(concat(rt::quoted(name), " is not a single value of `writable` under [mqtt]"));
}

const Alarm& Format::alarmToAcknowledge(std::string_view name) const {
  if (!settings_->acknowledge) {
    throw Refusal("alarms are acknowledged from here only with `acknowledge = true` under [mqtt]");
  }
  for (const Alarm& alarm : image_->alarms) {
    if (sameName(alarm.name, name)) {
      return alarm;
    }
  }
  throw Refusal(concat("no alarm is named ", rt::quoted(name)));
}

std::string plainDecimal(double number) {
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::fixed).ptr};
}

} // namespace stc::gateway
