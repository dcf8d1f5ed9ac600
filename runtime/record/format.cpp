#include "runtime/record/format.hpp"

#include "runtime/shared/checksum.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/variable.hpp"
#include "stc/settings.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

std::string layoutHash() {
  std::string text = concat(program.stateSize, ' ', program.shared.size);
  const auto add = [&](std::string_view name, int64_t first, int64_t second) {
    text += concat(' ', name, ' ', first, ' ', second);
  };
  for (const Type& type : program.types) {
    add("", static_cast<int>(type.kind), type.size);
  }
  for (const Table<Member>& members : {program.members, program.roots}) {
    for (const Member& member : members) {
      add(member.name, member.offset, member.type);
    }
  }
  for (const Task& task : program.tasks) {
    add(task.name, task.interval, task.priority);
  }
  return concat(crc32(text));
}

} // namespace

RecordingHeader ownRecordingHeader() {
  return {.project = settings.project,
          .sourceHash = settings.sourceHash,
          .stcVersion = settings.version,
          .layoutHash = layoutHash(),
          .build = settings.recording.build};
}

std::vector<Region> inputRegions() {
  std::vector<bool> isInputByte(program.stateSize);
  const auto add = [&](uint32_t offset, uint32_t size) {
    std::fill_n(isInputByte.begin() + offset, size, true);
  };
  add(program.inputImage.offset, program.inputImage.size);
  for (const Variable& input : variablesOf(program.inputs)) {
    add(input.offset, input.size());
  }
  for (const hal::RemoteDevice& device : settings.hardware.devices) {
    add(device.healthOffset, device.hasHealth ? 1 : 0);
  }
  std::vector<Region> regions;
  for (uint32_t offset = 0; offset < program.stateSize; ++offset) {
    if (!isInputByte[offset]) {
      continue;
    }
    if (offset == 0 || !isInputByte[offset - 1]) {
      regions.push_back({offset, 0});
    }
    ++regions.back().size;
  }
  return regions;
}

} // namespace stc::rt
