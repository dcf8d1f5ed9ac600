// What stc generates for firmware beside the program: its images of inputs and outputs, and room for its
// tasks.
#pragma once

#include "runtime/core/engine.hpp"
#include "stc/analog.hpp"

namespace stc::firmware {

/// Bytes that are copied between the state and an image. Of each, only the bits in `mask`.
struct Transfer {
  uint32_t inState;
  uint32_t inImage;
  uint32_t size;
  uint8_t mask;
};

struct ImageBit {
  uint32_t byte;
  uint8_t bit;
};

/// It lies outside the state, so that outputs can be safe while the program keeps its own values.
struct Image {
  uint8_t* bytes;
  uint32_t size;
  rt::Table<Transfer> transfers;
};

struct Setup {
  const char* project;
  Image inputs;
  Image outputs;
  /// The bits of `outputs` that are set when outputs are safe.
  rt::Table<ImageBit> safeBits;
  /// One for each task.
  rt::TaskState* tasks;
  /// These convert the analog inputs in the state, and the analog outputs in their image. They are null where
  /// there are none, so that such firmware links no arithmetic of reals.
  void (*convertInputs)() = nullptr;
  void (*convertOutputs)() = nullptr;
};

extern const Setup setup;

} // namespace stc::firmware
