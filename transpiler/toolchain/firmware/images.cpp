#include "toolchain/firmware/images.hpp"

#include "codegen/spelling.hpp"
#include "ir/program.hpp"
#include "text/join.hpp"
#include "toolchain/settings_source.hpp"
#include "wiring/points.hpp"

#include <algorithm>
#include <set>

namespace stc::toolchain {
namespace {

constexpr unsigned allBits = 0xFF;

/// `main.lamp[2]` gives MAIN_LAMP_2.
std::string macroWord(std::string_view name) {
  std::string word;
  for (const char letter : name) {
    if (isNameCharacter(letter)) {
      word += upperLetter(letter);
    } else if (!word.empty() && word.back() != '_') {
      word += '_';
    }
  }
  return word.erase(word.find_last_not_of('_') + 1);
}

} // namespace

std::string tableDefinition(std::string_view type, std::string_view name,
                            const std::vector<std::string>& rows) {
  if (rows.empty()) {
    return fmt::format("constexpr rt::Table<{}> {}Table;\n\n", type, name);
  }
  return fmt::format("const {0} {1}[]{{\n    {2}}};\nconstexpr rt::Table<{0}> {1}Table{{{1}, {3}}};\n\n",
                     type, name, join(rows, ",\n    "), rows.size());
}

ProcessImages::ProcessImages(const project::Compilation& checked, const wiring::Wiring& wiring)
    : checked_(checked), wiring_(wiring), inputs_(layOut(false)), outputs_(layOut(true)) {}

ProcessImages::Image ProcessImages::layOut(bool output) const {
  const ir::Program& program = *checked_.checked.program;
  const ir::Region& located = program.image(output ? ir::Area::Output : ir::Area::Input);
  Image image{.size = located.size};
  if (located.size > 0) {
    image.transfers.push_back({located.offset, 0, located.size, allBits});
  }
  for (const ir::NamedPlace& point : output ? program.outputs : program.inputs) {
    const auto bit = static_cast<unsigned>(std::max<int>(point.bit, 0));
    if (image.offsetOf({static_cast<std::uint32_t>(point.offset), bit})) {
      continue;
    }
    const ir::Type& type = *point.type;
    const std::uint64_t start = (image.size + type.alignment - 1) / type.alignment * type.alignment;
    image.transfers.push_back(
        {point.offset, start, type.size, type.is(ir::TypeKind::Bool) ? 1U << bit : allBits});
    image.size = start + type.size;
  }
  return image;
}

std::optional<std::uint64_t> ProcessImages::Image::offsetOf(wiring::StateBit bit) const {
  for (const Transfer& transfer : transfers) {
    if (bit.offset - transfer.inState < transfer.size && (transfer.mask >> bit.bit & 1U) != 0) {
      return transfer.inImage + bit.offset - transfer.inState;
    }
  }
  return std::nullopt;
}

std::string ProcessImages::placeOf(wiring::StateBit bit, bool output) const {
  return fmt::format("{{{}, {}}}", (output ? outputs_ : inputs_).offsetOf(bit).value(), bit.bit);
}

std::string ProcessImages::Image::definition(std::string_view name) const {
  std::vector<std::string> rows;
  for (const Transfer& transfer : transfers) {
    rows.push_back(fmt::format("{{{}, {}, {}, {:#x}}}", transfer.inState, transfer.inImage, transfer.size,
                               transfer.mask));
  }
  return fmt::format("alignas(8) uint8_t {}Bytes[{}];\n", name, std::max<std::uint64_t>(size, 1)) +
         tableDefinition("Transfer", name, rows);
}

std::string ProcessImages::addConversion(std::string& text, bool output) const {
  std::string body;
  for (wiring::WiredAnalog analog : wiring_.analogs) {
    if (analog.scale.output != output) {
      continue;
    }
    if (output) {
      analog.scale.offset = outputs_.offsetOf(wiring::bitOf(analog.point, 0)).value();
    }
    body += fmt::format(
        "  {{\n    static constexpr rt::Analog analog{};\n    {};\n  }}\n", analogInitialiser(analog),
        output ? "analog.convertOutput(outputBytes)"
               : "static double lastGood = 0;\n    analog.convertInput(rt::program.state, lastGood)");
  }
  if (body.empty()) {
    return "nullptr";
  }
  std::string name = output ? "convertOutputs" : "convertInputs";
  text += fmt::format("void {}() {{\n{}}}\n\n", name, body);
  return name;
}

codegen::File ProcessImages::source() const {
  std::vector<std::string> safeBits;
  for (const wiring::StateBit bit : wiring_.safeBits) {
    safeBits.push_back(placeOf(bit, true));
  }
  std::string text = "#include \"runtime/firmware/images.hpp\"\n\nnamespace stc::firmware {\nnamespace {\n\n";
  text += inputs_.definition("input") + outputs_.definition("output") +
          tableDefinition("ImageBit", "safe", safeBits);
  const std::string convertInputs = addConversion(text, false);
  const std::string convertOutputs = addConversion(text, true);
  text += fmt::format("rt::TaskState tasks[{}];\n\n}} // namespace\n\n",
                      std::max<std::size_t>(checked_.checked.program->tasks.size(), 1));
  text +=
      fmt::format("const Setup setup{{{}, {{inputBytes, {}, inputTable}}, {{outputBytes, {}, outputTable}}, "
                  "safeTable, tasks, {}, {}}};\n",
                  codegen::stringLiteral(checked_.project.name), inputs_.size, outputs_.size, convertInputs,
                  convertOutputs);
  return {"stc-images.cpp", text + "\n} // namespace stc::firmware\n"};
}

codegen::File ProcessImages::header() const {
  std::string text =
      fmt::format("#ifndef PLC_IO_H\n#define PLC_IO_H\n\n"
                  "// Call plc_scan this often, so that no task is late.\n#define PLC_TICK_NS {}LL\n\n"
                  "#define PLC_INPUT_SIZE {}\n#define PLC_OUTPUT_SIZE {}\n",
                  checked_.checked.program->tick, inputs_.size, outputs_.size);
  std::set<std::string> taken;
  for (const sema::IoPoint& point : checked_.checked.points) {
    const bool output = wiring::isOutput(point);
    const std::string plain = (output ? "PLC_OUT_" : "PLC_IN_") + macroWord(point.name);
    std::string name = plain;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{}_{}", plain, number);
    }
    const bool isAnalog = std::ranges::any_of(wiring_.analogs, [&](const wiring::WiredAnalog& analog) {
      return analog.point.offset == point.offset;
    });
    const std::string type = isAnalog ? "its raw count, as an int32_t" : point.typeName;
    text += fmt::format("\n// {}\n#define {}_BYTE {}\n", codegen::commentText(point.name + " : " + type),
                        name, (output ? outputs_ : inputs_).offsetOf(wiring::bitOf(point, 0)).value());
    if (point.bits == 1) {
      text += fmt::format("#define {}_BIT {}\n", name, point.bit);
    }
  }
  return {"plc_io.h", text + "\n#endif\n"};
}

} // namespace stc::toolchain
