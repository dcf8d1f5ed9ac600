// A CODESYS 2.3 export: its other sections are read and blanked, and what remains is ST, IL or SFC.
#include "import/codesys/resources.hpp"
#include "import/fields.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <array>

namespace stc::importing {

using codesys::ExportSection;
using codesys::SectionKind;

namespace {

/// Whether the text has a bit address such as `%IX1.9`, which no byte has.
bool countsBitsInWords(std::string_view text) {
  const auto inAddress = [](char character) { return isNameCharacter(character) || character == '.'; };
  for (const std::string_view rest : split(text, '%')) {
    const std::string address = upper({rest.begin(), std::ranges::find_if_not(rest, inAddress)});
    const std::vector<std::string_view> numbers = split(address, '.');
    const bool isBit = address.starts_with("IX") || address.starts_with("QX") || address.starts_with("MX");
    if (isBit && numbers.size() == 2 && numberIn(numbers[1]).value_or(0) > 7) {
      return true;
    }
  }
  return false;
}

/// Warns at each line `KEY : n` whose number is not 0.
void warnIfCounted(std::span<const syntax::Fragment> lines, std::string_view key, std::string_view message,
                   Diagnostics& diagnostics) {
  for (const syntax::Fragment& line : lines) {
    if (codesys::valueOf(line.text, key).value_or("0") != "0") {
      diagnostics.report(code::ignoredConstruct, line.start, "{}", message);
    }
  }
}

/// A chart in the standard's text form is code like any other. Reports one in another form, once.
bool isReadableChart(const ExportSection& section, const Context& context) {
  const Location start = section.lines.front().start;
  const std::array<syntax::Fragment, 3> pieces{
      {{"PROGRAM chart ", start}, {section.text(), start}, {" END_PROGRAM", section.lines.back().start}}};
  Diagnostics trial;
  syntax::parseDeclarations(pieces, context.options, trial);
  for (const Diagnostic& problem : trial.sorted()) {
    if (problem.severity == Severity::Error) {
      context.diagnostics.report(
          code::unsupported, problem.where,
          "stc cannot read this SFC ({}); open the project in CODESYS 3, and export it as "
          "PLCopen XML",
          problem.message);
      return false;
    }
  }
  return true;
}

void readSection(const ExportSection& section, const Context& context) {
  const syntax::Fragment& opener = section.lines.front();
  if (!section.isClosed) {
    context.diagnostics.report(code::missingEnd, opener.start, "the file ends inside `{}`; export it again",
                               excerpt(opener.text));
  } else if (section.kind == SectionKind::Drawing) {
    context.diagnostics.report(
        code::unsupported, opener.start,
        "stc cannot read a drawing in a CODESYS 2.3 export; convert the POU to IL there, or "
        "open the project in CODESYS 3 and export it as PLCopen XML");
  } else if (context.options.origin != syntax::Origin::Project) {
    // A library's own tasks and channels are not those of the PLC.
  } else if (section.kind == SectionKind::Tasks) {
    codesys::readTasks(section, context);
  } else if (section.kind == SectionKind::Channels) {
    codesys::readChannels(section, context);
  } else if (section.kind == SectionKind::Alarms) {
    warnIfCounted(section.lines, "_ALARMGROUPLIST",
                  "these alarms and their actions are left out; write those that matter in ST",
                  context.diagnostics);
  } else if (section.kind == SectionKind::Unknown) {
    context.diagnostics.report(code::ignoredConstruct, opener.start,
                               "`{}` is left out; check that the program does not rely on it",
                               excerpt(opener.text));
  }
}

/// Keeps the lines, so that the code that follows keeps its places.
void blank(std::string& text, const SourceFile& file, std::string_view part) {
  const auto first = text.begin() + (part.data() - file.text().data());
  std::replace_if(
      first, first + std::ssize(part), [](char byte) { return byte != '\n'; }, ' ');
}

/// A POU that has lost a drawing must not be blamed for what it then never does.
void markDamaged(syntax::File& tree, const ExportSection& drawing) {
  const auto startsAbove = [&](const syntax::Unit& unit) {
    return unit.name.where.line < drawing.lines.front().start.line;
  };
  const auto owner = std::find_if(tree.units.rbegin(), tree.units.rend(), startsAbove);
  if (owner != tree.units.rend()) {
    owner->damaged = true;
  }
}

} // namespace

syntax::File importCodesysExport(const SourceFile& file, const Context& context) {
  std::vector<ExportSection> sections = codesys::sectionsOf(file);
  std::erase_if(sections, [&](const ExportSection& section) {
    return section.kind == SectionKind::Chart && isReadableChart(section, context);
  });
  std::string code(file.text());
  for (const ExportSection& section : sections) {
    readSection(section, context);
    blank(code, file, section.text());
  }
  if (context.options.origin == syntax::Origin::Project) {
    context.project.bitAddressesCountWords =
        context.project.bitAddressesCountWords || countsBitsInWords(file.text());
    warnIfCounted(linesOf(file), "NUMOFCONNECTIONS",
                  "these network variables are ordinary globals in stc; exchange them through Modbus",
                  context.diagnostics);
  }
  syntax::ParseOptions options = context.options;
  if (code.find("@NESTEDCOMMENTS := 'No'") != std::string::npos) {
    options.dialect.nestedComments = false;
  }
  const SourceFile& source = sections.empty() ? file : *context.sources.edited(file, std::move(code));
  syntax::File tree = syntax::parseFile(source, options, context.diagnostics);
  for (const ExportSection& section : sections) {
    if (section.isBody()) {
      markDamaged(tree, section);
    }
  }
  return tree;
}

NameSet objectsInCodesysExport(std::string_view text) {
  const SourceFile file{"", std::make_shared<const std::string>(text)};
  NameSet objects;
  for (const ExportSection& section : codesys::sectionsOf(file)) {
    const bool isNamedBelow = section.kind == SectionKind::Library && section.lines.size() > 1;
    if (!section.isBody()) {
      objects.emplace(section.lines[isNamedBelow ? 1 : 0].text);
    }
  }
  for (const syntax::Fragment& line : linesOf(file)) {
    const std::string_view keyword = line.text.substr(0, line.text.find_first_of(" \t"));
    const std::string_view rest = trim(line.text.substr(keyword.size()));
    const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, isNameCharacter));
    if (keyword == "PROGRAM" || keyword == "FUNCTION" || keyword == "FUNCTION_BLOCK" || keyword == "TYPE") {
      objects.insert(fmt::format("{} {}", keyword, name));
    } else if (rest.starts_with("@GLOBAL_VARIABLE_LIST")) {
      objects.emplace(rest);
    }
  }
  return objects;
}

} // namespace stc::importing
