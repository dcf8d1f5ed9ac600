#include "import/isagraf/dictionary.hpp"

#include "import/fields.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <map>

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

std::vector<Fragment> linesIfAny(const SourceFile* file) {
  return file == nullptr ? std::vector<Fragment>{} : linesOf(*file);
}

void reportLine(const Fragment& part, std::string_view problem, Diagnostics& diagnostics) {
  diagnostics.report(code::badWorkbenchFile, part.start,
                     "{}; correct the line, or save the project again from the workbench", problem);
}

std::optional<ValueType> typeOfLetter(std::string_view letter) {
  // In the order of ValueType.
  const std::size_t index = std::string_view("BARTM").find(upper(letter));
  if (letter.size() != 1 || index == std::string_view::npos) {
    return std::nullopt;
  }
  return static_cast<ValueType>(index);
}

/// `#A[1]%+X0000%name%unit%F0%0%comment`, and its shorter relatives.
std::optional<Variable> readEntry(const Fragment& line, const std::vector<std::string_view>& fields,
                                  Diagnostics& diagnostics) {
  const auto fail = [&](std::string_view field, std::string_view problem) {
    reportLine(within(line, field), problem, diagnostics);
    return std::nullopt;
  };
  const auto field = [&](std::size_t index) { return index < fields.size() ? trim(fields[index]) : ""; };
  auto type = typeOfLetter(line.text.substr(1, 1));
  if (!type) {
    return fail(line.text, "a dictionary entry starts with `#B`, `#A`, `#T` or `#M`");
  }
  if (!isIdentifier(field(2))) {
    return fail(field(2), fmt::format("`{}` is no name", excerpt(field(2))));
  }
  std::uint32_t length = maxMessageLength;
  if (type == ValueType::Message) {
    length = numberIn(field(3)).value_or(0);
    if (length < 1 || length > maxMessageLength) {
      return fail(field(3), fmt::format("a message's length is 1 to {}", maxMessageLength));
    }
  } else if (type == ValueType::Integer) {
    if (!startsWithName(field(4), "I") && !startsWithName(field(4), "F")) {
      return fail(field(4), "an analog's format starts with `I` (integer) or `F` (real)");
    }
    type = startsWithName(field(4), "F") ? ValueType::Real : ValueType::Integer;
    if (!field(5).empty() && field(5) != "0") {
      return fail(field(5), fmt::format("`{}` has a conversion, which stc cannot read: scale it in a program",
                                        field(2)));
    }
  }
  Variable variable = makeVariable({std::string(field(2)), within(line, field(2)).start}, *type, length);
  const auto address = field(1).size() > 2 ? numberIn<std::uint16_t>(field(1).substr(2), 16) : std::nullopt;
  if (!address || !applyAttribute(variable, field(1).substr(0, 2))) {
    return fail(field(1), "this field is `+X`, `+I`, `+O`, `+C` or `RX`, then four hex digits");
  }
  variable.networkAddress = *address;
  // The comment is the last field, and may hold the separator.
  static const std::map<ValueType, std::size_t> commentFields{{ValueType::Boolean, 5},
                                                              {ValueType::Integer, 6},
                                                              {ValueType::Real, 6},
                                                              {ValueType::Timer, 3},
                                                              {ValueType::Message, 4}};
  if (const std::size_t comment = commentFields.at(*type); comment < fields.size()) {
    variable.comment = line.text.substr(fields[comment].data() - line.text.data());
  }
  return variable;
}

ExpressionPtr initialValue(const Variable& variable, const Fragment& value, const ParseOptions& options,
                           Diagnostics& diagnostics) {
  const Make make(value.start);
  const auto type = valueTypeOf(variable);
  if (type == ValueType::Message && !value.text.starts_with('\'')) {
    return make.string(value.text);
  }
  if (type == ValueType::Boolean && (value.text == "0" || value.text == "1")) {
    return make.boolean(value.text == "1");
  }
  if (const auto milliseconds = numberIn(value.text); milliseconds && type == ValueType::Timer) {
    return make.duration(std::int64_t{*milliseconds} * 1'000'000);
  }
  double real = 0;
  const char* end = value.text.data() + value.text.size();
  if (type == ValueType::Real && value.text.find_first_not_of("+-.0123456789eE") == std::string_view::npos) {
    if (const auto read = std::from_chars(value.text.data(), end, real);
        read.ptr == end && read.ec == std::errc{}) {
      return make.expression(Literal{.kind = LiteralKind::Real, .real = real});
    }
  }
  return parseExpression(value, options, diagnostics);
}

/// The text with each comment blanked, so that everything else keeps its place.
std::string withoutComments(std::string_view text) {
  std::string result(text);
  bool inString = false;
  for (std::size_t index = 0; index < result.size(); ++index) {
    if (result[index] == '\'' || result[index] == '\n') {
      inString = result[index] == '\'' && !inString;
    } else if (inString && result[index] == '$') {
      ++index;
    } else if (!inString && result.compare(index, 2, "(*") == 0) {
      const std::size_t end = std::min(result.find("*)", index + 2), result.size() - 2) + 2;
      for (; index < end; ++index) {
        result[index] = result[index] == '\n' ? '\n' : ' ';
      }
      --index;
    }
  }
  return result;
}

} // namespace

void readDictionary(const SourceFile* file, std::vector<Variable>& variables, const ParseOptions& options,
                    Diagnostics& diagnostics) {
  enum class Previous { Nothing, Entry, Skipped } previous = Previous::Nothing;
  for (const Fragment& line : linesIfAny(file)) {
    if (line.text.starts_with('=') && previous != Previous::Nothing) {
      const std::string_view value = trim(line.text.substr(1));
      if (previous == Previous::Entry && !value.empty()) {
        variables.back().initial = initialValue(variables.back(), within(line, value), options, diagnostics);
      }
      previous = Previous::Nothing;
      continue;
    }
    previous = Previous::Skipped;
    const std::vector<std::string_view> fields = split(line.text, '%');
    if (!line.text.starts_with('#') || fields.size() < 3) {
      reportLine(line, "this is neither an entry such as `#B[1]%+X0000%name%%%` nor the `=value` after one",
                 diagnostics);
    } else if (trim(fields[2]).empty()) {
      continue; // Only a separator.
    } else if (auto variable = readEntry(line, fields, diagnostics)) {
      variables.push_back(std::move(*variable));
      previous = Previous::Entry;
    }
  }
}

void readSignature(const SourceFile* file, Unit& unit, Diagnostics& diagnostics) {
  for (const Fragment& line : linesIfAny(file)) {
    const std::string_view text = line.text;
    const bool hasForm = text.size() > 3 && text[0] == '#' && (text[2] == '<' || text[2] == '>');
    const auto type = hasForm ? typeOfLetter(text.substr(1, 1)) : std::nullopt;
    const std::string_view name = hasForm ? trim(text.substr(3)) : "";
    if (!type || !isIdentifier(name)) {
      reportLine(line, "a parameter is `#`, one of `BARTM`, `<` or `>`, and a name", diagnostics);
      continue;
    }
    Variable parameter = makeVariable({std::string(name), within(line, name).start}, *type);
    parameter.section = text[2] == '<' ? Section::Input : Section::Output;
    if (unit.kind != UnitKind::Function || parameter.section == Section::Input) {
      unit.variables.push_back(std::move(parameter));
    } else if (unit.result || !sameName(name, unit.name.text)) {
      reportLine(line, fmt::format("a function has one output, named `{}` like itself", unit.name.text),
                 diagnostics);
    } else {
      unit.result = parameter.type;
    }
  }
}

void readDefinedWords(const SourceFile* file, NameMap<std::string>& words, Diagnostics& diagnostics) {
  if (file == nullptr) {
    return;
  }
  const SourceFile plain{.content = std::make_shared<const std::string>(withoutComments(file->text()))};
  const std::string_view keyword = "#define";
  for (Fragment line : linesOf(plain)) {
    line.start.file = file;
    const std::string_view rest =
        startsWithName(line.text, keyword) ? trim(line.text.substr(keyword.size())) : "";
    const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, isNameCharacter));
    const std::string_view text = trim(rest.substr(name.size()));
    if (isIdentifier(name) && !text.empty()) {
      words[std::string(name)] = text;
    } else {
      reportLine(line, "a defined word has the form `#define NAME text`", diagnostics);
    }
  }
}

} // namespace stc::importing::isagraf
