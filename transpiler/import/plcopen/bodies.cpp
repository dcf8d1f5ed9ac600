#include "import/plcopen/bodies.hpp"

#include "import/fields.hpp"
#include "import/plcopen/cfc.hpp"
#include "import/plcopen/chart.hpp"
#include "import/plcopen/diagram.hpp"
#include "syntax/make.hpp"

#include <algorithm>

namespace stc::importing::plcopen {

using namespace syntax;

namespace {

/// The name of the only variable that a drawing writes, or nothing.
std::string soleTarget(const Network& network) {
  std::vector<std::string> targets;
  for (const Element& element : network.elements) {
    if (element.isStore()) {
      targets.push_back(dottedName(*element.operand));
    }
  }
  return targets.size() == 1 ? targets.front() : "";
}

bool writes(const Network& network, std::string_view name) {
  return std::ranges::any_of(network.elements, [&](const Element& element) {
    return element.isStore() && sameName(dottedName(*element.operand), name);
  });
}

/// CODESYS keeps its CFC in an addition, beside an empty ST body.
std::vector<Node> languagesIn(Node holder, const Document& document) {
  std::vector<Node> languages = childrenOf(holder);
  if (const Node chart = additionOf(holder, "CFC"); !chart.empty()) {
    std::erase_if(languages,
                  [&](Node node) { return tagOf(node) == "ST" && document.textOf(node).isBlank(); });
    languages.insert(languages.begin(), chart);
  }
  return languages;
}

} // namespace

BodyReader::BodyReader(Document& document, Node node, Unit& unit)
    : document_(document), unit_(unit), stepNames_(node) {
  for (const Node transition : childrenOf(childOf(node, "transitions"))) {
    const Name name = document.name(transition);
    if (!transitions_.try_emplace(name.text, transition).second) {
      document.fail(transition, "another transition is named `{}`; rename one", name.text);
    }
  }
  for (const Variable& variable : unit.variables) {
    variables_.insert(variable.name.text);
  }
}

Body BodyReader::readBody(Node holder, const std::string& owner) {
  const Diagnostics& diagnostics = document_.context().diagnostics;
  const std::size_t errorsBefore = diagnostics.errorCount();
  const std::vector<Node> languages = languagesIn(holder, document_);
  if (languages.size() > 1) {
    document_.fail(languages[1], "a body holds one language; move this part into an action");
  }
  Body body = languages.empty() ? Body{} : readLanguage(languages.front(), owner);
  unit_.damaged = unit_.damaged || diagnostics.errorCount() > errorsBefore;
  return body;
}

Body BodyReader::readLanguage(Node language, const std::string& owner) {
  const Context& context = document_.context();
  const std::string_view tag = tagOf(language);
  if (tag == "ST") {
    return parseStatements(document_.textOf(language).fragment(), context.options, context.diagnostics);
  }
  if (tag == "IL") {
    return parseInstructions(document_.textOf(language).fragment(), context.options, context.diagnostics);
  }
  if (tag == "SFC") {
    return readChart(language, *this, owner);
  }
  if (tag != "LD" && tag != "FBD" && tag != "CFC") {
    document_.unsupported(language);
    return {};
  }
  Diagram diagram(document_, owner, uniqueName("wire") + "$");
  for (const Node node : childrenOf(language)) {
    diagram.add(node);
  }
  const auto network = diagram.finish();
  if (network && tag == "CFC") {
    return std::make_shared<const Network>(inOrderOfExecution(*network, language, document_));
  }
  return network ? Body(network) : Body{};
}

Condition BodyReader::readCondition(Node holder, const std::string& name, const std::string& owner) {
  const Context& context = document_.context();
  const Make make(document_.where(holder));
  if (const Node code = childOf(holder, "ST"); !code.empty() && additionOf(holder, "CFC").empty()) {
    Text text = document_.textOf(code);
    const std::string written(trim(text.content));
    // Code that assigns to the name is statements, rather than one expression.
    if (!hasNameBefore(text.content, name, ":=")) {
      return {{}, document_.expression(text), written};
    }
    text.content += written.ends_with(';') ? "" : "\n;";
    return {parseStatements(text.fragment(), context.options, context.diagnostics),
            declareFlag({name, text.start}), written};
  }
  if (const Node chart = childOf(holder, "SFC"); !chart.empty()) {
    document_.unsupported(chart);
    return {{}, make.expression(Invalid{})};
  }
  const std::size_t errorsBefore = context.diagnostics.errorCount();
  Condition condition{readBody(holder, owner), make.expression(Invalid{}), name};
  const auto* network = std::get_if<std::shared_ptr<const Network>>(&condition.prelude);
  if (std::holds_alternative<InstructionList>(condition.prelude)) {
    // IL may store its result under the transition's name as well.
    if (isIdentifier(name)) {
      declareFlag({name, document_.where(holder)});
    }
    condition.value = make.temporary(Temporary::currentResult);
    return condition;
  }
  if (network != nullptr) {
    condition.text = name.empty() ? soleTarget(**network) : name;
    if (isIdentifier(condition.text) && writes(**network, condition.text)) {
      condition.value = declareFlag({condition.text, document_.where(holder)});
      return condition;
    }
  }
  if (context.diagnostics.errorCount() == errorsBefore) {
    document_.fail(
        holder,
        "the condition of {} has no result; end it in a coil or variable that has the transition's name",
        owner);
  }
  condition.prelude = {};
  return condition;
}

std::optional<Condition> BodyReader::namedCondition(std::string_view name) {
  const auto transition = transitions_.find(name);
  if (transition == transitions_.end()) {
    return std::nullopt;
  }
  const auto& [declared, node] = *transition;
  if (!conditions_.contains(declared)) {
    const std::string owner = fmt::format("transition {} of POU {}", declared, unit_.name.text);
    conditions_.emplace(declared, readCondition(childOf(node, "body"), declared, owner));
  }
  return conditions_.at(declared);
}

void BodyReader::declare(Variable variable) {
  if (variables_.insert(variable.name.text).second) {
    unit_.variables.push_back(std::move(variable));
  }
}

ExpressionPtr BodyReader::declareFlag(const Name& name) {
  const Make make(name.where);
  declare(make.hiddenVariable(name.text, make.type("BOOL")));
  return make.name(name.text);
}

std::string BodyReader::uniqueName(std::string_view stem) {
  return fmt::format("{}${}", stem, ++nameCount_);
}

} // namespace stc::importing::plcopen
