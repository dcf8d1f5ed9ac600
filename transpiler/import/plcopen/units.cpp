#include "import/plcopen/units.hpp"

#include "import/fields.hpp"
#include "import/plcopen/bodies.hpp"
#include "import/plcopen/declarations.hpp"
#include "syntax/attributes.hpp"
#include "syntax/make.hpp"

#include <algorithm>

namespace stc::importing::plcopen {

using namespace syntax;

namespace {

void readModifiers(Node modifiers, Unit& unit, const Document& document) {
  for (const auto& [word, access] :
       {std::pair("Public", Access::Public), std::pair("Private", Access::Private),
        std::pair("Protected", Access::Protected), std::pair("Internal", Access::Internal)}) {
    unit.access = document.flag(modifiers, word) ? access : unit.access;
  }
  unit.isAbstract = unit.isAbstract || document.flag(modifiers, "Abstract");
  unit.isFinal = unit.isFinal || document.flag(modifiers, "Final");
}

void readInheritance(Node inheritance, Unit& unit, const Document& document) {
  for (const Node node : childrenOf(inheritance)) {
    const Text text = document.textOf(node);
    const Name name{std::string(trim(text.content)), text.start};
    if (!isDottedName(name.text)) {
      document.fail(node, "`{}` is no name of a block or an interface; correct it", excerpt(name.text));
    } else {
      (tagOf(node) == "Extends" ? unit.bases : unit.interfaces).push_back(name);
    }
  }
}

/// TC6 has no VAR_STAT or VAR_INST. They show only in the text of the declaration, where CODESYS adds it.
void applyPlainText(Node node, Unit& unit, const Document& document) {
  Node plain = childOf(node, "InterfaceAsPlainText");
  for (const Node holder : {node, childOf(node, "interface")}) {
    plain = plain.empty() ? additionOf(holder, "InterfaceAsPlainText") : plain;
  }
  std::string text = upper(document.textOf(plain).content);
  if (text.find("VAR_STAT") == std::string::npos && text.find("VAR_INST") == std::string::npos) {
    return;
  }
  const std::size_t start = text.find("METHOD") < text.find("VAR") ? text.find("VAR") : 0;
  const std::string source =
      start == 0 ? text : "FUNCTION_BLOCK OWNER METHOD PART " + text.substr(start) + "\nEND_METHOD";
  Project parsed;
  Diagnostics ignored;
  parsed.add(parseFile(*document.context().sources.add("", source), document.context().options, ignored));
  if (parsed.units.empty()) {
    document.unsupported(plain);
    return;
  }
  const Unit& declared =
      parsed.units.front().methods.empty() ? parsed.units.front() : parsed.units.front().methods.front();
  NameMap<Section> sections;
  for (const Variable& variable : declared.variables) {
    sections.try_emplace(variable.name.text, variable.section);
  }
  for (Variable& variable : unit.variables) {
    if (const auto section = sections.find(variable.name.text); section != sections.end()) {
      variable.section = section->second;
    }
  }
}

void readInterface(Node node, Unit& unit, const Document& document) {
  const Node interface = childOf(node, "interface");
  unit.packing = std::max(packingOf(node, document), packingOf(interface, document));
  unit.skipsImplicitChecks =
      vendorAttribute(node, attribute::noCheck) || vendorAttribute(interface, attribute::noCheck);
  for (const Node part : childrenOf(interface)) {
    if (tagOf(part) == "returnType") {
      unit.result = readType(part, document);
    } else if (sectionOf(part) == Section::Global) {
      GlobalList list{unit.name.text + "$globals", unit.scope};
      readVariables(part, list.variables, document);
      document.context().project.globals.push_back(std::move(list));
    } else if (sectionOf(part)) {
      readVariables(part, unit.variables, document);
    } else {
      document.unsupported(part);
    }
  }
  applyPlainText(node, unit, document);
  for (const Node holder : {node, interface}) {
    readModifiers(additionOf(holder, "AccessModifiers"), unit, document);
    readInheritance(additionOf(holder, "Inheritance"), unit, document);
  }
  readInheritance(childOf(node, "Inheritance"), unit, document);
}

bool mayReturn(Node sheet, const Document& document) {
  return !sheet.find_node([](Node node) { return tagOf(node) == "return"; }).empty() ||
         upper(document.textOf(childOf(sheet, "ST")).content).find("RETURN") != std::string::npos ||
         upper(document.textOf(childOf(sheet, "IL")).content).find("RET") != std::string::npos;
}

void readCode(Node node, Unit& unit, Document& document) {
  BodyReader reader(document, node, unit);
  const std::string owner = "POU " + unit.name.text;
  for (const Node action : childrenOf(childOf(node, "actions"))) {
    const Name name = document.name(action);
    Body body = reader.readBody(childOf(action, "body"), fmt::format("action {} of {}", name.text, owner));
    unit.actions.push_back({name, std::move(body)});
  }
  const std::vector<Node> sheets = childrenOf(node, "body");
  if (sheets.size() == 1) {
    unit.body = reader.readBody(sheets.front(), owner);
    return;
  }
  // Several worksheets run one after the other.
  Statements calls;
  for (const Node sheet : sheets) {
    if (sheet != sheets.back() && mayReturn(sheet, document)) {
      document.context().diagnostics.report(
          code::unsupportedElement, document.where(sheet),
          "only the last of several worksheets may return; join them into one");
    }
    const Name name{reader.uniqueName("sheet"), document.where(sheet)};
    Body body = reader.readBody(sheet, owner);
    const Make make(name.where);
    unit.actions.push_back({name, std::move(body)});
    calls.push_back(make.statement(CallStatement{make.name(name.text)}));
  }
  unit.body = std::move(calls);
}

void readMember(Node node, Unit& owner, Document& document) {
  Unit member{.kind = UnitKind::Method, .name = document.name(node), .scope = owner.scope};
  readInterface(node, member, document);
  if (tagOf(node) == "Method") {
    member.runsAfterInit = vendorAttribute(node, attribute::callAfterInit) ||
                           vendorAttribute(childOf(node, "interface"), attribute::callAfterInit);
    readCode(node, member, document);
    owner.methods.push_back(std::move(member));
    return;
  }
  if (!member.result) {
    document.fail(node, "the property `{}` needs a `<returnType>`; add one", member.name.text);
    return;
  }
  for (const auto& [tag, kind] :
       {std::pair("GetAccessor", UnitKind::Getter), std::pair("SetAccessor", UnitKind::Setter)}) {
    if (const Node code = childOf(node, tag); !code.empty()) {
      Unit accessor = member;
      accessor.kind = kind;
      readInterface(code, accessor, document);
      readCode(code, accessor, document);
      owner.methods.push_back(std::move(accessor));
    }
  }
}

std::optional<UnitKind> unitKindOf(Node node, const Document& document) {
  static const NameMap<UnitKind> kinds{{"program", UnitKind::Program},
                                       {"function", UnitKind::Function},
                                       {"functionBlock", UnitKind::FunctionBlock}};
  if (tagOf(node) == "Interface") {
    return UnitKind::Interface;
  }
  const auto found = kinds.find(attributeOf(node, "pouType"));
  if (found == kinds.end()) {
    document.fail(node, "`pouType` is `program`, `function` or `functionBlock`, not `{}`",
                  excerpt(attributeOf(node, "pouType")));
    return std::nullopt;
  }
  return found->second;
}

} // namespace

void readUnit(Node node, Document& document) {
  const Context& context = document.context();
  Unit unit{.name = document.name(node), .scope = context.options.scope()};
  const Document::Part part(document, "POU " + unit.name.text);
  const auto kind = unitKindOf(node, document);
  if (!kind) {
    context.project.droppedNames.insert(unit.name.text);
    return;
  }
  unit.kind = *kind;
  static const NameSet known{"interface", "actions",    "transitions", "body", "InterfaceAsPlainText",
                             "Methods",   "Properties", "Inheritance"};
  for (const Node child : childrenOf(node)) {
    if (!known.contains(tagOf(child))) {
      document.unsupported(child);
    }
  }
  readInterface(node, unit, document);
  readCode(node, unit, document);
  for (const std::vector<Node>& members :
       {additionsOf(node), childrenOf(childOf(node, "Methods")), childrenOf(childOf(node, "Properties"))}) {
    for (const Node member : members) {
      if (tagOf(member) == "Method" || tagOf(member) == "Property") {
        readMember(member, unit, document);
      }
    }
  }
  context.project.units.push_back(std::move(unit));
}

} // namespace stc::importing::plcopen
