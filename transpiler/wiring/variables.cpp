#include "wiring/variables.hpp"

#include "text/codes.hpp"

#include <algorithm>
#include <set>

namespace stc::wiring {
namespace {

using ir::TypeKind;

/// A variable inside `holder`, which is empty for the state as a whole.
NamedVariable partOf(const ir::Program& program, const NamedVariable& holder, const ir::Variable& variable) {
  const bool isLocated = variable.storage == ir::Storage::Image;
  return {.name = holder.name.empty() ? variable.name : holder.name + '.' + variable.name,
          .type = variable.type,
          .offset = variable.offset + (isLocated ? program.image(variable.area).offset : holder.offset),
          .bit = variable.bit,
          .located = isLocated ? &variable : holder.located,
          .isConstant =
              holder.isConstant || (variable.constant && variable.section != syntax::Section::Input),
          .isInput = holder.isInput || variable.io == syntax::Direction::Input};
}

NamedVariable elementAt(NamedVariable array, std::uint64_t position) {
  const ir::Type& type = *array.type;
  if (array.name.ends_with(']')) {
    array.name.back() = ',';
  } else {
    array.name += '[';
  }
  array.name += ir::toString(type.low + position) + ']';
  array.offset += position * type.element->size;
  array.type = type.element;
  return array;
}

/// With those of its bases, and without what stc has made up.
std::vector<const ir::Variable*> visibleMembers(const ir::Type& type) {
  std::vector<const ir::Variable*> members;
  if (type.base != nullptr) {
    members = visibleMembers(*type.base);
  }
  std::ranges::copy_if(ir::membersOf(type), std::back_inserter(members),
                       [](const ir::Variable* member) { return !member->hidden && !member->byReference; });
  return members;
}

struct Root {
  NamedVariable variable;
  /// Null for an access path.
  const ir::Variable* declaration;
};

std::vector<Root> rootsOf(const ir::Program& program) {
  std::vector<Root> roots;
  for (const ir::Variable* global : program.globals) {
    if (!global->hidden) {
      roots.push_back({partOf(program, {}, *global), global});
    }
  }
  for (const ir::NamedPlace& alias : program.aliases) {
    NamedVariable root = alias.variable != nullptr ? partOf(program, {}, *alias.variable)
                                                   : NamedVariable{"", alias.type, alias.offset, alias.bit};
    root.name = alias.name;
    roots.push_back({std::move(root), alias.variable});
  }
  return roots;
}

class PathFinder {
public:
  explicit PathFinder(const ir::Program& program) : program_(program), roots_(rootsOf(program)) {}

  /// Full names come first, then those without their program, and then those with a list of globals.
  std::vector<NamedVariable> find(std::string_view name) {
    for (const Root& root : roots_) {
      tryName(root.variable, root.variable.name, name);
    }
    if (found_.empty()) {
      for (const Root& root : roots_) {
        if (root.declaration != nullptr && root.declaration->isInstance) {
          follow(root.variable, fmt::format(".{}", name));
        }
      }
    }
    if (found_.empty()) {
      for (const Root& root : roots_) {
        if (root.declaration != nullptr && !root.declaration->alias.empty()) {
          tryName(root.variable, root.declaration->alias, name);
        }
      }
    }
    return std::move(found_);
  }

  /// Whole names that are as right as the search has got, with the part that was tried last.
  std::vector<std::string> candidates;

private:
  /// A name may hold dots itself, as that of a step's flag does.
  void tryName(const NamedVariable& variable, std::string_view ownName, std::string_view path) {
    candidates.push_back(variable.name);
    if (skipPrefix(path, ownName)) {
      follow(variable, path);
    }
  }

  void follow(const NamedVariable& variable, std::string_view path) {
    const ir::Type& type = *variable.type;
    if (path.empty()) {
      found_.push_back(variable);
    } else if (type.is(TypeKind::Array) && (path.front() == '[' || path.front() == ',')) {
      followIndex(variable, path.substr(1));
    } else if (type.is(TypeKind::Struct, TypeKind::Block) && path.front() == '.') {
      for (const ir::Variable* member : visibleMembers(type)) {
        tryName(partOf(program_, variable, *member), member->name, path.substr(1));
      }
    } else if (type.isInteger() && path.front() == '.') {
      followBit(variable, path.substr(1));
    }
  }

  void followIndex(const NamedVariable& array, std::string_view path) {
    const std::size_t end = path.find_first_of(",]");
    const std::optional<std::int64_t> index = parseNumber<std::int64_t>(trim(path.substr(0, end)));
    if (end != std::string_view::npos && index && array.type->holds(*index)) {
      follow(elementAt(array, static_cast<std::uint64_t>(*index - array.type->low)),
             path.substr(path[end] == ']' ? end + 1 : end));
    }
  }

  void followBit(NamedVariable word, std::string_view path) {
    if (const std::optional<unsigned> bit = parseNumber<unsigned>(path); bit && *bit < word.type->bits()) {
      word.name += fmt::format(".{}", *bit);
      word.type = program_.types.boolean;
      word.offset += *bit / 8;
      word.bit = static_cast<int>(*bit % 8);
      found_.push_back(std::move(word));
    }
  }

  const ir::Program& program_;
  std::vector<Root> roots_;
  std::vector<NamedVariable> found_;
};

/// A located member lies at one address in every instance, so each type is entered once.
void collectLocated(const ir::Program& program, const NamedVariable& variable,
                    std::set<const ir::Type*>& entered, std::vector<NamedVariable>& found) {
  if (variable.located != nullptr) {
    if (variable.located->area != ir::Area::Cells) {
      found.push_back(variable);
    }
  } else if (variable.type->is(TypeKind::Array) && variable.type->length() > 0) {
    collectLocated(program, elementAt(variable, 0), entered, found);
  } else if (variable.type->isAggregate() && entered.insert(variable.type).second) {
    for (const ir::Variable* member : visibleMembers(*variable.type)) {
      collectLocated(program, partOf(program, variable, *member), entered, found);
    }
  }
}

} // namespace

std::optional<NamedVariable> findVariable(const ir::Program& program, std::string_view name, Location where,
                                          Diagnostics& diagnostics) {
  PathFinder finder(program);
  const std::vector<NamedVariable> found = finder.find(name);
  if (found.empty()) {
    NearestName nearest = nearestName(name, finder.candidates);
    for (const std::string_view candidate : finder.candidates) {
      nearest.consider(candidate.substr(candidate.find('.') + 1), candidate);
    }
    const std::string hint = nearest.suggestion();
    diagnostics.report(code::unknownPoint, where, "the project has no variable named `{}`{}", name,
                       hint.empty() ? "; correct or remove this entry" : hint);
    return std::nullopt;
  }
  const auto elsewhere = std::ranges::find_if(
      found, [&](const NamedVariable& other) { return other.firstBit() != found.front().firstBit(); });
  if (elsewhere != found.end()) {
    diagnostics.report(code::unknownPoint, where, "`{}` could be `{}` or `{}`; write it in full", name,
                       found.front().name, elsewhere->name);
    return std::nullopt;
  }
  return found.front();
}

std::vector<NamedVariable> locatedVariables(const ir::Program& program) {
  std::vector<NamedVariable> found;
  std::set<const ir::Type*> entered;
  for (const Root& root : rootsOf(program)) {
    collectLocated(program, root.variable, entered, found);
  }
  return found;
}

bool forEachValue(const ir::Program& program, const NamedVariable& whole,
                  const std::function<bool(const NamedVariable&)>& visit) {
  const ir::Type& type = *whole.type;
  if (type.is(TypeKind::Array)) {
    for (std::uint64_t position = 0; position < static_cast<std::uint64_t>(type.length()); ++position) {
      if (!forEachValue(program, elementAt(whole, position), visit)) {
        return false;
      }
    }
    return true;
  }
  if (!type.isAggregate()) {
    return visit(whole);
  }
  return std::ranges::all_of(visibleMembers(type), [&](const ir::Variable* member) {
    return forEachValue(program, partOf(program, whole, *member), visit);
  });
}

} // namespace stc::wiring
