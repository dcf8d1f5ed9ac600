#include "import/plcopen/declarations.hpp"

#include "import/fields.hpp"
#include "import/type_text.hpp"
#include "syntax/attributes.hpp"
#include "syntax/make.hpp"

#include <algorithm>

namespace stc::importing::plcopen {

using namespace syntax;

namespace {

using TypeNode = decltype(TypeSpec::node);

TypeSpecPtr specAt(Location where, TypeNode node) {
  return std::make_shared<const TypeSpec>(TypeSpec{where, std::move(node)});
}

/// The first element in a node, or null.
Node contentOf(Node holder) {
  const std::vector<Node> children = childrenOf(holder);
  return children.empty() ? Node() : children.front();
}

/// Null after an error.
TypeSpecPtr readBaseType(Node node, const Document& document) {
  if (childOf(node, "baseType").empty()) {
    document.fail(node, "`<{}>` has no `<baseType>`; give it one", excerpt(tagOf(node)));
    return nullptr;
  }
  return readType(childOf(node, "baseType"), document);
}

ExpressionPtr readInitialValue(Node holder, const Document& document) {
  const Node node = contentOf(holder);
  const Make make(document.where(node));
  if (node.empty() || (tagOf(node) == "simpleValue" && attributeOf(node, "value").empty())) {
    return nullptr;
  }
  if (tagOf(node) == "simpleValue") {
    return document.expression(node, "value");
  }
  if (tagOf(node) == "arrayValue") {
    ArrayValue array;
    for (const Node item : childrenOf(node)) {
      const bool repeats = !attributeOf(item, "repetitionValue").empty();
      array.items.push_back({repeats ? document.expression(item, "repetitionValue") : make.integer(1),
                             readInitialValue(item, document)});
    }
    return make.expression(std::move(array));
  }
  if (tagOf(node) == "structValue") {
    StructValue structure;
    for (const Node item : childrenOf(node)) {
      if (auto value = readInitialValue(item, document)) {
        structure.fields.push_back({document.name(item, "member"), std::move(value)});
      }
    }
    return make.expression(std::move(structure));
  }
  document.unsupported(node);
  return nullptr;
}

std::string addressIn(Node node, const Document& document) {
  const std::string_view address = attributeOf(node, "address");
  const auto fits = [](char character) {
    return isNameCharacter(character) || character == '.' || character == '*';
  };
  if (!address.empty() && !(address.starts_with('%') && std::ranges::all_of(address.substr(1), fits))) {
    document.fail(node, "`{}` is no address such as `%IX0.3`; correct it", excerpt(address));
    return {};
  }
  return upper(address);
}

/// Beremiz stores a string's initial value without its quotes.
ExpressionPtr initialValueOf(Node declaration, const TypeSpec& type, const Document& document) {
  const Node holder = childOf(declaration, "initialValue");
  const Node simple = childOf(holder, "simpleValue");
  const std::string_view text = attributeOf(simple, "value");
  const auto* named = std::get_if<NamedType>(&type.node);
  const bool isString = named != nullptr && (named->name == "STRING" || named->name == "WSTRING");
  if (!isString || text.empty() || text.ends_with('\'') || text.ends_with('"') || document.isCodesys()) {
    return readInitialValue(holder, document);
  }
  const std::string quote = named->name == "STRING" ? "'" : "\"";
  return document.expression({quote + simple.attribute("value").value() + quote, document.where(simple)});
}

/// CODESYS exports an `ARRAY[*]` as an input that points to its first element.
void restoreOpenArray(Node node, Variable& variable) {
  const auto written = vendorAttribute(node, "variable_length_array");
  const auto* pointer = std::get_if<PointerType>(&variable.type->node);
  if (!written || pointer == nullptr) {
    return;
  }
  const auto commas = std::ranges::count(written->substr(0, written->find(']')), ',');
  variable.type = specAt(variable.type->where, ArrayType{std::vector<Range>(commas + 1), pointer->target});
  if (sameName(vendorAttribute(node, "variable_length_array_original_scope").value_or("Inout"), "Inout")) {
    variable.section = Section::InOut;
  }
}

std::optional<Variable> readVariable(Node node, Name name, const Document& document) {
  Variable variable{.name = std::move(name)};
  variable.holdsInstancePath = vendorAttribute(node, attribute::instancePath).has_value();
  if (childOf(node, "type").empty()) {
    document.fail(node, "`{}` has no `<type>`; give it one", variable.name.text);
  } else {
    variable.type = readType(childOf(node, "type"), document);
  }
  if (!variable.type) {
    document.context().project.droppedNames.insert(variable.name.text);
    return std::nullopt;
  }
  restoreOpenArray(node, variable);
  variable.address = addressIn(node, document);
  if (const Node documentation = childOf(node, "documentation"); !documentation.empty()) {
    variable.comment = document.textOf(documentation).content;
  }
  variable.initial = initialValueOf(node, *variable.type, document);
  for (const Node input : childrenOf(additionOf(node, "InputAssignments"))) {
    const Text parameter = document.textOf(childOf(input, "Name"));
    variable.initArguments.push_back({{std::string(trim(parameter.content)), parameter.start},
                                      document.expression(document.textOf(childOf(input, "Value")))});
  }
  return variable;
}

void readFields(Node list, std::vector<Variable>& variables, const Document& document) {
  for (const Node node : childrenOf(list)) {
    if (tagOf(node) != "variable") {
      document.unsupported(node);
    } else if (auto variable = readVariable(node, document.name(node), document)) {
      variables.push_back(std::move(*variable));
    }
  }
}

Range readRange(Node node, const Document& document) {
  if (attributeOf(node, "lower") == "*") {
    return {};
  }
  return {document.expression(node, "lower"), document.expression(node, "upper")};
}

std::optional<TypeNode> readArray(Node node, const Document& document) {
  ArrayType array{.element = readBaseType(node, document)};
  for (const Node dimension : childrenOf(node, "dimension")) {
    array.dimensions.push_back(readRange(dimension, document));
  }
  if (array.dimensions.empty()) {
    document.fail(node, "an array needs a `<dimension>`; add one");
    return std::nullopt;
  }
  return array.element ? std::optional<TypeNode>(std::move(array)) : std::nullopt;
}

/// The name of an enumeration's or a subrange's base type; empty for none.
std::string baseNameOf(Node node, const Document& document) {
  const Node holder = childOf(node, "baseType");
  const TypeSpecPtr base = holder.empty() ? nullptr : readType(holder, document);
  const auto* named = base ? std::get_if<NamedType>(&base->node) : nullptr;
  if (base && named == nullptr) {
    document.fail(holder, "this base type must be an integer type; name one");
  }
  return named == nullptr ? "" : named->name;
}

std::optional<TypeNode> readEnumeration(Node node, const Document& document) {
  EnumType type{.base = baseNameOf(node, document)};
  for (const Node value : childrenOf(childOf(node, "values"))) {
    const bool isNumbered = !attributeOf(value, "value").empty();
    type.values.push_back({document.name(value), isNumbered ? document.expression(value, "value") : nullptr});
  }
  if (type.values.empty()) {
    document.fail(node, "an enumeration needs at least one value; add one");
    return std::nullopt;
  }
  return type;
}

std::optional<TypeNode> readSubrange(Node node, const Document& document) {
  const Node range = childOf(node, "range");
  const std::string base = baseNameOf(node, document);
  if (range.empty() || base.empty()) {
    document.fail(node, "a subrange needs a `<range>` and a `<baseType>`; add them");
    return std::nullopt;
  }
  return SubrangeType{base, {document.expression(range, "lower"), document.expression(range, "upper")}};
}

/// CODESYS puts what TC6 has no element for into the name: `REFERENCE TO INT`, `STRING(20)`.
TypeNode readDerived(Node node, const Document& document) {
  std::string_view text = attributeOf(node, "name");
  const Location where = document.where(node);
  if (isArrayText(text)) {
    return typeFromText({text, where}, document.context())->node;
  }
  for (const std::string_view prefix : {"REFERENCE TO ", "POINTER TO ", "REF_TO "}) {
    const std::string_view target = startsWithName(text, prefix) ? trim(text.substr(prefix.size())) : "";
    if (isDottedName(target)) {
      return PointerType{Make(where).type(std::string(target)), prefix == "REFERENCE TO "};
    }
  }
  const std::size_t open = text.find_first_of("([");
  if (open != std::string_view::npos && upper(trim(text.substr(0, open))).ends_with("STRING")) {
    const std::string length(text.substr(open + 1, text.size() - open - 2));
    return NamedType{upper(trim(text.substr(0, open))), document.expression({length, where})};
  }
  const std::string name = document.dottedName(node).text;
  if (!isDottedName(name)) {
    document.context().project.droppedNames.insert(name);
  }
  return NamedType{name};
}

std::optional<TypeNode> readTypeNode(Node node, const Document& document) {
  const std::string tag(tagOf(node));
  if (tag == "derived") {
    return readDerived(node, document);
  }
  if (tag == "array") {
    return readArray(node, document);
  }
  if (tag == "enum") {
    return readEnumeration(node, document);
  }
  if (tag == "subrangeSigned" || tag == "subrangeUnsigned") {
    return readSubrange(node, document);
  }
  if (tag == "struct") {
    StructType structure;
    readFields(node, structure.fields, document);
    return structure;
  }
  if (tag == "pointer") {
    TypeSpecPtr target = readBaseType(node, document);
    return target ? std::optional<TypeNode>(PointerType{std::move(target)}) : std::nullopt;
  }
  if (!isIdentifier(tag)) {
    document.unsupported(node);
    return std::nullopt;
  }
  const bool hasLength = !attributeOf(node, "length").empty();
  return NamedType{upper(tag), hasLength ? document.expression(node, "length") : nullptr};
}

} // namespace

TypeSpecPtr readType(Node holder, const Document& document) {
  const Node node = contentOf(holder);
  if (node.empty()) {
    document.fail(holder, "a type is missing here; add an element such as `<BOOL/>`");
    return nullptr;
  }
  auto type = readTypeNode(node, document);
  return type ? specAt(document.where(node), std::move(*type)) : nullptr;
}

void readTypeDeclaration(Node node, const Document& document) {
  const Context& context = document.context();
  TypeDeclaration declaration{.name = document.name(node), .scope = context.options.scope()};
  if (tagOf(node) == "union") {
    StructType overlay{.isUnion = true};
    readFields(node, overlay.fields, document);
    declaration.type = specAt(document.where(node), std::move(overlay));
  } else {
    declaration.type = readBaseType(node, document);
  }
  if (!declaration.type) {
    context.project.droppedNames.insert(declaration.name.text);
    return;
  }
  if (const auto* structure = std::get_if<StructType>(&declaration.type->node)) {
    StructType packed = *structure;
    if (const Node base = childOf(additionOf(node, "Inheritance"), "Extends"); !base.empty()) {
      const Text text = document.textOf(base);
      packed = {structure->fields, {std::string(trim(text.content)), text.start}};
    }
    packed.packing = packingOf(node, document);
    declaration.type = specAt(declaration.type->where, std::move(packed));
  }
  declaration.initial = initialValueOf(node, *declaration.type, document);
  declaration.qualifiedOnly = vendorAttribute(node, attribute::qualifiedOnly).has_value();
  declaration.convertsToName = vendorAttribute(node, attribute::toString).has_value();
  context.project.types.push_back(std::move(declaration));
}

std::optional<Section> sectionOf(Node list) {
  static const NameMap<Section> sections{{"localVars", Section::Local},       {"inputVars", Section::Input},
                                         {"outputVars", Section::Output},     {"inOutVars", Section::InOut},
                                         {"externalVars", Section::External}, {"globalVars", Section::Global},
                                         {"tempVars", Section::Temp}};
  const auto found = sections.find(tagOf(list));
  return found == sections.end() ? std::nullopt : std::optional(found->second);
}

void readVariables(Node list, std::vector<Variable>& variables, const Document& document) {
  // CODESYS repeats a list whose sections differ, with their true attributes.
  if (const Node mixed = additionOf(list, "MixedAttrsVarList"); !mixed.empty()) {
    for (const Node part : childrenOf(mixed)) {
      readVariables(part, variables, document);
    }
    return;
  }
  const std::size_t first = variables.size();
  readFields(list, variables, document);
  const bool constant = document.flag(list, "constant");
  const bool retain = document.flag(list, "retain") || document.flag(list, "persistent");
  const bool nonRetain = document.flag(list, "nonretain");
  const Section section = sectionOf(list).value_or(Section::Global);
  for (Variable& variable : std::span(variables).subspan(first)) {
    variable.section = variable.section == Section::InOut ? Section::InOut : section;
    variable.constant = constant;
    variable.retain = retain;
    variable.nonRetain = nonRetain;
  }
}

std::optional<Variable> readInstanceSetting(Node node, const Document& document) {
  return readVariable(node, document.dottedName(node, "instancePathAndName"), document);
}

std::uint32_t packingOf(Node node, const Document& document) {
  const std::optional<std::string_view> mode = vendorAttribute(node, attribute::packMode);
  return mode ? readPackMode(*mode, document.where(node), document.context().diagnostics) : 0;
}

std::optional<std::string_view> vendorAttribute(Node node, std::string_view name) {
  for (const Node attribute : childrenOf(additionOf(node, "Attributes"))) {
    if (sameName(attributeOf(attribute, "Name"), name)) {
      return attributeOf(attribute, "Value");
    }
  }
  return std::nullopt;
}

} // namespace stc::importing::plcopen
