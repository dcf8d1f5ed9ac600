#include "project/file_kind.hpp"

#include "import/import.hpp"
#include "import/openplc/openplc.hpp"
#include "project/files.hpp"
#include "project/openplc_files.hpp"
#include "text/encoding.hpp"
#include "text/failure.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view other) { return sameName(word, other); });
}

bool hasExtension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  return isAmong(path.extension().string(), extensions);
}

std::string_view leadingWord(std::string_view text) {
  return {text.begin(), std::ranges::find_if_not(text, isNameCharacter)};
}

bool opensDeclaration(std::string_view word) {
  return isAmong(word,
                 {"PROGRAM", "FUNCTION", "FUNCTION_BLOCK", "TYPE", "CONFIGURATION", "VAR_GLOBAL", "CLASS",
                  "INTERFACE", "NAMESPACE", "USING", "TEST", "SETUP", "TEARDOWN", "VAR_CONFIG"});
}

bool startsWithDeclaration(std::string_view text) {
  const std::string_view code = skipComments(text, {{"(*", "*)"}, {"/*", "*/"}, {"//", "\n"}, {"{", "}"}});
  return opensDeclaration(leadingWord(code));
}

/// Prose may start with "Program" or "Test" too, but has no END_ words.
bool looksLikeCode(std::string_view text) {
  const bool opensLikeCode = startsWithDeclaration(text);
  const std::string capitals = upper(text);
  for (std::size_t at = capitals.find("END_"); at != std::string::npos; at = capitals.find("END_", at + 1)) {
    const std::string_view closed = leadingWord(std::string_view(capitals).substr(at + 4));
    const std::size_t before = capitals.find_last_not_of(" \t", at - 1);
    const bool startsLine = at == 0 || before == std::string::npos || capitals[before] == '\n';
    if ((opensDeclaration(closed) || closed == "VAR") && (opensLikeCode || startsLine)) {
      return true;
    }
  }
  return startsWithName(trim(text), "{assert ");
}

FileKind kindOfText(const fs::path& path, std::string_view text) {
  switch (importing::recognise(text)) {
  case importing::Form::SymbolTable:
    return FileKind::SymbolTable;
  case importing::Form::PrecompiledCode:
    return FileKind::PrecompiledCode;
  case importing::Form::PlcopenXml:
    if (isOpenPlcXml(path, text)) {
      return FileKind::OpenPlcXml;
    }
    return importing::isCodesysExport(text) ? FileKind::CodesysPlcOpen : FileKind::PlcOpen;
  case importing::Form::Other:
    break;
  }
  if (hasExtension(path, {".exp"}) && (looksLikeCode(text) || text.find("(*") != std::string_view::npos ||
                                       !importing::objectsInCodesysExport(text).empty())) {
    return FileKind::CodesysExport;
  }
  if (hasSourceExtension(path)) {
    return importing::openplc::hasEditorAdditions(text) ? FileKind::OpenPlcText : FileKind::Text;
  }
  if (!looksLikeCode(text)) {
    return FileKind::Other;
  }
  // A script or a template may merely quote some ST.
  const bool isPlain =
      hasExtension(path, {"", ".txt"}) && !isAmong(path.stem().string(), {"readme", "notes"});
  return isPlain || startsWithDeclaration(text) ? FileKind::Text : FileKind::Foreign;
}

/// In a link, an editor may have encoded the brace.
bool hasBindings(const fs::path& drawing) {
  const std::string text = decode(readFile(drawing, Sources::maxFileBytes).value_or(""), {}).text;
  const std::initializer_list<std::string_view> marks{bindingAttributePrefix, bindingListStart, "plc%7B",
                                                      mangledListStart};
  return std::ranges::any_of(marks,
                             [&](std::string_view mark) { return text.find(mark) != std::string::npos; });
}

} // namespace

FileKind kindOf(const fs::path& path, const UnsavedFiles& unsaved) {
  if (sameName(path.filename().string(), "appli.hie")) {
    return FileKind::Workbench;
  }
  if (const std::optional<FileKind> kind = openPlcKindOf(path)) {
    return *kind;
  }
  if (hasExtension(path, {".md", ".rst", ".html", ".toml", ".json", ".sarif", ".h", ".hpp"})) {
    return FileKind::Other;
  }
  if (hasExtension(path, {".svg"})) {
    return hasBindings(path) ? FileKind::MachineView : FileKind::Other;
  }
  if (hasExtension(path, {".csv", ".tsv"})) {
    return FileKind::Scenario;
  }
  if (hasExtension(path, {".cpp", ".cc", ".cxx"})) {
    return readFile(path, generatedMark.size()) == generatedMark ? FileKind::Other : FileKind::CppSource;
  }
  if (hasExtension(path, {".plcproj"})) {
    return FileKind::TwincatProject;
  }
  if (hasTwincatExtension(path) || hasExtension(path, {".l5x", ".l5k", ".awl", ".project", ".lsf"})) {
    return FileKind::Foreign;
  }
  // A source that someone has only just begun is not an empty file to complain of.
  if (const std::string* text = unsaved.find(path)) {
    return kindOfText(path, decode(*text, {}).text);
  }
  constexpr std::size_t bytesExamined = std::size_t{1} << 20U;
  const std::optional<std::string> bytes = readFile(path, bytesExamined);
  if (!bytes) {
    return hasSourceExtension(path) ? FileKind::Text : FileKind::Unreadable;
  }
  // A damaged character, or one that the limit cut, must not hide a source.
  const Decoded decoded = decode(*bytes, {});
  std::string text = decoded.text;
  if (!decoded.problem.empty() && !bytes->starts_with("\177ELF")) {
    std::ranges::copy_if(*bytes, std::back_inserter(text),
                         [](unsigned char byte) { return byte - 1U < 127; });
  }
  if (decoded.problem.empty() && trim(text).empty() && bytes->size() < bytesExamined) {
    return FileKind::Empty;
  }
  const FileKind kind = kindOfText(path, text);
  const bool isBinary = !decoded.problem.empty() && !hasExtension(path, {"", ".txt", ".xml"});
  return isBinary && kind == FileKind::Foreign ? FileKind::Other : kind;
}

bool isSource(FileKind kind) {
  switch (kind) {
  case FileKind::Text:
  case FileKind::CodesysExport:
  case FileKind::SymbolTable:
  case FileKind::PrecompiledCode:
  case FileKind::Workbench:
  case FileKind::PlcOpen:
  case FileKind::CodesysPlcOpen:
  case FileKind::TwincatProject:
  case FileKind::OpenPlcXml:
  case FileKind::OpenPlcText:
  case FileKind::OpenPlcExtension:
  case FileKind::OpenPlcProject:
  case FileKind::OpenPlcPou:
    return true;
  default:
    return false;
  }
}

bool isPlcOpen(FileKind kind) {
  return kind == FileKind::PlcOpen || kind == FileKind::CodesysPlcOpen || kind == FileKind::OpenPlcXml;
}

bool belongsToProject(FileKind kind) {
  return isSource(kind) || kind == FileKind::WorkbenchPart || kind == FileKind::CppSource ||
         kind == FileKind::Scenario || kind == FileKind::MachineView;
}

bool hasSourceExtension(const fs::path& path) {
  return hasExtension(path, {".st", ".il", ".sfc", ".iecst"});
}

bool hasTwincatExtension(const fs::path& path) {
  return hasExtension(path, {".TcPOU", ".TcDUT", ".TcGVL", ".TcIO", ".TcTTO", ".TcTLEO"});
}

void refuseToReplaceSource(const fs::path& path) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) {
    return;
  }
  const FileKind kind = kindOf(path);
  if (belongsToProject(kind) || kind == FileKind::Foreign || hasExtension(path, {".toml", ".h", ".hpp"})) {
    throw Failure(fmt::format("writing {} would replace a source file; choose another name", path.string()),
                  Status::Usage);
  }
}

} // namespace stc::project
