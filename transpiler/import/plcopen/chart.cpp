#include "import/plcopen/chart.hpp"

#include "import/fields.hpp"
#include "import/plcopen/chart_links.hpp"
#include "import/plcopen/chart_settings.hpp"
#include "import/plcopen/diagram.hpp"
#include "syntax/make.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace stc::importing::plcopen {

using namespace syntax;

namespace {

// CODESYS names a step's own actions in attributes with these identifiers.
constexpr std::string_view entryActionId = "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8";
constexpr std::string_view activeActionId = "700a583f-b4d4-43e4-8c14-629c7cd3bec8";
constexpr std::string_view exitActionId = "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd";
constexpr std::string_view minimumTimeId = "cacf1a68-236e-47c2-b7b1-1cf9199718cb";
constexpr std::string_view maximumTimeId = "b693554c-1b01-4a8d-afde-9e3a46f7465d";
constexpr std::string_view excludedId = "01580b27-6378-448b-8ecb-0e4b795b58d6";

class ChartReader {
public:
  ChartReader(Node sfc, BodyReader& bodies, std::string owner)
      : bodies_(bodies), document_(bodies.document()), owner_(std::move(owner)),
        links_(sfc, document_, owner_), settings_(readChartSettings(sfc, bodies)) {
    chart_.inCodesysOrder = document_.isCodesys();
    chart_.unusedFlags = settings_.unusedFlags;
  }

  Chart read() {
    for (const Node sheet : links_.sheets()) {
      for (const Node node : childrenOf(sheet, "step")) {
        readStep(node);
      }
      for (const Node node : childrenOf(sheet, "actionBlock")) {
        readActionBlock(node);
      }
    }
    for (const Node sheet : links_.sheets()) {
      readTransitions(sheet);
    }
    orderFromLeftToRight();
    if (document_.isCodesys()) {
      bodies_.stepNames().keepApart(chart_);
    }
    return std::move(chart_);
  }

private:
  /// The value of one of CODESYS's attributes of a step.
  [[nodiscard]] Text stepAttribute(Node step, std::string_view id) const {
    for (const Node attribute : childrenOf(additionOf(step, "attributes"))) {
      if (lower(attributeOf(attribute, "guid")).find(id) != std::string::npos) {
        return document_.textOf(attribute);
      }
    }
    return {};
  }

  [[nodiscard]] Name stepAction(Node step, std::string_view id) const {
    const Text text = stepAttribute(step, id);
    const std::string name(trim(text.content));
    if (!name.empty() && !isDottedName(name)) {
      document_.fail(step, "`{}` is no name of an action; correct it", excerpt(name));
    }
    return {name, text.start};
  }

  Name addAction(const Step& step, Location where, Body body) {
    Name name{bodies_.uniqueName(step.name.text), where};
    bodies_.unit().actions.push_back({name, std::move(body)});
    return name;
  }

  void refuseNegation(Node node) const {
    if (document_.flag(node, "negated")) {
      document_.context().diagnostics.report(
          code::unsupportedElement, document_.where(node),
          "stc cannot negate a `{}`; use an action that writes the inverse", tagOf(node));
    }
  }

  void refuseExclusion(Node node) const {
    if (sameName(trim(stepAttribute(node, excludedId).content), "TRUE")) {
      document_.context().diagnostics.report(
          code::unsupportedElement, document_.where(node),
          "stc cannot exclude a part of an SFC from the build; delete it, or include it again");
    }
  }

  void readStep(Node node) {
    const Document::Part part(document_, describeElement(node, document_, owner_));
    refuseNegation(node);
    Step step{.name = document_.name(node),
              .initial = document_.flag(node, "initialStep") && !links_.isMacroEntry(node),
              .entryAction = stepAction(node, entryActionId),
              .exitAction = stepAction(node, exitActionId),
              .activeAction = stepAction(node, activeActionId)};
    refuseExclusion(node);
    if (const Text time = stepAttribute(node, maximumTimeId); !time.isBlank()) {
      step.maximumTime = document_.expression(time);
    }
    if (const Text time = stepAttribute(node, minimumTimeId); !time.isBlank()) {
      minimumTimes_.emplace(step.name.text, document_.expression(time));
    }
    steps_.emplace(node, chart_.steps.size());
    chart_.steps.push_back(std::move(step));
  }

  void readActionBlock(Node block) {
    const Node owner = links_.stepOf(block);
    if (owner.empty()) {
      return;
    }
    const Document::Part part(document_, describeElement(block, document_, owner_));
    refuseNegation(block);
    Step& step = chart_.steps[steps_.at(owner)];
    for (const Node node : childrenOf(block, "action")) {
      Association association{.qualifier = qualifierOf(node)};
      if (!attributeOf(node, "duration").empty()) {
        association.duration = document_.expression(node, "duration");
      }
      if (const Node code = childOf(node, "inline"); !code.empty()) {
        Body body = bodies_.readBody(code, fmt::format("step {} of {}", step.name.text, owner_));
        association.action = addAction(step, document_.where(code), std::move(body));
        for (const char* language : {"ST", "IL"}) {
          association.text += document_.textOf(childOf(code, language)).content;
        }
      } else {
        readReference(node, association);
      }
      step.associations.push_back(std::move(association));
    }
  }

  /// An action, or a variable that may also be an element, a bit or an address.
  void readReference(Node action, Association& association) const {
    const Node reference = childOf(action, "reference");
    association.action = {std::string(attributeOf(reference, "name")), document_.where(action)};
    if (association.action.text.empty()) {
      document_.fail(action,
                     "an action needs inline code, or the name of an action or a BOOL variable; enter one");
      association.target = Make(association.action.where).expression(Invalid{});
    } else {
      association.target = document_.expression(reference, "name");
    }
  }

  [[nodiscard]] Qualifier qualifierOf(Node action) const {
    static const NameMap<Qualifier> qualifiers{
        {"", Qualifier::N},  {"N", Qualifier::N},   {"R", Qualifier::R},   {"S", Qualifier::S},
        {"P", Qualifier::P}, {"P0", Qualifier::P0}, {"P1", Qualifier::P1}, {"L", Qualifier::L},
        {"D", Qualifier::D}, {"SD", Qualifier::SD}, {"DS", Qualifier::DS}, {"SL", Qualifier::SL}};
    const auto found = qualifiers.find(attributeOf(action, "qualifier"));
    if (found == qualifiers.end()) {
      document_.fail(action, "`{}` is no qualifier; use N, R, S, P, P0, P1, L, D, SD, DS or SL",
                     excerpt(attributeOf(action, "qualifier")));
      return Qualifier::N;
    }
    return found->second;
  }

  /// The LD and FBD elements on a sheet form one drawing, which gives conditions their values.
  void readTransitions(Node sheet) {
    Diagram diagram(document_, owner_, bodies_.uniqueName("wire") + "$");
    bool isDrawn = false;
    for (const Node node : childrenOf(sheet)) {
      if (!isChartElement(node)) {
        diagram.add(node);
        isDrawn = isDrawn || (tagOf(node) != "inVariable" && tagOf(node) != "comment");
      }
    }
    for (const Node node : childrenOf(sheet, "transition")) {
      const Document::Part part(document_, describeElement(node, document_, owner_));
      Condition condition = conditionOf(node, diagram, isDrawn);
      refuseExclusion(node);
      if (document_.isCodesys() && !settings_.testsOnlyActiveTransitions) {
        calculateInEveryScan(condition, document_.where(node));
      }
      for (std::vector<Name>& from : links_.waysInto(node)) {
        readTransition(node, std::move(from), condition);
      }
    }
    if (auto network = diagram.finish(); network && isDrawn) {
      chart_.drawings.emplace_back(std::move(network));
    }
  }

  Condition conditionOf(Node transition, Diagram& diagram, bool& isDrawn) {
    const Node holder = childOf(transition, "condition");
    const Location where = document_.where(transition);
    if (const Node code = childOf(holder, "inline"); !code.empty()) {
      const std::string_view name = attributeOf(code, "name");
      return bodies_.readCondition(code, isIdentifier(name) ? std::string(name) : "",
                                   "a transition of " + owner_);
    }
    if (const Node reference = childOf(holder, "reference"); !reference.empty()) {
      return namedOrPlain({std::string(attributeOf(reference, "name")), document_.where(reference)});
    }
    if (const Node operand = diagram.soleOperand(holder); !operand.empty()) {
      return namedOrPlain(document_.textOf(operand));
    }
    if (connectionsOf(holder).empty()) {
      document_.fail(transition, "the transition has no condition; enter one, or TRUE");
      return {{}, Make(where).expression(Invalid{})};
    }
    const ExpressionPtr flag = bodies_.declareFlag({bodies_.uniqueName("condition"), where});
    // Each scan writes it before reading it.
    syntax::Variable& declared = bodies_.unit().variables.back();
    assert(declared.name.text == dottedName(*flag));
    declared.nonRetain = true;
    diagram.addResult(holder, flag);
    isDrawn = true;
    return {{}, flag, fmt::format("(drawn: transition {})", attributeOf(transition, "localId"))};
  }

  Condition namedOrPlain(const Text& text) {
    if (auto named = bodies_.namedCondition(trim(text.content))) {
      return std::move(*named);
    }
    return {{}, document_.expression(text), std::string(trim(text.content))};
  }

  /// A transition's code may call a timer, which must also see the scans in which its step is not active.
  void calculateInEveryScan(Condition& condition, Location where) {
    const auto* statements = std::get_if<Statements>(&condition.prelude);
    if (std::holds_alternative<InstructionList>(condition.prelude) ||
        (statements != nullptr && statements->empty())) {
      return;
    }
    Body code = std::exchange(condition.prelude, {});
    if (calculated_.insert(dottedName(*condition.value)).second) {
      const Make make(where);
      const Name name{bodies_.uniqueName("transition"), where};
      bodies_.unit().actions.push_back({name, std::move(code)});
      chart_.beforeTests.push_back(make.statement(CallStatement{make.name(name.text)}));
    }
  }

  void readTransition(Node node, std::vector<Name> from, Condition condition) {
    const Make make(document_.where(node));
    Transition transition{.where = document_.where(node),
                          .from = std::move(from),
                          .to = links_.stepsAfter(node),
                          .prelude = std::move(condition.prelude),
                          .condition = std::move(condition.value),
                          .text = std::move(condition.text)};
    if (document_.flag(childOf(node, "condition"), "negated")) {
      transition.condition = make.negation(transition.condition);
      transition.text = "NOT (" + transition.text + ")";
    }
    for (const Name& step : transition.from) {
      if (const auto time = minimumTimes_.find(step.text); time != minimumTimes_.end()) {
        const auto isDue =
            make.binary(BinaryOperator::GreaterEqual, make.path(step.text + ".T"), time->second);
        transition.condition = make.binary(BinaryOperator::And, transition.condition, isDue);
      }
    }
    if (const auto priority = document_.number(node, "priority")) {
      transition.priority = static_cast<std::int64_t>(std::min<std::uint64_t>(*priority, INT32_MAX));
    }
    placed_.emplace_back(coordinateOf(node, "x"), std::move(transition));
  }

  /// Of competing transitions the first wins, which in a drawing is the leftmost.
  void orderFromLeftToRight() {
    std::ranges::stable_sort(placed_, {}, &std::pair<double, Transition>::first);
    for (auto& [x, transition] : placed_) {
      chart_.transitions.push_back(std::move(transition));
    }
  }

  BodyReader& bodies_;
  Document& document_;
  std::string owner_;
  ChartLinks links_;
  ChartSettings settings_;
  Chart chart_;
  /// The results of the transitions whose code is in `beforeTests`.
  NameSet calculated_;
  std::map<Node, std::size_t> steps_;
  NameMap<ExpressionPtr> minimumTimes_;
  std::vector<std::pair<double, Transition>> placed_;
};

} // namespace

Body readChart(Node sfc, BodyReader& bodies, const std::string& owner) {
  const Diagnostics& diagnostics = bodies.document().context().diagnostics;
  const std::size_t errorsBefore = diagnostics.errorCount();
  Chart chart = ChartReader(sfc, bodies, owner).read();
  if (diagnostics.errorCount() == errorsBefore) {
    return std::make_shared<const Chart>(std::move(chart));
  }
  for (const Step& step : chart.steps) {
    bodies.document().context().project.droppedNames.insert(step.name.text);
  }
  return {};
}

} // namespace stc::importing::plcopen
