#include "verify/model/outside.hpp"

#include "project/files.hpp"
#include "project/mqtt_configuration.hpp"
#include "sema/plc_library.hpp"
#include "text/failure.hpp"
#include "wiring/variables.hpp"

#include <algorithm>
#include <cassert>
#include <set>

namespace stc::verify {
namespace {

using Ranges = project::ModbusServerConfiguration::Ranges;

bool isIn(const Ranges& ranges, std::uint64_t address) {
  return std::ranges::any_of(
      ranges, [&](const auto& range) { return range.first <= address && address <= range.second; });
}

Leaf leafOf(const ir::NamedPlace& place) {
  return {place.name, place.type, spanOf(*place.type, place.offset, place.bit), place.variable};
}

std::vector<Leaf> outermost(std::vector<Leaf> leaves) {
  std::ranges::stable_sort(leaves, {},
                           [](const Leaf& leaf) { return std::pair(leaf.span.start, ~leaf.span.width); });
  std::vector<Leaf> kept;
  for (Leaf& leaf : leaves) {
    if (kept.empty() || !kept.back().span.contains(leaf.span)) {
      kept.push_back(std::move(leaf));
    }
  }
  return kept;
}

/// The bits and words of the images that the server's map lets a client write; see docs/modbus.md.
std::vector<Leaf> writableAddresses(const ir::Program& program,
                                    const project::ModbusServerConfiguration& server) {
  enum Size : std::size_t { bits, bytes, words, doubles, longs, sizeCount };
  const auto tableOf = [&](ir::Area area, Size size) {
    return program.addressTables.empty()
               ? program.image(area)
               : program.addressTables.at(static_cast<std::size_t>(area) * sizeCount + size);
  };
  std::vector<Leaf> found;
  const ir::Region coils = tableOf(ir::Area::Output, bits);
  for (std::uint64_t bit = 0; bit < coils.size * 8; ++bit) {
    if (isIn(server.writableCoils, bit)) {
      found.push_back(
          {fmt::format("%QX{}.{}", bit / 8, bit % 8), program.types.boolean, {coils.offset * 8 + bit, 1}});
    }
  }
  struct Registers {
    ir::Area area;
    Size size;
    std::uint64_t first;
    std::uint64_t count;
    /// The high word of a wide value comes first, which inverts these bits of a word's number.
    std::uint64_t swap;
  };
  const ir::Type* word = program.types.integer(ir::TypeKind::Bits, 2);
  for (const Registers& block :
       {Registers{ir::Area::Output, words, 0, 1024, 0}, Registers{ir::Area::Memory, words, 1024, 1024, 0},
        Registers{ir::Area::Memory, doubles, 2048, 2048, 1},
        Registers{ir::Area::Memory, longs, 4096, 4096, 3}}) {
    const ir::Region table = tableOf(block.area, block.size);
    for (std::uint64_t number = 0; number < std::min(table.size / 2, block.count); ++number) {
      if (isIn(server.writableRegisters, block.first + (number ^ block.swap))) {
        found.push_back({fmt::format("%{}W{}", block.area == ir::Area::Output ? 'Q' : 'M', number), word,
                         spanOf(*word, table.offset + number * 2, -1)});
      }
    }
  }
  return outermost(std::move(found));
}

/// A variable stands in for the addresses that it fills, since it has a name and a type.
std::vector<Leaf> writableByModbus(const ir::Program& program, const Layout& layout,
                                   const project::ModbusServerConfiguration& server) {
  std::vector<Leaf> found;
  for (const ir::NamedPlace& place : program.networkVariables) {
    const Ranges& ranges =
        place.type->is(ir::TypeKind::Bool) ? server.writableCoils : server.writableRegisters;
    if (place.variable->io != syntax::Direction::Input &&
        isIn(ranges, place.variable->syntax->networkAddress)) {
      found.push_back(leafOf(place));
    }
  }
  if (!program.networkVariables.empty()) {
    return found;
  }
  const std::vector<Leaf> addresses = writableAddresses(program, server);
  std::map<const Leaf*, std::uint64_t> writableBits;
  for (const Leaf& address : addresses) {
    for (const Leaf* leaf : layout.overlapping(address.span)) {
      writableBits[leaf] += std::min(address.span.width, leaf->span.width);
    }
  }
  for (const Leaf& address : addresses) {
    for (const Leaf* leaf : layout.overlapping(address.span)) {
      found.push_back(writableBits[leaf] >= leaf->span.width ? *leaf : address);
    }
  }
  return found;
}

/// Adds the values in a named part of the state.
void addValuesIn(std::vector<Leaf>& found, const std::string& name, Span span, const ir::Program& program,
                 const Layout& layout) {
  for (const Leaf* leaf : layout.overlapping(span)) {
    const bool isBitOfWord = span.width == 1 && leaf->span.width > 1;
    found.push_back(isBitOfWord ? Leaf{name, program.types.boolean, span} : *leaf);
  }
}

std::vector<Leaf> writableByName(const ir::Program& program, const Layout& layout,
                                 const wiring::ServerMap& map) {
  std::vector<Leaf> found;
  for (const wiring::ServedValue& value : map.values) {
    if (value.isNamed && value.writable) {
      addValuesIn(found, value.name, {value.firstBit, value.endBit - value.firstBit}, program, layout);
    }
  }
  return found;
}

std::vector<Leaf> writableByMqtt(const ir::Program& program, const Layout& layout,
                                 const project::MqttConfiguration& mqtt) {
  std::vector<Leaf> found;
  const auto add = [&](const wiring::NamedVariable& value) {
    addValuesIn(found, value.name, {value.firstBit(), value.endBit() - value.firstBit()}, program, layout);
    return true;
  };
  wiring::VariableIndex variables(program);
  for (const project::PlacedText& name : mqtt.writable) {
    Diagnostics reportedBefore;
    const std::optional<wiring::NamedVariable> whole = variables.find(name.text, name.where, reportedBefore);
    assert(whole);
    wiring::forEachValue(program, *whole, add);
  }
  return found;
}

/// An operator may acknowledge an alarm at any time.
bool isAlarmRequest(const Leaf& leaf) {
  return leaf.variable != nullptr && leaf.variable->name == "ACK_REQUEST" &&
         sema::isAlarmBlock(leaf.variable->container);
}

bool isConstant(const Leaf& leaf) {
  return leaf.variable != nullptr && leaf.variable->constant &&
         leaf.variable->section != syntax::Section::Input;
}

} // namespace

std::vector<Leaf> findInputs(const ir::Program& program) {
  std::vector<Leaf> inputs;
  std::ranges::transform(program.inputs, std::back_inserter(inputs), leafOf);
  return outermost(std::move(inputs));
}

std::vector<Leaf> findWritable(const project::Compilation& compilation, const wiring::Wiring& wiring,
                               const Layout& layout, const std::vector<std::string>& driven) {
  const ir::Program& program = *compilation.checked.program;
  std::vector<Leaf> found;
  if (const auto& server = compilation.configuration.server; server && !server->onlyMap) {
    found = writableByModbus(program, layout, *server);
  }
  if (wiring.server) {
    std::ranges::move(writableByName(program, layout, *wiring.server), std::back_inserter(found));
  }
  if (const auto& mqtt = compilation.configuration.mqtt) {
    std::ranges::move(writableByMqtt(program, layout, *mqtt), std::back_inserter(found));
  }
  std::ranges::copy_if(layout.leaves(), std::back_inserter(found), isAlarmRequest);
  const auto addNamed = [&](const std::string& name) {
    const std::vector<const Leaf*> leaves = layout.named(name);
    for (const Leaf* leaf : leaves) {
      found.push_back(*leaf);
    }
    return !leaves.empty();
  };
  for (const std::string& name : driven) {
    if (!addNamed(name)) {
      throw Failure(
          fmt::format("--drive names `{}`, which is no variable; write it as in `main.setpoint`", name),
          Status::Usage);
    }
  }
  for (const syntax::Configuration& configuration : compilation.tree.configurations) {
    for (const syntax::Argument& path : configuration.accessPaths) {
      addNamed(path.name.text);
    }
  }
  for (const ir::Task& task : program.tasks) {
    for (const ir::Variable* instance : task.programs) {
      for (const ir::Variable* field : instance->type->fields) {
        if (field->section == syntax::Section::Input) {
          addNamed(instance->name + "." + field->name);
        }
      }
    }
  }
  std::erase_if(found, [](const Leaf& leaf) { return isConstant(leaf) || leaf.type->isAddress(); });
  return outermost(std::move(found));
}

bool externalsReachState(const project::Compilation& compilation) {
  return std::ranges::any_of(compilation.cppSources(), [](const std::filesystem::path& path) {
    return project::readFile(path).value_or("state").find("state") != std::string::npos;
  });
}

} // namespace stc::verify
