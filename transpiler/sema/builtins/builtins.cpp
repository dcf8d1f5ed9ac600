// Finds a builtin by name, and puts a call's arguments in the order of its pins.
#include "sema/builtins/builtins.hpp"

#include "sema/analysis/warnings.hpp"
#include "sema/expressions/conversions.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <numeric>

namespace stc::sema {
namespace {

const BuiltinTable& builtinTable() {
  static const BuiltinTable table = [] {
    BuiltinTable all;
    addNumberBuiltins(all);
    addSelectionBuiltins(all);
    addBitBuiltins(all);
    addTextBuiltins(all);
    addAddressBuiltins(all);
    addMemoryBuiltins(all);
    addReflectionBuiltins(all);
    addTestBuiltins(all);
    for (const std::string name :
         {"LEN", "FIND", "LEFT", "RIGHT", "MID", "CONCAT", "INSERT", "DELETE", "REPLACE"}) {
      all["W" + name] = all.at(name);
    }
    all["XSIZEOF"] = all.at("SIZEOF");
    return all;
  }();
  return table;
}

/// The standard's typed forms, such as ADD_INT.
std::optional<Builtin> typedBuiltin(Binder& binder, const std::string& name) {
  const std::size_t mark = name.find('_');
  Type* type = mark == std::string::npos ? nullptr : binder.elementary(name.substr(mark + 1));
  const auto generic = type == nullptr ? builtinTable().end() : builtinTable().find(name.substr(0, mark));
  if (generic == builtinTable().end() || generic->second.takesPlaces || !type->isScalar()) {
    return std::nullopt;
  }
  const auto bindTyped = [type, &untyped = generic->second](BuiltinCall call) {
    static const NameSet pinsOfOwnType{"G", "K", "N", "L", "P", "X", "Y"};
    const std::vector<std::string_view> pins = split(untyped.pins, ' ');
    for (std::size_t index = 0; index < call.values.size(); ++index) {
      if (!pinsOfOwnType.contains(pins[std::min(index, pins.size() - 1)])) {
        call.values[index] = convert(call.binder, call.values[index], type, call.name);
      }
    }
    return std::ranges::any_of(call.values, &Expression::isError) ? call.binder.invalid(call.where)
                                                                  : untyped.bind(call);
  };
  return Builtin{generic->second.pins, bindTyped};
}

std::optional<Builtin> findBuiltin(Binder& binder, const std::string& name) {
  if (const auto found = builtinTable().find(name); found != builtinTable().end()) {
    const Builtin& builtin = found->second;
    return builtin.needs == nullptr || binder.dialect().*builtin.needs ? std::optional(builtin)
                                                                       : std::nullopt;
  }
  std::optional<Builtin> conversion = conversionBuiltin(binder, name);
  return conversion ? conversion : typedBuiltin(binder, name);
}

std::string_view pinName(std::string_view pin) {
  return pin.substr(0, pin.find_first_of(".?"));
}

std::optional<std::size_t> pinNumber(std::string_view name) {
  return skipPrefix(name, "IN") ? parseNumber<std::size_t>(name) : std::nullopt;
}

/// Where a named argument goes. Vendors number the inputs from 0 or from 1, so `first` is the call's own
/// lowest number.
std::optional<std::size_t> pinIndex(const std::vector<std::string_view>& pins, std::string_view name,
                                    std::size_t first) {
  static const NameMap<std::string_view> vendorPins{{"STR", "IN"}, {"STR1", "IN1"}, {"STR2", "IN2"},
                                                    {"LEN", "L"},  {"SIZE", "L"},   {"POS", "P"}};
  if (const auto standard = vendorPins.find(name); standard != vendorPins.end()) {
    name = standard->second;
  }
  const auto firstNumbered =
      std::ranges::find_if(pins, [](std::string_view pin) { return pinNumber(pinName(pin)).has_value(); });
  if (const std::optional<std::size_t> number = pinNumber(name); number && firstNumbered != pins.end()) {
    return static_cast<std::size_t>(firstNumbered - pins.begin()) + *number - first;
  }
  const auto found =
      std::ranges::find_if(pins, [&](std::string_view pin) { return sameName(pinName(pin), name); });
  if (found == pins.end()) {
    return pins.size() == 1 && pinNumber(name) ? std::optional<std::size_t>(0) : std::nullopt;
  }
  return found - pins.begin();
}

bool orderArguments(BuiltinCall& call, std::string_view pinList, const Actuals& actuals, Actuals& results) {
  const std::vector<std::string_view> pins =
      pinList.empty() ? std::vector<std::string_view>() : split(pinList, ' ');
  std::size_t first = pinList.find("IN0") == std::string_view::npos ? 1 : 0;
  for (const Actual& actual : actuals) {
    first = std::min(first, pinNumber(actual.syntax->name.text).value_or(first));
  }
  std::map<std::size_t, const syntax::Expression*> ordered;
  for (const Actual& actual : actuals) {
    const syntax::Argument& argument = *actual.syntax;
    if (argument.isOutput && (argument.name.text.empty() || sameName(argument.name.text, "OUT"))) {
      results.push_back(actual);
      continue;
    }
    const auto index =
        argument.name.text.empty() ? ordered.size() : pinIndex(pins, argument.name.text, first);
    if (!index || argument.isOutput ||
        (argument.value && !ordered.emplace(*index, argument.value.get()).second)) {
      call.binder.error(code::badCall, argument.name.where,
                        "{} has no parameter `{}`, or it is connected twice; its inputs are: {}", call.name,
                        argument.name.text, pinList);
      return false;
    }
  }
  // IL hands the current result even to a function that takes nothing.
  if (pins.empty() && ordered.size() == 1 && std::holds_alternative<syntax::Temporary>(ordered[0]->node)) {
    ordered.clear();
  }
  const std::size_t fewest = pins.size() - (pinList.ends_with('?') ? 1 : 0);
  const bool hasGap = !ordered.empty() && ordered.rbegin()->first >= ordered.size();
  if (hasGap || ordered.size() < fewest || (ordered.size() > pins.size() && !pinList.ends_with("..."))) {
    call.binder.error(code::badCall, call.where, "{} takes ({}), but has {} argument{} here", call.name,
                      pinList, ordered.size(), ordered.size() == 1 ? "" : "s");
    return false;
  }
  call.written = transformed(ordered, [](const auto& entry) { return entry.second; });
  return true;
}

/// A bare enumerator takes its type from another argument, so those are bound first.
void bindArguments(BuiltinCall& call) {
  std::vector<std::size_t> order(call.written.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t index) { return ambiguityOf(call.binder, *call.written[index]); });
  call.values.resize(order.size());
  Type* enumeration = nullptr;
  for (const std::size_t index : order) {
    const syntax::Expression& written = *call.written[index];
    const Expr previous = index == 0 ? nullptr : call.values[index - 1];
    Type* hint = call.hint;
    if (previous != nullptr && previous->type->is(TypeKind::Enum)) {
      hint = previous->type;
    } else if (enumeration != nullptr && ambiguityOf(call.binder, written) > 0) {
      hint = enumeration;
    }
    call.values[index] = bind(call.binder, written, hint);
    enumeration = call.values[index]->type->is(TypeKind::Enum) ? call.values[index]->type : enumeration;
  }
}

} // namespace

Expr BuiltinCall::refuse(Expr argument, std::string_view wanted) const {
  return binder.error(code::typeMismatch, argument->where, "{} needs {} here, but this is {}; convert it",
                      name, wanted, describe(*argument->nominal));
}

Expr BuiltinCall::count(std::size_t index) const {
  assert(index < values.size());
  const Expr value = asInteger(binder, values[index]);
  if (!value->type->isInteger()) {
    return refuse(value, "an integer");
  }
  if (value->type->high > types.lint->high) {
    const Expr most = binder.integer(types.lint->high, types.ulint, where);
    return binder.cast(intrinsic(Intrinsic::Smaller, types.ulint, {value, most}), types.lint);
  }
  return binder.cast(value, types.lint);
}

Expr callBuiltin(Binder& binder, std::string_view name, const Actuals& actuals, Location where, Type* hint) {
  BuiltinCall call{binder, binder.types, upper(name.substr(name.find('.') + 1)), where, hint};
  const std::optional<Builtin> builtin = findBuiltin(binder, call.name);
  if (!builtin) {
    return nullptr;
  }
  Actuals results;
  if (!orderArguments(call, builtin->pins, actuals, results)) {
    return recoverCall(binder, actuals, where);
  }
  if (!builtin->takesPlaces) {
    bindArguments(call);
  }
  // Operators cope with an operand that has an error, and so keep inferring the types of missing routines.
  const bool failed = std::ranges::any_of(call.values, &Expression::isError) && !builtin->acceptsErrors;
  Expr result = failed ? binder.invalid(where) : builtin->bind(call);
  followQuotients(binder, call.name, call.values, result);
  Statements statements;
  for (const Actual& output : results) {
    result = binder.stored(result, statements);
    if (output.syntax->value) {
      takeOutput(binder, output, result, statements);
    }
  }
  return binder.sequence(statements, result);
}

std::optional<std::string_view> builtinPins(std::string_view name) {
  const auto found = builtinTable().find(name);
  return found == builtinTable().end() ? std::nullopt : std::optional(found->second.pins);
}

std::vector<std::string> builtinNames(bool needingSwitch) {
  std::vector<std::string> names;
  for (const auto& [name, builtin] : builtinTable()) {
    if ((builtin.needs != nullptr) == needingSwitch) {
      names.push_back(name);
    }
  }
  return names;
}

} // namespace stc::sema
