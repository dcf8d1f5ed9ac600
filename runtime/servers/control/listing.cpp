#include "runtime/servers/control/listing.hpp"

#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

namespace stc::rt {

std::string_view kindName(const Type& type) {
  switch (type.kind) {
  case Kind::Bool:
    return "bool";
  case Kind::Signed:
  case Kind::Unsigned:
    return "integer";
  case Kind::Real:
    return "real";
  case Kind::Duration:
    return "duration";
  case Kind::Enum:
    return "enum";
  case Kind::Pointer:
    return "pointer";
  default:
    return isText(type) ? "text" : "date";
  }
}

protocol::Fields fieldsOfRequest(std::string_view line) {
  if (line.ends_with('\r')) {
    line.remove_suffix(1);
  }
  const bool hasTabs = line.find('\t') != std::string_view::npos;
  protocol::Fields fields = protocol::decode(line, hasTabs ? '\t' : ' ');
  if (!hasTabs) {
    std::erase(fields, "");
  }
  return fields;
}

Listing::Listing(std::span<const std::string> arguments) {
  constexpr std::size_t mostRows = 200'000;
  const auto collect = [&](const Variable& variable) {
    if ((variable.flags & flag::hidden) != 0) {
      return Visit::Skip;
    }
    if (variable.isAggregate()) {
      return Visit::Enter;
    }
    if (values_.size() == mostRows) {
      return Visit::Stop;
    }
    values_.push_back(variable);
    return Visit::Skip;
  };
  for (const Variable& root : arguments.empty() ? rootVariables() : std::vector{findVariable(arguments[0])}) {
    isComplete_ = isComplete_ && walk(root, collect);
  }
}

std::vector<protocol::Fields> Listing::rows(const std::vector<std::string>& texts,
                                            const BitMask& forced) const {
  const BitMask inputs(variablesOf(program.inputs));
  const BitMask outputs(variablesOf(program.outputs));
  std::vector<protocol::Fields> rows;
  for (std::size_t index = 0; index < values_.size(); ++index) {
    const Variable& variable = values_[index];
    const std::string marks = concat(
        inputs.touches(variable) ? ",input" : "", outputs.touches(variable) ? ",output" : "",
        (variable.flags & flag::retain) != 0 ? ",retain" : "",
        (variable.flags & flag::constant) != 0 ? ",constant" : "", forced.touches(variable) ? ",forced" : "");
    rows.push_back({variable.name, variable.type->name, concat(kindName(*variable.type)),
                    marks.substr(marks.empty() ? 0 : 1), texts[index]});
  }
  if (!isComplete_) {
    rows.push_back({"..."});
  }
  return rows;
}

std::vector<protocol::Fields> wiringRows() {
  std::vector<protocol::Fields> rows;
  for (const hal::Line& line : settings.hardware.lines) {
    rows.push_back({line.name, line.output ? "output" : "input", concat(line.card + 1), concat(line.chip + 1),
                    concat(static_cast<char>('A' + line.port)), concat(int{line.pin}),
                    line.inverted ? "1" : "0"});
  }
  return rows;
}

} // namespace stc::rt
