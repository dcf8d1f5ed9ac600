#include "codegen/files.hpp"
#include "codegen/function_writer.hpp"

#include <set>

namespace stc::codegen {
namespace {

std::string state(const Generation& generation) {
  const ir::Program& program = generation.program;
  std::string text = "struct alignas(8) State {\n";
  std::uint64_t end = 0;
  for (const ir::Area area : {ir::Area::Input, ir::Area::Output, ir::Area::Memory, ir::Area::Cells}) {
    if (const ir::Region& image = program.image(area); image.size > 0) {
      text += fmt::format("  uint8_t {}[{}];\n", Spelling::image(area), image.size);
      end = image.offset + image.size;
    }
  }
  for (const ir::Variable* global : program.globals) {
    text += writeField(generation.spelling, *global);
    end = global->offset + global->type->size;
  }
  text += fmt::format("  uint8_t slack[{}];\n", program.arenaOffset - end);
  if (program.arenaCapacity > 0) {
    text += fmt::format("  rt::Arena<{}> arena;\n", program.arenaCapacity);
  }
  return text +
         fmt::format("}};\nstatic_assert(sizeof(State) == {});\n\nextern State state;\n", program.stateSize);
}

std::vector<std::string> externalSignatures(Generation& generation, std::vector<const ir::Unit*>& units) {
  std::vector<std::string> signatures;
  for (const ir::Unit& unit : generation.program.units) {
    if (unit.isExternal) {
      units.push_back(&unit);
      signatures.push_back(
          FunctionWriter(generation, unit).signature(generation.spelling.external(unit), true));
    }
  }
  return signatures;
}

} // namespace

/// 32-bit x86 would align eight-byte values to four, and the layout must be the same on every target.
std::string writeField(const Spelling& spelling, const ir::Variable& variable) {
  if (variable.bit >= 0) {
    return fmt::format("  uint8_t {};\n", spelling.variable(variable));
  }
  const bool isPacked = variable.container != nullptr && variable.container->alignment < 8;
  return fmt::format("  {}{} {};\n", variable.type->alignment == 8 && !isPacked ? "alignas(8) " : "",
                     spelling.type(*variable.type), spelling.variable(variable));
}

std::string writeStructure(const Spelling& spelling, const ir::Type& type) {
  std::string text = fmt::format("{} {} {{\n", type.isUnion ? "union" : "struct", spelling.type(type));
  if (type.base != nullptr) {
    text += fmt::format("  {} base;\n", spelling.type(*type.base));
  }
  std::unordered_set<std::uint64_t> packedBytes;
  for (const ir::Variable* variable : type.fields) {
    if (variable->bit < 0 || packedBytes.insert(variable->offset).second) {
      text += writeField(spelling, *variable);
    }
  }
  text += "};\n";
  if (type.packing != 0) {
    text = fmt::format("#pragma pack(push, {})\n{}#pragma pack(pop)\n", type.packing, text);
  }
  return text + fmt::format("static_assert(sizeof({}) == {});\n\n", spelling.type(type), type.size);
}

std::string writeOpening(const ir::Program& program) {
  std::string text = "#include \"stc/plc.hpp\"\n";
  // A native function is declared in the header of its C++ namespace, or else in that of its library.
  std::set<std::string> headers;
  for (const ir::Unit& unit : program.units) {
    if (unit.isWatchedCopy) {
      headers.emplace("taps");
    } else if (const std::size_t mark = unit.native.find("::"); mark != std::string::npos) {
      headers.insert(unit.native.substr(0, mark));
    } else if (!unit.native.empty()) {
      const bool isStandard = unit.scope->origin == syntax::Origin::StandardLibrary;
      headers.emplace(isStandard ? "standard" : unit.scope->dialect.library);
    }
  }
  for (const std::string& header : headers) {
    text += fmt::format("#include \"stc/{}.hpp\"\n", header);
  }
  return text + "\nnamespace plc {\n\nnamespace rt = stc::rt;\n\n";
}

std::string writeHeader(Generation& generation) {
  std::string text = "#pragma once\n\n" + writeOpening(generation.program);
  for (const ir::Type* type : generation.program.structures) {
    text += writeStructure(generation.spelling, *type);
  }
  text += state(generation);
  if (!generation.program.probes.empty()) {
    text += "extern uint64_t counters[];\n";
  }
  std::vector<const ir::Unit*> units;
  const std::vector<std::string> signatures = externalSignatures(generation, units);
  if (!signatures.empty()) {
    text += "\n// The project's C++ defines these.\nnamespace external {\n";
    for (const std::string& signature : signatures) {
      text += signature + ";\n";
    }
    text += "} // namespace external\n";
  }
  return text + "\n} // namespace plc\n";
}

std::string externalSkeleton(const ir::Program& program) {
  const Options options;
  Generation generation{program, options};
  std::vector<const ir::Unit*> units;
  const std::vector<std::string> signatures = externalSignatures(generation, units);
  std::string text =
      fmt::format("// The project's {{external}} POUs. Replace each static_assert with what the POU does.\n"
                  "#include \"{}\"\n\nnamespace plc::external {{\n",
                  headerName);
  for (std::size_t index = 0; index < units.size(); ++index) {
    text += fmt::format("\n{} {{\n", signatures[index]);
    for (const ir::Variable* pin :
         units[index]->kind == ir::UnitKind::Body ? units[index]->pins : std::vector<ir::Variable*>()) {
      if (pin->storage == ir::Storage::Field) {
        text += fmt::format("  // {} self.{}: {}\n",
                            pin->section == syntax::Section::Output ? "output" : "input ",
                            generation.spelling.variable(*pin), generation.spelling.type(*pin->type));
      }
    }
    text += fmt::format("  static_assert(false, {});\n}}\n",
                        stringLiteral(units[index]->name + " is not written yet"));
  }
  return text + "\n} // namespace plc::external\n";
}

} // namespace stc::codegen
