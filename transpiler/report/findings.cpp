#include "report/findings.hpp"

#include "text/join.hpp"
#include "text/uri.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace stc::report {
namespace {

using Json = nlohmann::ordered_json;

std::string dumped(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json plainNote(Location where, const std::string& message) {
  return {{"file", where.file == nullptr ? Json() : Json(where.file->path)},
          {"line", where.line == 0 ? Json() : Json(where.line)},
          {"column", where.line == 0 ? Json() : Json(std::max(where.column, 1U))},
          {"message", message}};
}

std::string uriOf(const std::string& path) {
  return (path.starts_with('/') ? "file://" : "") +
         percentEncoded(std::filesystem::path(path).lexically_normal().string());
}

/// SARIF takes a single brace for the start or end of a placeholder.
std::string sarifText(std::string_view text) {
  return withReplacements(text, {{'{', "{{"}, {'}', "}}"}});
}

Json sarifLocation(Location where) {
  Json location = Json::object();
  if (where.file != nullptr) {
    location["physicalLocation"]["artifactLocation"]["uri"] = uriOf(where.file->path);
    location["physicalLocation"]["region"] = {{"startLine", std::max(where.line, 1U)},
                                              {"startColumn", std::max(where.column, 1U)}};
    if (!where.range.isEmpty()) {
      location["physicalLocation"]["region"]["endLine"] = where.range.end.line;
      location["physicalLocation"]["region"]["endColumn"] = where.range.end.column;
    }
  }
  return location;
}

Json sarifResult(const Diagnostic& diagnostic, std::size_t ruleIndex) {
  Json result{{"ruleId", diagnostic.code.name},
              {"ruleIndex", ruleIndex},
              {"level", severityName(diagnostic.severity)}};
  result["message"]["text"] = sarifText(diagnostic.message);
  if (diagnostic.where.file != nullptr) {
    result["locations"].push_back(sarifLocation(diagnostic.where));
  }
  for (const Note& note : diagnostic.notes) {
    Json related = sarifLocation(note.where);
    related["id"] = result["relatedLocations"].size();
    related["message"]["text"] = sarifText(note.message);
    result["relatedLocations"].push_back(related);
  }
  return result;
}

} // namespace

std::string findingsAsJson(const Diagnostics& diagnostics) {
  Json findings = Json::array();
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    Json finding = plainNote(diagnostic.where, diagnostic.message);
    finding["severity"] = severityName(diagnostic.severity);
    finding["code"] = diagnostic.code.name;
    finding["notes"] = Json::array();
    for (const Note& note : diagnostic.notes) {
      finding["notes"].push_back(plainNote(note.where, note.message));
    }
    findings.push_back(finding);
  }
  return dumped({{"version", 1}, {"diagnostics", findings}, {"omitted", diagnostics.omittedCount()}});
}

std::string findingsAsSarif(const Diagnostics& diagnostics, std::string_view version) {
  std::vector<std::string_view> codes;
  Json rules = Json::array();
  Json results = Json::array();
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    const std::size_t index = std::ranges::find(codes, diagnostic.code.name) - codes.begin();
    if (index == codes.size()) {
      codes.push_back(diagnostic.code.name);
      rules[index]["id"] = diagnostic.code.name;
      rules[index]["fullDescription"]["text"] = sarifText(diagnostic.code.explanation);
      rules[index]["defaultConfiguration"]["level"] = severityName(diagnostic.code.severity);
    }
    results.push_back(sarifResult(diagnostic, index));
  }
  Json run;
  run["tool"]["driver"] = {{"name", "stc"}, {"version", version}, {"rules", rules}};
  run["columnKind"] = "unicodeCodePoints";
  run["results"] = results;
  return dumped({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                 {"version", "2.1.0"},
                 {"runs", Json::array({run})}});
}

} // namespace stc::report
