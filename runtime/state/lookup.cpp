// The functions of variable.hpp that turn a name into a variable.
#include "runtime/os/error.hpp"
#include "runtime/shared/suggestion.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/variable.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace stc::rt {
namespace {

constexpr std::size_t longestName = 1000;

/// Names are looked up by one thread at a time: the main one, and once it scans, the control socket's.
const Member* memberNamed(Table<Member> members, std::string_view name, bool withAliases) {
  struct Index {
    std::unordered_map<std::string, const Member*> names;
    std::unordered_map<std::string, const Member*> aliases;
  };
  static std::unordered_map<const Member*, Index> indexes;
  if (members.count == 0) {
    return nullptr;
  }
  Index& index = indexes[members.items];
  if (index.names.empty()) {
    for (const Member& member : members) {
      index.names.emplace(upper(member.name), &member);
      if (member.alias != nullptr) {
        index.aliases.emplace(upper(member.alias), &member);
      }
    }
  }
  const std::string key = upper(name);
  if (const auto found = index.names.find(key); found != index.names.end()) {
    return found->second;
  }
  const auto found = index.aliases.find(key);
  return withAliases && found != index.aliases.end() ? found->second : nullptr;
}

class Resolver {
public:
  /// A member's name may hold dots, so each way to split the path is tried, the longest name first.
  std::optional<Variable> amongMembers(const Variable& holder, Table<Member> members, std::string_view path) {
    for (std::size_t end = path.size(); end != std::string_view::npos && end > 0;
         end = path.find_last_of(".[", end - 1)) {
      if (const Member* member = memberNamed(members, trim(path.substr(0, end)), withAliases)) {
        if (std::optional<Variable> found = inside(memberOf(holder, *member), path.substr(end))) {
          return found;
        }
      }
    }
    return std::nullopt;
  }

  bool withAliases = false;
  /// Why a name that was nearly right is wrong.
  std::string problem;

private:
  std::optional<Variable> inside(const Variable& variable, std::string_view path) {
    if (path.empty()) {
      return variable;
    }
    const Kind kind = variable.type->kind;
    if (kind == Kind::Array && (path.front() == '[' || path.front() == ',')) {
      return element(variable, path.substr(1));
    }
    if (kind == Kind::Struct && path.front() == '.') {
      return amongMembers(variable, membersOf(*variable.type), path.substr(1));
    }
    if ((kind == Kind::Signed || kind == Kind::Unsigned) && path.front() == '.') {
      const std::optional<uint32_t> bit = parseNumber<uint32_t>(path.substr(1));
      if (bit && *bit < variable.type->size * 8) {
        return Variable{{&bitType, variable.offset + *bit / 8, static_cast<int8_t>(*bit % 8)},
                        concat(variable.name, path),
                        variable.flags,
                        variable};
      }
    }
    return std::nullopt;
  }

  std::optional<Variable> element(const Variable& array, std::string_view path) {
    const std::size_t end = path.find_first_of(",]");
    const std::optional<int64_t> index = parseNumber<int64_t>(trim(path.substr(0, end)));
    if (end == std::string_view::npos || !index) {
      return std::nullopt;
    }
    if (*index < array.type->low || *index > array.type->high) {
      problem =
          concat("; the index of `", array.name, "` runs from ", array.type->low, " to ", array.type->high);
      return std::nullopt;
    }
    return inside(elementOf(array, *index - array.type->low), path.substr(path[end] == ']' ? end + 1 : end));
  }
};

/// `%QX0.3` or `%MW2`, for a part of an image that no variable names.
std::optional<Variable> directAddress(std::string_view name) {
  static constexpr std::array<Type, 4> sizes{
      {{.name = "BYTE", .kind = Kind::Unsigned, .size = 1, .high = 0xFF},
       {.name = "WORD", .kind = Kind::Unsigned, .size = 2, .high = 0xFFFF},
       {.name = "DWORD", .kind = Kind::Unsigned, .size = 4, .high = 0xFFFFFFFF},
       {.name = "LWORD", .kind = Kind::Unsigned, .size = 8, .high = -1}}};
  Image image = Image::Memory;
  if (skipPrefix(name, "%I")) {
    image = Image::Input;
  } else if (skipPrefix(name, "%Q")) {
    image = Image::Output;
  } else if (!skipPrefix(name, "%M")) {
    return std::nullopt;
  }
  for (const Type& type : sizes) {
    if (skipPrefix(name, {type.name, 1})) {
      const std::optional<uint32_t> index = parseNumber<uint32_t>(name);
      const Region table = addressTable(image, type.size);
      if (!index || *index >= table.size / type.size) {
        return std::nullopt;
      }
      return Variable{{&type, table.offset + *index * type.size}};
    }
  }
  skipPrefix(name, "X");
  const std::size_t dot = std::min(name.find('.'), name.size());
  const std::optional<uint32_t> byte = parseNumber<uint32_t>(name.substr(0, dot));
  const std::optional<uint8_t> bit = parseNumber<uint8_t>(name.substr(std::min(dot + 1, name.size())));
  const Region table = addressTable(image, 0);
  if (!byte || !bit || *byte >= table.size || *bit > 7) {
    return std::nullopt;
  }
  return Variable{{&bitType, table.offset + *byte, static_cast<int8_t>(*bit)}};
}

std::optional<Variable> withoutProgram(std::string_view name, Resolver& resolver) {
  std::optional<Variable> found;
  for (const Member& root : program.roots) {
    if ((root.flags & flag::instance) == 0) {
      continue;
    }
    const Variable instance = memberOf({}, root);
    std::optional<Variable> match = resolver.amongMembers(instance, membersOf(*instance.type), name);
    if (match && found && static_cast<const Slot&>(*match) != *found) {
      throw Error(
          concat(quoted(name), " could be `", found->name, "` or `", match->name, "`; write it in full"));
    }
    if (match) {
      found = std::move(match);
    }
  }
  return found;
}

std::string suggestVariable(std::string_view name) {
  NearestName nearest(name);
  std::size_t budget = 200'000;
  for (const Variable& root : rootVariables()) {
    const std::size_t programPart = (root.flags & flag::instance) != 0 ? root.name.size() + 1 : 0;
    walk(root, [&](const Variable& variable) {
      if (budget == 0) {
        return Visit::Stop;
      }
      --budget;
      if ((variable.flags & flag::hidden) != 0) {
        return Visit::Skip;
      }
      nearest.consider(variable.name);
      if (programPart > 0 && variable.name.size() > programPart) {
        nearest.consider(std::string_view(variable.name).substr(programPart), variable.name);
      }
      const bool worthEntering =
          variable.type->kind != Kind::Array || name.find('[') != std::string_view::npos;
      return worthEntering ? Visit::Enter : Visit::Skip;
    });
  }
  return nearest.suggestion().empty() ? "; correct the name, or leave it out" : nearest.suggestion();
}

std::optional<Variable> pointNamed(std::string_view name) {
  for (const Table<Point> points : {program.inputs, program.outputs}) {
    for (const Point& point : points) {
      if (sameName(point.name, name)) {
        return variablesOf({&point, 1}).front();
      }
    }
  }
  return std::nullopt;
}

std::optional<Variable> lookUp(std::string_view name, Resolver& resolver) {
  std::optional<Variable> found = resolver.amongMembers({}, program.roots, name);
  if (!found) {
    found = pointNamed(name);
  }
  if (!found) {
    found = name.starts_with('%') ? directAddress(name) : withoutProgram(name, resolver);
  }
  // Aliases come last, because the globals of main.st are in a list `main`, and a program may have that name
  // too.
  return found ? found : variableAtPath(name);
}

} // namespace

std::optional<Variable> variableAtPath(std::string_view path) {
  for (const bool withAliases : {false, true}) {
    Resolver resolver;
    resolver.withAliases = withAliases;
    if (std::optional<Variable> found = resolver.amongMembers({}, program.roots, path)) {
      return found;
    }
  }
  return std::nullopt;
}

bool namesVariable(std::string_view name) {
  try {
    Resolver resolver;
    return name.size() <= longestName && lookUp(name, resolver);
  } catch (const Error&) {
    return true;
  }
}

Variable findVariable(std::string_view name) {
  if (name.size() > longestName) {
    throw Error(concat("no variable is named ", quoted(name)));
  }
  Resolver resolver;
  std::optional<Variable> found = lookUp(name, resolver);
  if (!found) {
    throw Error(concat("no variable is named ", quoted(name),
                       resolver.problem.empty() ? suggestVariable(name) : resolver.problem));
  }
  found->name = name;
  return *std::move(found);
}

Variable findValue(std::string_view name) {
  Variable variable = findVariable(name);
  if (variable.isAggregate()) {
    std::string example;
    walk(variable, [&](const Variable& part) {
      if (part.isAggregate() || (part.flags & flag::hidden) != 0) {
        return Visit::Enter;
      }
      example = concat(", such as `", part.name, '`');
      return Visit::Stop;
    });
    throw Error(concat(quoted(name), " holds several values; name one of them", example));
  }
  return variable;
}

std::vector<Variable> findValues(std::span<const std::string> names) {
  std::vector<Variable> values;
  std::ranges::transform(names, std::back_inserter(values), findValue);
  return values;
}

std::vector<std::string> splitNames(std::string_view names) {
  std::vector<std::string> result;
  std::size_t start = 0;
  bool inBrackets = false;
  for (std::size_t index = 0; index <= names.size(); ++index) {
    if (index == names.size() || (names[index] == ',' && !inBrackets)) {
      if (const std::string_view name = trim(names.substr(start, index - start)); !name.empty()) {
        result.emplace_back(name);
      }
      start = index + 1;
    } else if (names[index] == '[' || names[index] == ']') {
      inBrackets = names[index] == '[';
    }
  }
  return result;
}

} // namespace stc::rt
