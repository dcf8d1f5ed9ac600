#include "codegen/generation.hpp"

#include "ir/walk.hpp"

#include <algorithm>

namespace stc::codegen {

std::size_t TypeNumbers::of(const ir::Type& type) {
  const auto [entry, isNew] = numbers_.try_emplace(&type, types_.size());
  if (isNew) {
    types_.push_back(&type);
  }
  return entry->second;
}

void Uses::add(const Uses& more) {
  types.insert(more.types.begin(), more.types.end());
  sizedTypes.insert(more.sizedTypes.begin(), more.sizedTypes.end());
  wholeTypes.insert(more.wholeTypes.begin(), more.wholeTypes.end());
  variables.insert(more.variables.begin(), more.variables.end());
  images.insert(more.images.begin(), more.images.end());
  needsState = needsState || more.needsState;
}

bool Generation::takesCaller(const ir::Unit& unit) {
  if (unit.kind != ir::UnitKind::Function) {
    return false;
  }
  if (const auto known = knownToTakeCaller.find(&unit); known != knownToTakeCaller.end()) {
    return known->second;
  }
  bool canFault = false;
  ir::forEachExpression(unit.body, [&](Expr part) { canFault = canFault || ir::checksSomething(part); });
  // A recursive unit checks its depth, so the search ends there.
  canFault = canFault ||
             std::ranges::any_of(unit.callees, [&](const ir::Unit* callee) { return takesCaller(*callee); });
  return knownToTakeCaller[&unit] = canFault;
}

std::pair<std::size_t, std::int64_t> Generation::site(const ir::Unit& unit, Location where) {
  where = where.file == nullptr ? unit.where : where;
  Places& own = places[&unit];
  const auto [entry, isNew] = own.numbers.try_emplace(where.file, own.starts.size());
  if (isNew) {
    own.starts.push_back(where.file == unit.where.file ? unit.where : where);
  }
  const std::int64_t offset = std::int64_t{where.line} - own.starts[entry->second].line;
  return {entry->second, offset};
}

std::string Generation::fileName(const SourceFile* file) const {
  if (file == nullptr || file->path.starts_with('<')) {
    return file == nullptr ? "stc" : file->path;
  }
  namespace fs = std::filesystem;
  const fs::path root = fs::absolute(options.root.empty() ? "." : options.root).lexically_normal();
  return fs::absolute(file->path).lexically_normal().lexically_proximate(root).string();
}

} // namespace stc::codegen
