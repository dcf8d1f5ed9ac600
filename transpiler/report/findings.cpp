#include "report/findings.hpp"

#include "report/json.hpp"
#include "text/join.hpp"
#include "text/uri.hpp"

#include <algorithm>

namespace stc::report {
namespace {

Json plainNote(Location where, const std::string& message) {
  return Json::object({{"file", where.file == nullptr ? Json() : Json(where.file->path)},
                       {"line", where.line == 0 ? Json() : Json(where.line)},
                       {"column", where.line == 0 ? Json() : Json(std::max(where.column, 1U))},
                       {"message", message}});
}

std::string uriOf(const std::string& path) {
  return (path.starts_with('/') ? "file://" : "") +
         percentEncoded(std::filesystem::path(path).lexically_normal().string());
}

/// SARIF takes a single brace for the start or end of a placeholder.
Json sarifText(std::string_view text) {
  return Json::object({{"text", withReplacements(text, {{'{', "{{"}, {'}', "}}"}})}});
}

Json sarifLocation(Location where) {
  if (where.file == nullptr) {
    return Json::object({});
  }
  Json region =
      Json::object({{"startLine", std::max(where.line, 1U)}, {"startColumn", std::max(where.column, 1U)}});
  if (!where.range.isEmpty()) {
    region.set("endLine", where.range.end.line);
    region.set("endColumn", where.range.end.column);
  }
  const Json file = Json::object({{"uri", uriOf(where.file->path)}});
  return Json::object({{"physicalLocation", Json::object({{"artifactLocation", file}, {"region", region}})}});
}

Json sarifResult(const Diagnostic& diagnostic, std::size_t ruleIndex) {
  Json result = Json::object({{"ruleId", diagnostic.code.name},
                              {"ruleIndex", ruleIndex},
                              {"level", severityName(diagnostic.severity)},
                              {"message", sarifText(diagnostic.message)}});
  if (diagnostic.where.file != nullptr) {
    result.set("locations", Json::array({sarifLocation(diagnostic.where)}));
  }
  std::vector<Json> related;
  for (const Note& note : diagnostic.notes) {
    Json location = sarifLocation(note.where);
    location.set("id", related.size());
    location.set("message", sarifText(note.message));
    related.push_back(location);
  }
  if (!related.empty()) {
    result.set("relatedLocations", Json::array(related));
  }
  return result;
}

Json sarifRule(const Code& code) {
  return Json::object({{"id", code.name},
                       {"fullDescription", sarifText(code.explanation)},
                       {"defaultConfiguration", Json::object({{"level", severityName(code.severity)}})}});
}

} // namespace

std::string findingsAsJson(const Diagnostics& diagnostics) {
  Json findings = Json::array();
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    Json notes = Json::array();
    for (const Note& note : diagnostic.notes) {
      notes.add(plainNote(note.where, note.message));
    }
    Json finding = plainNote(diagnostic.where, diagnostic.message);
    finding.set("severity", severityName(diagnostic.severity));
    finding.set("code", diagnostic.code.name);
    finding.set("notes", notes);
    findings.add(finding);
  }
  return Json::object({{"version", 1}, {"diagnostics", findings}, {"omitted", diagnostics.omittedCount()}})
      .indented();
}

std::string findingsAsSarif(const Diagnostics& diagnostics, std::string_view version) {
  std::vector<std::string_view> codes;
  Json rules = Json::array();
  Json results = Json::array();
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    const std::size_t index = std::ranges::find(codes, diagnostic.code.name) - codes.begin();
    if (index == codes.size()) {
      codes.push_back(diagnostic.code.name);
      rules.add(sarifRule(diagnostic.code));
    }
    results.add(sarifResult(diagnostic, index));
  }
  const Json driver = Json::object({{"name", "stc"}, {"version", version}, {"rules", rules}});
  const Json run = Json::object({{"tool", Json::object({{"driver", driver}})},
                                 {"columnKind", "unicodeCodePoints"},
                                 {"results", results}});
  return Json::object({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                       {"version", "2.1.0"},
                       {"runs", Json::array({run})}})
      .indented();
}

} // namespace stc::report
