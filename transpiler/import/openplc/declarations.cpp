#include "import/openplc/declarations.hpp"

#include "import/fields.hpp"
#include "import/type_text.hpp"
#include "text/join.hpp"

#include <algorithm>

namespace stc::importing::openplc {

using namespace syntax;

namespace {

/// A type is its text, or an object whose `value` is.
std::string typeTextOf(Json type) {
  return type["value"].isEmpty() ? type.text() : type["value"].text();
}

/// `array` has `dimensions` and a `baseType`.
std::string arrayTextOf(Json array) {
  std::vector<std::string> ranges;
  for (const Json dimension : array["dimensions"].items()) {
    ranges.push_back(dimension["dimension"].text());
  }
  return fmt::format("ARRAY [{}] OF {}", join(ranges), typeTextOf(array["baseType"]));
}

ExpressionPtr readInitialValue(Json holder, const TypeSpec& type, JsonText& json) {
  const Json value = holder["initialValue"];
  const Json simple = value["simpleValue"];
  if (!value.isEmpty() && value.text().empty() && simple.isEmpty()) {
    json.fail("stc cannot read this initial value; enter it again in the editor");
  }
  const std::string text = simple.isEmpty() ? value.text() : simple["value"].text();
  return initialValueFrom({text, json.here()}, type, json.context());
}

std::string readLocation(Json variable, JsonText& json) {
  const std::string location(trim(variable["location"].text()));
  const auto fits = [](char character) { return isNameCharacter(character) || character == '.'; };
  if (!location.empty() && !(location.starts_with('%') && std::ranges::all_of(location.substr(1), fits))) {
    json.fail("`{}` is no address such as `%IX0.3`; enter the address itself", excerpt(location));
    return {};
  }
  return upper(location);
}

void warnOfUnknownSettings(Json holder, const Name& name, const NameSet& known, const Context& context) {
  for (const std::string& key : holder.keys()) {
    if (!known.contains(key) && !holder[key].isEmpty() && holder[key].text() != "false") {
      context.diagnostics.report(code::ignoredConstruct, name.where,
                                 "stc does not know the setting `{}` of `{}`, so it has no effect; "
                                 "declare it in an .st file if it matters",
                                 excerpt(key), name.text);
    }
  }
}

void readFlag(const std::string& flag, Variable& variable, JsonText& json) {
  variable.constant = sameName(flag, "constant");
  variable.retain = sameName(flag, "retain");
  if (!flag.empty() && !variable.constant && !variable.retain) {
    json.fail("`{}` is no flag of a variable; choose `constant`, `retain` or none", excerpt(flag));
  }
}

} // namespace

NameSet declaredGlobals(const Project& project) {
  NameSet names;
  for (const GlobalList& list : project.globals) {
    for (const Variable& variable : list.variables) {
      names.insert(variable.name.text);
    }
  }
  return names;
}

ExpressionPtr initialValueFrom(Fragment value, const TypeSpec& type, const Context& context) {
  const std::string_view text = trim(value.text);
  if (text.empty()) {
    return nullptr;
  }
  const auto* named = std::get_if<NamedType>(&type.node);
  const bool isBare = named != nullptr && sameName(named->name, "STRING") && !text.ends_with('\'');
  const std::string written = isBare ? fmt::format("'{}'", value.text) : std::string(text);
  return parseExpression({written, value.start}, context.options, context.diagnostics);
}

Variable readVariable(Json variable, JsonText& json) {
  static const NameMap<Section> sections{{"", Section::Local},        {"local", Section::Local},
                                         {"input", Section::Input},   {"output", Section::Output},
                                         {"inOut", Section::InOut},   {"temp", Section::Temp},
                                         {"global", Section::Global}, {"external", Section::External}};
  Variable result{.name = json.name(variable)};
  const Json type = variable["type"];
  const std::string text = type["data"]["dimensions"].isList() ? arrayTextOf(type["data"]) : typeTextOf(type);
  result.type = typeFromText({text, result.name.where}, json.context());
  result.initial = readInitialValue(variable, *result.type, json);
  result.comment = variable["documentation"].text();
  if (const auto section = sections.find(variable["class"].text()); section != sections.end()) {
    result.section = section->second;
  } else {
    json.fail("`{}` is no class of variable; choose another", excerpt(variable["class"].text()));
  }
  if (result.section != Section::External) {
    result.address = readLocation(variable, json);
    readFlag(variable["flag"].text(), result, json);
  }
  static const NameSet known{"id",           "name",          "class", "type",  "location",
                             "initialValue", "documentation", "debug", "alias", "flag"};
  warnOfUnknownSettings(variable, result.name, known, json.context());
  return result;
}

TypeDeclaration readDataType(Json type, JsonText& json) {
  TypeDeclaration result{.name = json.name(type), .scope = json.context().options.scope()};
  const Location where = result.name.where;
  const std::string derivation = type["derivation"].text();
  if (derivation == "enumerated") {
    EnumType enumeration;
    for (const Json value : json.list(type, "values")) {
      enumeration.values.push_back({json.name(value, "description")});
    }
    if (enumeration.values.empty()) {
      json.fail("the enumeration `{}` has no value; add one", result.name.text);
      enumeration.values.push_back({{"unnamed$value", where}});
    }
    result.type = std::make_shared<const TypeSpec>(TypeSpec{where, std::move(enumeration)});
  } else if (derivation == "array") {
    result.type = typeFromText({arrayTextOf(type), where}, json.context());
  } else {
    if (derivation != "structure") {
      json.fail("stc does not know the derivation `{}`; declare the type in an .st file",
                excerpt(derivation));
    }
    StructType structure;
    for (const Json field : json.optionalList(type, "variable")) {
      structure.fields.push_back(readVariable(field, json));
    }
    result.type = std::make_shared<const TypeSpec>(TypeSpec{where, std::move(structure)});
  }
  result.initial = readInitialValue(type, *result.type, json);
  static const NameSet known{"id",         "name",     "derivation",   "values",       "baseType",
                             "dimensions", "variable", "initialValue", "documentation"};
  warnOfUnknownSettings(type, result.name, known, json.context());
  return result;
}

} // namespace stc::importing::openplc
