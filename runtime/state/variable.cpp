#include "runtime/state/variable.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstring>

namespace stc::rt {
namespace {

constexpr uint16_t inheritedFlags = flag::retain | flag::constant | flag::hidden;

bool overlapsAny(const Slot& slot, Table<Point> points) {
  return std::ranges::any_of(points, [&](const Point& point) { return slot.overlaps(slotOf(point)); });
}

void addValues(std::vector<Variable>& values, const Variable& whole) {
  constexpr std::size_t mostColumns = 100'000;
  walk(whole, [&](const Variable& part) {
    if (&part != &whole && (part.flags & ~whole.flags & flag::hidden) != 0) {
      return Visit::Skip;
    }
    if (!part.isAggregate()) {
      values.push_back(part);
    }
    if (values.size() > mostColumns) {
      throw Error(concat("with ", quoted(whole.name), " there are more than ", mostColumns,
                         " values to watch; name fewer"),
                  Exit::Usage);
    }
    return Visit::Enter;
  });
}

} // namespace

bool Slot::overlaps(const Slot& other) const {
  if (bit != wholeBytes && other.bit != wholeBytes) {
    return offset == other.offset && bit == other.bit;
  }
  return offset < other.offset + other.size() && other.offset < offset + size();
}

bool Slot::isSameValue(const unsigned char* left, const unsigned char* right) const {
  return bit == wholeBytes ? std::memcmp(left, right, size()) == 0 : ((*left ^ *right) & mask()) == 0;
}

void Slot::store(const unsigned char* bytes, unsigned char* state) const {
  if (bit == wholeBytes) {
    std::memcpy(state + offset, bytes, type->size);
  } else {
    state[offset] = (state[offset] & ~mask()) | (*bytes & mask());
  }
}

uint32_t elementCount(const Type& array) {
  return array.high < array.low ? 0 : static_cast<uint32_t>(array.high - array.low + 1);
}

Variable memberOf(const Variable& holder, const Member& member) {
  const uint16_t ended = (member.flags & flag::nonRetain) != 0 ? flag::retain : 0;
  const uint32_t start = (member.flags & flag::absolute) != 0 ? 0 : holder.offset;
  return {{&program.types[member.type], start + member.offset, member.bit},
          holder.name.empty() ? member.name : concat(holder.name, '.', member.name),
          static_cast<uint16_t>(member.flags | (holder.flags & inheritedFlags & ~ended))};
}

Variable elementOf(const Variable& array, uint32_t position) {
  assert(array.type->kind == Kind::Array && position < elementCount(*array.type));
  const Type& element = program.types[array.type->element];
  std::string name = array.name;
  if (name.ends_with(']')) {
    name.back() = ',';
  } else {
    name += '[';
  }
  return {{&element, array.offset + position * element.size},
          concat(name, array.type->low + position, ']'),
          static_cast<uint16_t>(array.flags & inheritedFlags)};
}

bool walk(const Variable& variable, const std::function<Visit(const Variable&)>& visitor) {
  if (const Visit answer = visitor(variable); answer != Visit::Enter) {
    return answer == Visit::Skip;
  }
  if (variable.type->kind == Kind::Struct) {
    return std::ranges::all_of(membersOf(*variable.type), [&](const Member& member) {
      return walk(memberOf(variable, member), visitor);
    });
  }
  const uint32_t count = variable.type->kind == Kind::Array ? elementCount(*variable.type) : 0;
  for (uint32_t position = 0; position < count; ++position) {
    if (!walk(elementOf(variable, position), visitor)) {
      return false;
    }
  }
  return true;
}

std::vector<Variable> rootVariables() {
  std::vector<Variable> roots;
  for (const Member& root : program.roots) {
    roots.push_back(memberOf({}, root));
  }
  return roots;
}

std::vector<Variable> variablesOf(Table<Point> points) {
  std::vector<Variable> variables;
  for (const Point& point : points) {
    variables.push_back({slotOf(point), point.name});
  }
  return variables;
}

std::vector<Variable> defaultColumns() {
  std::vector<Variable> columns;
  for (const Table<Point> points : {program.inputs, program.outputs}) {
    for (const Variable& variable : variablesOf(points)) {
      addValues(columns, variable);
    }
  }
  if (!columns.empty()) {
    return columns;
  }
  for (const Variable& root : rootVariables()) {
    if ((root.flags & flag::instance) == 0) {
      continue;
    }
    for (const Member& member : membersOf(*root.type)) {
      if ((member.flags & (flag::inputPin | flag::outputPin)) != 0 && (member.flags & flag::hidden) == 0) {
        addValues(columns, memberOf(root, member));
      }
    }
  }
  return columns;
}

std::vector<Variable> findColumns(const std::vector<std::string>& names) {
  std::vector<Variable> columns;
  for (const std::string& name : names) {
    addValues(columns, findVariable(name));
  }
  return columns;
}

bool isInput(const Slot& slot) {
  return overlapsAny(slot, program.inputs);
}

bool isOutput(const Slot& slot) {
  return overlapsAny(slot, program.outputs);
}

Region addressTable(Image image, uint32_t bytes) {
  const auto area = static_cast<std::size_t>(image);
  if (program.separatesSizes) {
    constexpr std::size_t tablesInImage = 5;
    return program.addressTables[area * tablesInImage + std::bit_width(bytes)];
  }
  return std::array{program.inputImage, program.outputImage, program.memoryImage}[area];
}

bool isInImage(const Slot& slot) {
  return std::ranges::any_of(
      std::initializer_list<Region>{program.inputImage, program.outputImage, program.memoryImage},
      [&](Region image) { return slot.offset - image.offset < image.size; });
}

} // namespace stc::rt
