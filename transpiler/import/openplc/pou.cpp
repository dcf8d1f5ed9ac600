#include "import/openplc/pou.hpp"

#include "import/fields.hpp"
#include "import/openplc/declarations.hpp"
#include "import/openplc/drawing.hpp"
#include "import/openplc/openplc.hpp"
#include "import/type_text.hpp"

#include <algorithm>

namespace stc::importing::openplc {

using namespace syntax;

namespace {

/// Where the JSON of a drawing starts: at the first brace that a quoted key follows, outside comments.
std::size_t startOfDrawing(std::string_view text) {
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(1)) {
    if (rest.starts_with("(*")) {
      rest.remove_prefix(std::min(rest.find("*)"), rest.size() - 1));
    } else if (rest.starts_with('{') && trim(rest.substr(1)).starts_with('"')) {
      return text.size() - rest.size();
    }
  }
  return text.size();
}

/// Where the code after the declarations starts.
std::size_t endOfDeclarations(const SourceFile& file) {
  const std::string_view text = file.text();
  const std::string_view header = skipComments(text, {{"(*", "*)"}});
  std::size_t end = std::min(text.find('\n', header.data() - text.data()), text.size());
  for (const Fragment& line : linesOf(file)) {
    if (sameName(line.text, "END_VAR")) {
      end = line.text.data() + line.text.size() - text.data();
    }
  }
  return end;
}

/// C++ and Python for OpenPLC's runtime do not run here, so the unit's code is the user's to supply.
void makeExternal(Unit& unit, std::string_view language, const Context& context) {
  unit.pragmas.push_back({unit.name.where, "external"});
  context.diagnostics.report(
      code::ignoredConstruct, unit.name.where,
      "the {} of `{}` is written for OpenPLC's runtime and is left out, which makes it an "
      "{{external}} POU; run `stc externals` and port the code, or rewrite it in ST",
      language, unit.name.text);
}

void readBody(Json body, JsonText& json, Unit& unit) {
  const Context& context = json.context();
  const std::string language = lower(body["language"].text());
  const std::string code = body["value"].text();
  // The lines of a body that is one JSON string are counted in a file of their own.
  const auto fragment = [&] {
    const std::string path = fmt::format("{} ({})", unit.name.where.file->path, unit.name.text);
    const SourceFile* file = context.sources.add(path, code);
    return Fragment{file->text(), {file, 1, 1}};
  };
  if (language == "ld" || language == "fbd") {
    readDrawing(body["value"], json, unit);
  } else if (language == "st") {
    unit.body = parseStatements(fragment(), context.options, context.diagnostics);
  } else if (language == "il") {
    unit.body = parseInstructions(fragment(), context.options, context.diagnostics);
  } else if (language == "cpp" || language == "python") {
    makeExternal(unit, language == "cpp" ? "C++" : "Python", context);
  } else {
    context.diagnostics.report(code::unsupportedElement, unit.name.where,
                               "stc cannot read a body in the language `{}`; write it in ST, IL, LD or FBD",
                               excerpt(language));
  }
}

} // namespace

void readJsonPou(Json pou, JsonText& json) {
  static const NameMap<UnitKind> kinds{{"program", UnitKind::Program},
                                       {"function", UnitKind::Function},
                                       {"function-block", UnitKind::FunctionBlock}};
  const Context& context = json.context();
  const std::size_t errorsBefore = context.diagnostics.errorCount();
  const Json data = pou["data"];
  const auto kind = kinds.find(pou["type"].text());
  if (kind == kinds.end()) {
    json.fail(
        "a POU's `type` is `program`, `function` or `function-block`; save the project again in the editor");
    return;
  }
  Unit unit{.kind = kind->second, .name = json.name(data), .scope = context.options.scope()};
  const auto isNamesake = [&](const Unit& other) {
    return other.scope.origin == unit.scope.origin && sameName(other.name.text, unit.name.text);
  };
  if (const auto other = std::ranges::find_if(context.project.units, isNamesake);
      other != context.project.units.end()) {
    context.diagnostics.report(code::ignoredConstruct, unit.name.where,
                               "this older form of `{}` is left out, since {} has it too; remove one",
                               unit.name.text, other->name.where.file->path);
    return;
  }
  if (unit.kind == UnitKind::Function) {
    unit.result = typeFromText({data["returnType"].text(), unit.name.where}, context);
  }
  for (const Json variable : json.list(data, "variables")) {
    unit.variables.push_back(readVariable(variable, json));
  }
  readBody(data["body"], json, unit);
  unit.damaged = context.diagnostics.errorCount() > errorsBefore;
  context.project.units.push_back(std::move(unit));
}

void importJsonPou(const SourceFile& file, const Context& context) {
  if (JsonText json({file.text(), {&file, 1, 1}}, context); json.isValid()) {
    readJsonPou(json.root(), json);
  }
}

void importPou(const SourceFile& file, const Context& context) {
  const std::string_view text = file.text();
  const std::string extension = lower(std::filesystem::path(file.path).extension().string());
  const bool isDrawn = extension == ".ld" || extension == ".fbd";
  const std::size_t start = isDrawn ? startOfDrawing(text) : endOfDeclarations(file);
  // The body reaches to the unit's END_ keyword, or in a file that was cut short to the end.
  const std::size_t closer = upper(text).rfind("END_");
  const bool isClosed =
      closer != std::string::npos && closer >= start && isIdentifier(trim(text.substr(closer)));
  const std::string_view body = text.substr(start, isClosed ? closer - start : std::string_view::npos);

  const std::string lineEnds(std::ranges::count(body, '\n') + 1, '\n');
  const std::string rest =
      fmt::format("{}{}{}", text.substr(0, start), lineEnds, text.substr(start + body.size()));
  File tree = parseFile(*context.sources.add(file.path, rest), context.options, context.diagnostics);
  if (tree.units.size() != 1) {
    context.diagnostics.report(code::syntaxError, {&file},
                               "the file must hold one POU; save the project again in the editor");
  } else if (!isDrawn) {
    makeExternal(tree.units.front(), extension == ".py" ? "Python" : "C++", context);
  } else if (JsonText json(within({text, {&file, 1, 1}}, body), context); json.isValid()) {
    readDrawing(json.root(), json, tree.units.front());
  } else {
    tree.units.front().damaged = true;
  }
  context.project.add(std::move(tree));
}

} // namespace stc::importing::openplc
