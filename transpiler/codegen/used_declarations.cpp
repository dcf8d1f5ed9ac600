// A file of a large program declares only what it uses. A field that it does not name becomes part of a gap,
// and a gap at the end is left out where no code needs the size:
//
//     struct alignas(8) Pump_t { uint8_t gap0[16]; bool running_; };
//
// So a new variable changes only the files whose code it changes, and no file has to read all the fields of
// a large program.
#include "codegen/files.hpp"
#include "text/join.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::codegen {
namespace {

/// The types of its fields decide in which registers a smaller structure is passed, so it keeps them all.
constexpr std::uint64_t largestInRegisters = 64;

/// The members of a C++ structure, each at its offset.
class SparseFields {
public:
  void add(std::uint64_t offset, std::uint64_t size, const std::string& declaration) {
    // Packed bits share their byte.
    if (offset >= end_) {
      padTo(offset);
      text += declaration;
      end_ = offset + size;
    }
  }

  void add(const Spelling& spelling, const ir::Variable& variable) {
    add(variable.offset, variable.bit >= 0 ? 1 : variable.type->size, writeField(spelling, variable));
  }

  void padTo(std::uint64_t offset) {
    if (offset > end_) {
      text += fmt::format("  uint8_t gap{}[{}];\n", end_, offset - end_);
    }
  }

  std::string text;

private:
  std::uint64_t end_ = 0;
};

class UsedDeclarations {
public:
  UsedDeclarations(const Generation& generation, Uses uses)
      : program_(generation.program), spelling_(generation.spelling), uses_(std::move(uses)) {}

  std::string write() {
    for (const ir::Variable* variable : uses_.variables) {
      if (variable->storage == ir::Storage::Global) {
        uses_.sizedTypes.insert(variable->type);
      }
    }
    for (auto* types : {&uses_.sizedTypes, &uses_.wholeTypes}) {
      for (const ir::Type* type : std::vector(types->begin(), types->end())) {
        types->insert(ir::innermostElement(type));
      }
    }
    // A type comes after those that it contains, so going backwards finds every use before its type.
    std::vector<std::string> structures;
    for (std::size_t index = program_.structures.size(); index-- > 0;) {
      const ir::Type* type = program_.structures[index];
      if (uses_.types.contains(type) || uses_.sizedTypes.contains(type)) {
        structures.push_back(structure(*type));
      }
    }
    std::ranges::reverse(structures);
    const std::string text = writeOpening(program_) + join(structures, "");
    return text + (uses_.needsState ? state() : "") +
           (program_.probes.empty() ? "" : "extern uint64_t counters[];\n");
  }

private:
  void notePart(const ir::Type* part, const ir::Type& holder) {
    uses_.sizedTypes.insert(ir::innermostElement(part));
    if (uses_.wholeTypes.contains(&holder)) {
      uses_.wholeTypes.insert(ir::innermostElement(part));
    }
  }

  std::string structure(const ir::Type& type) {
    const bool isWhole = type.size <= largestInRegisters || type.isUnion || type.packing != 0 ||
                         uses_.wholeTypes.contains(&type);
    SparseFields fields;
    if (type.base != nullptr) {
      notePart(type.base, type);
      fields.add(0, type.base->size, fmt::format("  {} base;\n", spelling_.type(*type.base)));
    }
    for (const ir::Variable* field : type.fields) {
      if (isWhole || uses_.variables.contains(field)) {
        notePart(field->type, type);
        fields.add(spelling_, *field);
      }
    }
    if (isWhole) {
      return writeStructure(spelling_, type);
    }
    const std::string name = spelling_.type(type);
    if (!uses_.sizedTypes.contains(&type)) {
      return fmt::format("struct {} {{\n{}}};\n\n", name, fields.text);
    }
    fields.padTo(type.size);
    return fmt::format("struct alignas({1}) {0} {{\n{2}}};\nstatic_assert(sizeof({0}) == {3});\n\n", name,
                       type.alignment, fields.text, type.size);
  }

  [[nodiscard]] std::string state() const {
    SparseFields fields;
    for (const ir::Area area : uses_.images) {
      const ir::Region& image = program_.image(area);
      fields.add(image.offset, image.size,
                 fmt::format("  uint8_t {}[{}];\n", Spelling::image(area), image.size));
    }
    for (const ir::Variable* global : program_.globals) {
      if (uses_.variables.contains(global)) {
        fields.add(spelling_, *global);
      }
    }
    return fmt::format("struct State;\nextern State state;\n\nnamespace {{\nstruct alignas(8) UsedState {{\n"
                       "  static constexpr size_t arenaCapacity = {};\n{}}};\n}} // namespace\n\n",
                       program_.arenaCapacity, fields.text);
  }

  const ir::Program& program_;
  const Spelling& spelling_;
  Uses uses_;
};

} // namespace

std::string writeUsedDeclarations(const Generation& generation, Uses uses) {
  return UsedDeclarations(generation, std::move(uses)).write();
}

} // namespace stc::codegen
