#include "runtime/io/analogs.hpp"

#include "runtime/core/fault.hpp"
#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace stc::rt {

void Analogs::add(const Analog& analog) {
  analog.output ? outputs_.push_back({&analog}) : inputs_.push_back({&analog});
}

void Analogs::beforeRead() {
  const bool isFirst = !std::exchange(hasRead_, true);
  for (Input& input : inputs_) {
    // So a value that is being held outlasts a change of the program.
    if (const double value = input.analog->loadValue(program.state);
        isFirst && input.analog->limited(value) == value) {
      input.lastGood = value;
    }
    input.analog->storeCount(program.state, input.count);
  }
}

void Analogs::afterRead() {
  for (Input& input : inputs_) {
    input.count = input.analog->loadCount(program.state);
    input.analog->convertInput(program.state, input.lastGood);
  }
}

void Analogs::beforeWrite() {
  for (Output& output : outputs_) {
    output.value = output.analog->loadValue(program.state);
    output.analog->convertOutput(program.state);
    if (std::isnan(output.value) && !std::exchange(output.loggedNan, true)) {
      printRaw((FixedText() << settings.project << ": warning: the output `" << output.analog->name
                            << "` is not a number, so its safe value is sent\n")
                   .view());
    }
  }
}

void Analogs::afterWrite() const {
  for (const Output& output : outputs_) {
    output.analog->storeValue(program.state, output.value);
  }
}

void Analogs::saveCounts(protocol::Fields& fields) const {
  for (const Input& input : inputs_) {
    fields.emplace_back(input.analog->name);
    fields.push_back(concat(input.count));
  }
}

void Analogs::restoreCounts(std::span<const std::string> fields) {
  hasRead_ = false;
  for (; fields.size() >= 2; fields = fields.subspan(2)) {
    for (Input& input : inputs_) {
      if (sameName(input.analog->name, fields[0])) {
        input.count = parseNumber<int32_t>(fields[1]).value_or(input.count);
      }
    }
  }
}

void Analogs::convertOutputs(unsigned char* image) const {
  for (const Output& output : outputs_) {
    output.analog->convertOutput(image);
  }
}

void Analogs::showInputsAsCounts() const {
  for (const Input& input : inputs_) {
    input.analog->convertOutput(program.state);
  }
}

bool Analogs::isFlag(const Slot& slot) const {
  return std::ranges::any_of(inputs_, [&](const Input& input) {
    const Analog& analog = *input.analog;
    return analog.hasFlag &&
           slot.overlaps({&bitType, analog.flagOffset, static_cast<int8_t>(analog.flagBit)});
  });
}

} // namespace stc::rt
