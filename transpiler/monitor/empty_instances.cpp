#include "monitor/empty_instances.hpp"

#include <algorithm>
#include <iterator>
#include <map>

namespace stc::monitor {
namespace {

class EmptyInstanceFinder {
public:
  void visit(const std::string& path, const ir::Type& type) {
    if (!contentOf(type).hasEmptyInstance) {
      return;
    }
    if (type.is(ir::TypeKind::Array)) {
      // The PLC writes `a[1,2]`, also for an array of arrays.
      const std::string start = path.ends_with(']') ? path.substr(0, path.size() - 1) + ',' : path + '[';
      for (ir::BigInt index = type.low; index <= type.high && found_.size() < most; ++index) {
        visit(start + ir::toString(index) + ']', *type.element);
      }
      return;
    }
    if (type.is(ir::TypeKind::Block) && !contentOf(type).hasValue) {
      found_.push_back(report::Json::array({path, type.name}));
    }
    for (const ir::Variable* field : listedFieldsOf(type)) {
      visit(path + '.' + field->name, *field->type);
    }
  }

  [[nodiscard]] report::Json found() const { return report::Json::array(found_); }

private:
  struct Content {
    bool hasValue = false;
    bool hasEmptyInstance = false;
  };

  static constexpr std::size_t most = 10'000;

  static std::vector<const ir::Variable*> listedFieldsOf(const ir::Type& type) {
    std::vector<const ir::Variable*> fields;
    for (const ir::Type* part = &type; part != nullptr; part = part->base) {
      std::ranges::copy_if(part->fields, std::back_inserter(fields),
                           [](const ir::Variable* field) { return !field->hidden && !field->byReference; });
    }
    return fields;
  }

  Content contentOf(const ir::Type& whole) {
    const ir::Type& type = *ir::innermostElement(&whole);
    if (!type.isAggregate()) {
      return {.hasValue = !type.isAddress()};
    }
    if (const auto known = contents_.find(&type); known != contents_.end()) {
      return known->second;
    }
    Content content;
    for (const ir::Variable* field : listedFieldsOf(type)) {
      const Content part = contentOf(*field->type);
      content.hasValue |= part.hasValue;
      content.hasEmptyInstance |= part.hasEmptyInstance;
    }
    content.hasEmptyInstance |= type.is(ir::TypeKind::Block) && !content.hasValue;
    return contents_[&type] = content;
  }

  std::map<const ir::Type*, Content> contents_;
  std::vector<report::Json> found_;
};

} // namespace

report::Json describeEmptyInstances(const ir::Program& program) {
  EmptyInstanceFinder finder;
  for (const ir::Variable* global : program.globals) {
    const bool isPlant = global->isInstance && global->type->unit->syntax->hasPragma("plant");
    if (!global->hidden && !isPlant) {
      finder.visit(global->name, *global->type);
    }
  }
  return finder.found();
}

} // namespace stc::monitor
