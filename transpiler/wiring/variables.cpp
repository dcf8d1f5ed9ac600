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

/// Visits what each start of a path names, with the rest of the path. A name may hold dots itself, as that of
/// a step's flag does.
template <class Item, class Visit>
void forEachStart(const NameMap<std::vector<Item>>& names, std::string_view path, const Visit& visit) {
  for (std::size_t end = 0; end < path.size();) {
    end = std::min(path.find_first_of(".[,", end + 1), path.size());
    if (const auto named = names.find(path.substr(0, end)); named != names.end()) {
      for (const Item& item : named->second) {
        visit(item, path.substr(end));
      }
    }
  }
}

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

std::vector<const ir::Variable*> visibleMembers(const ir::Type& type) {
  std::vector<const ir::Variable*> members;
  if (type.base != nullptr) {
    members = visibleMembers(*type.base);
  }
  std::ranges::copy_if(ir::membersOf(type), std::back_inserter(members),
                       [](const ir::Variable* member) { return !member->hidden && !member->byReference; });
  return members;
}

VariableIndex::VariableIndex(const ir::Program& program) : program_(program) {
  for (const auto& [variable, declaration] : rootsOf(program)) {
    roots_[variable.name].push_back(variable);
    if (declaration != nullptr && declaration->isInstance) {
      instances_.push_back(variable);
    }
    if (declaration != nullptr && !declaration->alias.empty()) {
      listed_[declaration->alias].push_back(variable);
    }
  }
}

void VariableIndex::followRoots(const Roots& roots, std::string_view path) {
  forEachStart(roots, path, [&](const NamedVariable& root, std::string_view rest) { follow(root, rest); });
}

void VariableIndex::follow(const NamedVariable& variable, std::string_view path) {
  const ir::Type& type = *variable.type;
  if (path.empty()) {
    found_.push_back(variable);
  } else if (type.is(TypeKind::Array) && (path.front() == '[' || path.front() == ',')) {
    followIndex(variable, path.substr(1));
  } else if (type.is(TypeKind::Struct, TypeKind::Block) && path.front() == '.') {
    followMember(variable, path.substr(1));
  } else if (type.isInteger() && path.front() == '.') {
    followBit(variable, path.substr(1));
  }
}

void VariableIndex::followMember(const NamedVariable& holder, std::string_view path) {
  const auto [members, isNew] = members_.try_emplace(holder.type);
  if (isNew) {
    for (const ir::Variable* member : visibleMembers(*holder.type)) {
      members->second[member->name].push_back(member);
    }
  }
  entered_.push_back(holder);
  forEachStart(members->second, path, [&](const ir::Variable* member, std::string_view rest) {
    follow(partOf(program_, holder, *member), rest);
  });
}

void VariableIndex::followIndex(const NamedVariable& array, std::string_view path) {
  const std::size_t end = path.find_first_of(",]");
  const std::optional<std::int64_t> index = parseNumber<std::int64_t>(trim(path.substr(0, end)));
  if (end != std::string_view::npos && index && array.type->holds(*index)) {
    follow(elementAt(array, static_cast<std::uint64_t>(*index - array.type->low)),
           path.substr(path[end] == ']' ? end + 1 : end));
  }
}

void VariableIndex::followBit(NamedVariable word, std::string_view path) {
  if (const std::optional<unsigned> bit = parseNumber<unsigned>(path); bit && *bit < word.type->bits()) {
    word.name += fmt::format(".{}", *bit);
    word.type = program_.types.boolean;
    word.offset += *bit / 8;
    word.bit = static_cast<int>(*bit % 8);
    found_.push_back(std::move(word));
  }
}

/// Among the whole names that are as right as the search has got.
std::string VariableIndex::suggestionFor(std::string_view name) const {
  NearestName nearest(name);
  const auto consider = [&](std::string_view candidate) {
    nearest.consider(candidate);
    nearest.consider(candidate.substr(candidate.find('.') + 1), candidate);
  };
  for (const auto& root : roots_) {
    consider(root.first);
  }
  for (const NamedVariable& holder : entered_) {
    for (const auto& member : members_.at(holder.type)) {
      consider(holder.name + '.' + member.first);
    }
  }
  return nearest.suggestion();
}

std::optional<NamedVariable> VariableIndex::find(std::string_view name, Location where,
                                                 Diagnostics& diagnostics) {
  found_.clear();
  entered_.clear();
  // Full names come first, then those without their program, and then those with a list of globals.
  followRoots(roots_, name);
  if (found_.empty()) {
    for (const NamedVariable& instance : instances_) {
      followMember(instance, name);
    }
  }
  if (found_.empty()) {
    followRoots(listed_, name);
  }
  if (found_.empty()) {
    const std::string hint = suggestionFor(name);
    diagnostics.report(code::unknownPoint, where, "the project has no variable named `{}`{}", name,
                       hint.empty() ? "; correct or remove this entry" : hint);
    return std::nullopt;
  }
  const auto elsewhere = std::ranges::find_if(
      found_, [&](const NamedVariable& other) { return other.firstBit() != found_.front().firstBit(); });
  if (elsewhere != found_.end()) {
    diagnostics.report(code::unknownPoint, where, "`{}` could be `{}` or `{}`; write it in full", name,
                       found_.front().name, elsewhere->name);
    return std::nullopt;
  }
  return found_.front();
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
