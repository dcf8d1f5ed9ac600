#include "syntax/attributes.hpp"
#include "syntax/make.hpp"
#include "syntax/parse/builder.hpp"
#include "syntax/parse/literals.hpp"
#include "text/codes.hpp"
#include "text/encoding.hpp"
#include "text/ranges.hpp"

#include <cassert>

namespace stc::syntax {
namespace {

bool isStringName(std::string_view name) {
  return sameName(name, "STRING") || sameName(name, "WSTRING");
}

std::optional<Access> accessOf(std::string_view word) {
  static const NameMap<Access> levels{{"PUBLIC", Access::Public},
                                      {"INTERNAL", Access::Internal},
                                      {"PROTECTED", Access::Protected},
                                      {"PRIVATE", Access::Private}};
  const auto found = levels.find(word);
  return found == levels.end() ? std::nullopt : std::optional(found->second);
}

class DeclarationBuilder {
public:
  DeclarationBuilder(const Tokens& tokens, const ParseState& state, FileState& file)
      : body_(tokens, state), state_(state), file_(file) {}

  void add(const Parser::DeclarationContext& context) {
    if (context.unitItem != nullptr) {
      file_.declarations.units.push_back(unit(*context.unitItem));
    } else if (context.memberItem != nullptr) {
      addTrailingMember(*context.memberItem);
    } else if (context.typesItem != nullptr) {
      addTypes(*context.typesItem);
    } else if (context.globalsItem != nullptr) {
      addTopLevelVariables(*context.globalsItem);
    } else if (context.configurationItem != nullptr) {
      addConfiguration(*context.configurationItem);
    } else if (context.usingItem != nullptr) {
      addUsings(*context.usingItem, file_.scopes.back());
    } else if (context.space != nullptr) {
      Scope inner = scopeWith(context.modifier);
      inner.space += (inner.space.empty() ? "" : ".") + body_.name(*context.space).text;
      file_.scopes.push_back(std::move(inner));
    } else if (file_.scopes.size() > 1) {
      file_.scopes.pop_back();
    }
  }

private:
  [[nodiscard]] const Scope& scope() const {
    assert(!file_.scopes.empty());
    return file_.scopes.back();
  }
  [[nodiscard]] Location where(const antlr4::ParserRuleContext& context) const {
    return body_.where(context);
  }

  /// The scope of a declaration with a modifier, which may be null.
  [[nodiscard]] Scope scopeWith(const antlr4::Token* modifier) const {
    Scope result = scope();
    if (accessOf(body_.name(modifier).text) == Access::Internal) {
      result.internalTo = result.space;
    }
    return result;
  }

  void syntaxError(Location place, std::string_view message) const {
    state_.diagnostics.report(code::syntaxError, place, "{}", message);
  }

  void addUsings(const Parser::UsingDirectiveContext& context, Scope& target) const {
    for (const Parser::QualifiedNameContext* space : context.names) {
      target.usings.push_back(body_.name(*space));
    }
  }

  EnumType enumeration(const Parser::ArgumentListContext& context, std::string base) {
    EnumType type{.base = std::move(base)};
    for (Argument& item : body_.arguments(&context)) {
      if (!item.name.text.empty() && item.value && !item.isOutput) {
        type.values.push_back({item.name, item.value});
      } else if (item.name.text.empty() && std::holds_alternative<Identifier>(item.value->node)) {
        type.values.push_back({{dottedName(*item.value), item.value->where}, nullptr});
      } else {
        syntaxError(item.value ? item.value->where : item.name.where,
                    "expected the name of an enumeration's value");
      }
    }
    return type;
  }

  Range range(const Parser::SubrangeContext* context) {
    return context == nullptr ? Range{}
                              : Range{body_.expression(context->low), body_.expression(context->high)};
  }

  /// After a variable's type, a list holds arguments for FB_Init; elsewhere, an enumeration's values.
  TypeSpecPtr typeSpec(const Parser::TypeSpecContext* context, Variable* variable = nullptr) {
    if (context == nullptr) {
      return nullptr;
    }
    // Of `STRING[10]` or `Motor(1)`, a message is about the name.
    TypeSpec spec{context->name != nullptr ? where(*context->name) : where(*context)};
    if (context->element != nullptr) {
      ArrayType array{.element = typeSpec(context->element, variable)};
      for (const Parser::DimensionContext* dimension : context->dimensions) {
        array.dimensions.push_back(range(dimension->bounds));
      }
      spec.node = std::move(array);
    } else if (context->target != nullptr) {
      const Token& keyword = body_.token(context->start);
      spec.node =
          PointerType{typeSpec(context->target), keyword.is(Kind::REFERENCE), keyword.is(Kind::REF_TO)};
    } else if (context->values != nullptr) {
      spec.node = enumeration(*context->values, body_.name(context->base).text);
    } else {
      spec.node = namedType(*context, variable);
    }
    return std::make_shared<const TypeSpec>(std::move(spec));
  }

  decltype(TypeSpec::node) namedType(const Parser::TypeSpecContext& context, Variable* variable) {
    std::string name = body_.name(*context.name).text;
    if (context.bounds != nullptr) {
      return SubrangeType{std::move(name), range(context.bounds)};
    }
    if (variable != nullptr && !isStringName(name) && context.length != nullptr &&
        context.length->group != nullptr) {
      readElementArguments(context, *variable);
      return NamedType{std::move(name)};
    }
    if (!context.further.empty()) {
      syntaxError(where(*context.further[0]), "expected one length; for an array write ARRAY[1..m, 1..n] OF");
    }
    if (context.inputs == nullptr) {
      return NamedType{std::move(name), body_.expression(context.length)};
    }
    if (isStringName(name) && context.inputs->items.size() == 1) {
      state_.checkVendorForm(where(context), "a string's length in parentheses");
      return NamedType{std::move(name), body_.expression(context.inputs->items[0]->value)};
    }
    if (variable == nullptr) {
      return enumeration(*context.inputs, std::move(name));
    }
    variable->initArguments = body_.arguments(context.inputs);
    return NamedType{std::move(name)};
  }

  void readElementArguments(const Parser::TypeSpecContext& context, Variable& variable) {
    state_.checkVendorForm(where(context), "FB_Init's arguments for each element");
    variable.elementArguments.push_back(body_.arguments(context.length->group));
    for (const Parser::ExpressionContext* list : context.further) {
      if (list->group == nullptr) {
        syntaxError(where(*list), "expected the arguments of this element's FB_Init, in parentheses");
      }
      variable.elementArguments.push_back(body_.arguments(list->group));
    }
  }

  /// OpenPLC 4 writes `lamp : BOOL AT %QX0.0`.
  void readLateAddress(const Parser::VariableContext& context, Variable& variable) {
    const Name address = body_.name(context.lateAddress);
    if (!variable.address.empty()) {
      syntaxError(address.where, "a variable has one address; remove the other");
    }
    state_.checkVendorForm(address.where, "an address after the type");
    variable.address = upper(address.text);
  }

  void addVariables(const Parser::VariableContext& context, Variable variable,
                    std::vector<Variable>& variables) {
    variable.type = typeSpec(context.spec, &variable);
    variable.holdsInstancePath =
        hasAttribute(attribute::instancePath, body_.tokenBefore(context.start).where, where(context));
    variable.initial = body_.initialValue(context.initial);
    variable.address = upper(body_.name(context.address).text);
    if (context.lateAddress != nullptr) {
      readLateAddress(context, variable);
    }
    const Name suffix = body_.name(context.suffix);
    if (sameName(suffix.text, "R_EDGE") || sameName(suffix.text, "F_EDGE")) {
      variable.edge = sameName(suffix.text, "R_EDGE") ? Edge::Rising : Edge::Falling;
    } else if (!suffix.text.empty() || context.accessed != nullptr) {
      syntaxError(where(context), "this form of declaration belongs in a configuration's VAR_ACCESS");
    }
    if (context.names.empty()) {
      variable.name = {variable.address, body_.token(context.address).where};
      variables.push_back(variable);
    }
    for (const Parser::QualifiedNameContext* name : context.names) {
      variable.name = body_.name(*name);
      if (name->parts.size() > 1 && !pathsAllowed_) {
        syntaxError(variable.name.where, "a variable's name cannot hold a dot; use `_`");
      }
      variables.push_back(variable);
    }
  }

  void addVariables(const Parser::VariableBlockContext& context, std::vector<Variable>& variables) {
    static const NameMap<Section> sections{
        {"VAR", Section::Local},         {"VAR_INPUT", Section::Input}, {"VAR_OUTPUT", Section::Output},
        {"VAR_IN_OUT", Section::InOut},  {"VAR_TEMP", Section::Temp},   {"VAR_EXTERNAL", Section::External},
        {"VAR_GLOBAL", Section::Global}, {"VAR_STAT", Section::Static}, {"VAR_INST", Section::Instance}};
    const auto section = sections.find(body_.token(context.start).text);
    if (section == sections.end() && !pathsAllowed_) {
      syntaxError(where(context), "this section belongs in a CONFIGURATION; move it there");
      return;
    }
    Variable pattern{.section = section == sections.end() ? Section::Local : section->second};
    for (const antlr4::Token* modifier : context.modifiers) {
      const std::string word = upper(body_.token(modifier).text);
      if (word == "CONSTANT") {
        pattern.constant = true;
      } else if (word == "RETAIN" || word == "PERSISTENT") {
        pattern.retain = true;
      } else if (word == "NON_RETAIN") {
        pattern.nonRetain = true;
      } else if (const auto access = accessOf(word)) {
        pattern.access = *access;
      } else {
        syntaxError(body_.token(modifier).where, word + " does not apply to variables; remove it");
      }
    }
    if (pattern.constant && pattern.section == Section::Input) {
      state_.checkVendorForm(where(context), "VAR_INPUT CONSTANT");
    }
    for (const Parser::VariableContext* variable : context.variables) {
      addVariables(*variable, pattern, variables);
    }
  }

  void addGlobals(const Parser::VariableBlockContext& context) {
    GlobalList list{file_.listName, scope()};
    if (!sameName(body_.token(context.start).text, "VAR_GLOBAL")) {
      syntaxError(where(context), "outside a POU, variables are declared in VAR_GLOBAL");
    }
    file_.listIsQualifiedOnly =
        file_.listIsQualifiedOnly ||
        hasAttribute(attribute::qualifiedOnly, body_.tokenBefore(context.start).where, where(context));
    list.qualifiedOnly = file_.listIsQualifiedOnly;
    addVariables(context, list.variables);
    file_.declarations.globals.push_back(std::move(list));
  }

  void addTopLevelVariables(const Parser::VariableBlockContext& context) {
    if (!sameName(body_.token(context.start).text, "VAR_CONFIG")) {
      addGlobals(context);
      return;
    }
    Configuration settingsOnly{.scope = scope()};
    addConfigurationVariables(context, settingsOnly);
    file_.declarations.configurations.push_back(std::move(settingsOnly));
  }

  [[nodiscard]] bool hasAttribute(std::string_view name, Location from, Location to) const {
    return findAttribute(name, from, to) != nullptr;
  }

  [[nodiscard]] std::uint32_t packingBetween(Location from, Location to) const {
    const Pragma* mode = findAttribute(attribute::packMode, from, to);
    return mode == nullptr ? 0 : readPackMode(attributeValue(*mode), mode->where, state_.diagnostics);
  }

  /// Null when no such attribute stands between two places.
  [[nodiscard]] const Pragma* findAttribute(std::string_view name, Location from, Location to) const {
    const auto first = std::ranges::partition_point(
        file_.pragmas, [&](const Pragma& pragma) { return pragma.where.position() <= from.position(); });
    for (auto pragma = first; pragma != file_.pragmas.end() && pragma->where.position() < to.position();
         ++pragma) {
      if (sameName(attributeName(*pragma), name)) {
        return &*pragma;
      }
    }
    return nullptr;
  }

  void addTypes(const Parser::TypeBlockContext& context) {
    Location previousEnd;
    for (const Parser::TypeDeclarationContext* item : context.types) {
      TypeDeclaration type{body_.name(item->name), scopeWith(item->modifier), typeSpec(item->spec),
                           body_.initialValue(item->initial)};
      if (item->opener != nullptr) {
        StructType structure{.isUnion = body_.token(item->opener).is(Kind::UNION)};
        structure.packing = packingBetween(previousEnd, body_.token(item->opener).where);
        structure.base = item->base == nullptr ? Name{} : body_.name(*item->base);
        for (const Parser::VariableContext* field : item->fields) {
          addVariables(*field, {}, structure.fields);
        }
        type.type = std::make_shared<const TypeSpec>(TypeSpec{type.name.where, std::move(structure)});
      } else if (item->base != nullptr) {
        syntaxError(type.name.where, "only a STRUCT can extend another type");
      }
      type.qualifiedOnly = hasAttribute(attribute::qualifiedOnly, previousEnd, type.name.where);
      type.convertsToName = hasAttribute(attribute::toString, previousEnd, type.name.where);
      type.range = where(*item).range;
      previousEnd = item->opener != nullptr ? body_.token(item->opener).where : type.name.where;
      file_.declarations.types.push_back(std::move(type));
    }
  }

  void readHeader(const Parser::UnitHeaderContext& context, Unit& unit) {
    unit.name = body_.name(context.name);
    unit.result = typeSpec(context.result);
    // The attribute stands before the unit's keyword.
    unit.skipsImplicitChecks =
        hasAttribute(attribute::noCheck, body_.tokenBefore(context.start, 2).where, unit.name.where);
    for (const antlr4::Token* modifier : context.modifiers) {
      const std::string word = upper(body_.token(modifier).text);
      unit.isAbstract = unit.isAbstract || word == "ABSTRACT";
      unit.isFinal = unit.isFinal || word == "FINAL";
      unit.isOverride = unit.isOverride || word == "OVERRIDE";
      unit.access = accessOf(word).value_or(unit.access);
      if (word.ends_with("RETAIN") || word == "CONSTANT" || word == "PERSISTENT") {
        syntaxError(body_.token(modifier).where,
                    word + " applies to a VAR section, not to a POU; move it there");
      }
    }
    const auto nameOf = [&](const Parser::QualifiedNameContext* parent) { return body_.name(*parent); };
    unit.bases = transformed(context.bases, nameOf);
    unit.interfaces = transformed(context.interfaces, nameOf);
  }

  void readContent(const Parser::UnitContentContext& context, Unit& unit) {
    unit.damaged = file_.damaged;
    for (const Parser::UnitPartContext* part : context.parts) {
      if (part->usingItem != nullptr) {
        addUsings(*part->usingItem, unit.scope);
      } else if (part->variablesItem != nullptr) {
        addVariables(*part->variablesItem, unit.variables);
      } else if (part->memberItem != nullptr) {
        addMember(*part->memberItem, unit);
      }
    }
    unit.body = body_.body(context.parts);
  }

  Unit unit(const Parser::UnitContext& context) {
    static const std::unordered_map<Kind, UnitKind> kinds{
        {Kind::FUNCTION, UnitKind::Function},   {Kind::FUNCTION_BLOCK, UnitKind::FunctionBlock},
        {Kind::PROGRAM, UnitKind::Program},     {Kind::CLASS, UnitKind::Class},
        {Kind::INTERFACE, UnitKind::Interface}, {Kind::TEST, UnitKind::Test},
        {Kind::SETUP, UnitKind::Setup},         {Kind::TEARDOWN, UnitKind::Teardown}};
    Unit result{kinds.at(body_.token(context.start).kind), body_.name(context.start), scope()};
    if (context.header != nullptr) {
      readHeader(*context.header, result);
      result.packing = packingBetween({}, result.name.where);
      if (result.access == Access::Internal) {
        result.scope.internalTo = result.scope.space;
      }
    } else if (context.title != nullptr) {
      result.name.text = title(body_.token(context.title));
    }
    result.range = where(context).range;
    readContent(*context.content, result);
    result.pragmas.assign(file_.pragmas.begin(), file_.pragmas.end());
    // C++ takes times as nanoseconds, whatever the dialect.
    if (result.hasPragma("external")) {
      result.scope.dialect.shortTimes = false;
    }
    return result;
  }

  [[nodiscard]] std::string title(const Token& token) const {
    std::string text;
    const ExpressionPtr value = readLiteral(token, state_);
    if (const auto* literal = std::get_if<Literal>(&value->node)) {
      for (const char32_t character : literal->text) {
        appendUtf8(text, character % Literal::rawByte);
      }
    }
    return text;
  }

  void addMember(const Parser::MemberContext& context, Unit& owner) {
    const Token& keyword = body_.token(context.start);
    if (keyword.is(Kind::ACTION)) {
      for (const Parser::UnitPartContext* part : context.actionBody->parts) {
        if (part->variablesItem != nullptr || part->memberItem != nullptr || part->usingItem != nullptr) {
          syntaxError(where(*part), "an action has no declarations of its own; move this to its POU");
        }
      }
      owner.actions.push_back(
          {body_.name(context.name), body_.body(context.actionBody->parts), where(context).range});
      return;
    }
    Unit method{.kind = UnitKind::Method, .scope = owner.scope};
    if (context.header != nullptr) {
      readHeader(*context.header, method);
      method.runsAfterInit =
          hasAttribute(attribute::callAfterInit, body_.tokenBefore(context.start).where, method.name.where);
    } else {
      method.name = {owner.name.text, keyword.where};
      method.access = accessOf(body_.name(context.access).text).value_or(Access::Default);
    }
    method.range = where(context).range;
    readContent(*context.content, method);
    if (keyword.is(Kind::GET) || sameName(keyword.text, "PROPERTY_GET")) {
      method.kind = UnitKind::Getter;
    } else if (keyword.is(Kind::SET) || sameName(keyword.text, "PROPERTY_SET")) {
      method.kind = UnitKind::Setter;
    } else if (keyword.is(Kind::PROPERTY)) {
      addAccessors(method, owner);
      return;
    }
    owner.methods.push_back(std::move(method));
  }

  void addAccessors(Unit& property, Unit& owner) {
    if (!std::holds_alternative<Statements>(property.body) || !std::get<Statements>(property.body).empty()) {
      syntaxError(property.name.where,
                  "a property's statements belong between GET and END_GET, or SET and END_SET");
    }
    if (property.methods.empty() && (owner.kind == UnitKind::Interface || property.isAbstract)) {
      property.methods = {Unit{UnitKind::Getter, property.name, property.scope},
                          Unit{UnitKind::Setter, property.name, property.scope}};
    }
    for (Unit& accessor : property.methods) {
      accessor.result = property.result;
      accessor.property = property.name.where;
      accessor.access = accessor.access == Access::Default ? property.access : accessor.access;
      accessor.isAbstract = property.isAbstract;
      accessor.isFinal = property.isFinal;
      accessor.isOverride = property.isOverride;
      accessor.variables.insert(accessor.variables.end(), property.variables.begin(),
                                property.variables.end());
      owner.methods.push_back(std::move(accessor));
    }
  }

  void addTrailingMember(const Parser::MemberContext& context) {
    if (file_.declarations.units.empty()) {
      syntaxError(where(context),
                  "this belongs to no POU; put it inside or after its FUNCTION_BLOCK or PROGRAM");
      return;
    }
    state_.checkVendorForm(where(context), "an action or method after the end of its POU");
    addMember(context, file_.declarations.units.back());
  }

  void addAccessPath(const Parser::VariableContext& item, Configuration& configuration) {
    if (item.names.size() != 1 || item.spec->name == nullptr || item.accessed == nullptr) {
      syntaxError(where(item), "expected an access path: `name : instance.variable : TYPE;`");
      return;
    }
    const Name path = body_.name(*item.spec->name);
    if (item.spec->length != nullptr) {
      state_.diagnostics.report(code::unsupported, path.where,
                                "an index in a VAR_ACCESS path is not supported; name the whole array");
      return;
    }
    if (const Name direction = body_.name(item.suffix); sameName(direction.text, "READ_ONLY")) {
      state_.diagnostics.report(code::ignoredConstruct, direction.where,
                                "READ_ONLY is not enforced, so a client can still write this variable; give "
                                "access to a copy that the program writes on every scan");
    }
    configuration.accessPaths.push_back({body_.name(*item.names[0]), Make::path(path)});
  }

  /// Removes the items whose names another resource has, since all resources share one scope.
  template <class Item>
  void claimNames(std::vector<Item>& items, const Name& resource) {
    std::erase_if(items, [&](const Item& item) {
      const std::string& first = resourceOfName_.emplace(item.name.text, resource.text).first->second;
      const bool isTaken = !first.empty() && !resource.text.empty() && first != resource.text;
      if (isTaken) {
        state_.diagnostics.report(code::unsupported, item.name.where,
                                  "the resource `{}` also has a `{}`, and one name in two resources is not "
                                  "supported; rename one",
                                  first, item.name.text);
      }
      return isTaken;
    });
  }

  void addConfigurationVariables(const Parser::VariableBlockContext& context, Configuration& configuration) {
    const std::string_view section = body_.token(context.start).text;
    if (sameName(section, "VAR_CONFIG")) {
      pathsAllowed_ = true;
      addVariables(context, configuration.instanceSettings);
      pathsAllowed_ = false;
    } else if (sameName(section, "VAR_ACCESS")) {
      for (const Parser::VariableContext* item : context.variables) {
        addAccessPath(*item, configuration);
      }
    } else {
      addGlobals(context);
    }
  }

  void addParts(const std::vector<Parser::ConfigurationPartContext*>& parts, Name name,
                Configuration& configuration) {
    Resource resource{std::move(name)};
    for (const Parser::ConfigurationPartContext* part : parts) {
      const Token& keyword = body_.token(part->start);
      if (part->variablesItem != nullptr) {
        const std::size_t lists = file_.declarations.globals.size();
        addConfigurationVariables(*part->variablesItem, configuration);
        if (file_.declarations.globals.size() > lists) {
          claimNames(file_.declarations.globals.back().variables, resource.name);
        }
      } else if (part->usingItem != nullptr) {
        addUsings(*part->usingItem, configuration.scope);
      } else if (keyword.is(Kind::RESOURCE)) {
        addParts(part->parts, body_.name(part->name), configuration);
      } else if (keyword.is(Kind::TASK)) {
        resource.tasks.push_back({body_.name(part->name), body_.arguments(part->inputs)});
      } else if (keyword.is(Kind::PROGRAM)) {
        resource.programs.push_back(
            {body_.name(part->name), body_.name(*part->program), body_.name(part->task),
             sameName(body_.name(part->retention).text, "RETAIN"), body_.arguments(part->inputs)});
      }
    }
    claimNames(resource.programs, resource.name);
    configuration.resources.push_back(std::move(resource));
  }

  void addConfiguration(const Parser::ConfigurationContext& context) {
    Configuration configuration{body_.name(context.name), scope()};
    addParts(context.parts, {}, configuration);
    file_.declarations.configurations.push_back(std::move(configuration));
  }

  BodyBuilder body_;
  const ParseState& state_;
  FileState& file_;
  bool pathsAllowed_ = false;
  NameMap<std::string> resourceOfName_;
};

} // namespace

void addDeclaration(const Parser::DeclarationContext& context, const Tokens& tokens, const ParseState& state,
                    FileState& file) {
  DeclarationBuilder(tokens, state, file).add(context);
}

} // namespace stc::syntax
