#include "lsp/documents.hpp"

#include "runtime/shared/text.hpp"
#include "text/uri.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <limits>

namespace stc::lsp {
namespace {

std::string editedText(const Document& document, const JsonView& change) {
  const JsonView range = change["range"];
  if (!range.exists()) {
    return change["text"].text();
  }
  const std::size_t start = offsetAt(document.lines, range["start"]);
  const std::size_t end = std::max(start, offsetAt(document.lines, range["end"]));
  return std::string(document.text).replace(start, end - start, change["text"].text());
}

} // namespace

bool applyNotification(Documents& documents, std::string_view method, const JsonView& params) {
  const JsonView item = params["textDocument"];
  const std::string uri = item["uri"].text();
  const std::string path = pathOfUri(uri);
  const std::int64_t version = item["version"].number().value_or(0);
  if (method == "textDocument/didOpen" && !uri.empty()) {
    documents[path] = std::make_shared<const Document>(uri, version, item["text"].text());
  } else if (method == "textDocument/didChange" && documents.contains(path)) {
    for (const JsonView& change : params["contentChanges"].items()) {
      documents[path] = std::make_shared<const Document>(uri, version, editedText(*documents[path], change));
    }
  } else if (method == "textDocument/didClose") {
    documents.erase(path);
  } else {
    return false;
  }
  return true;
}

std::string pathOfUri(std::string_view uri) {
  if (!skipPrefix(uri, "file:")) {
    return fmt::format("/dev/null/{}.st", percentEncoded(uri.substr(0, 64), "-"));
  }
  if (skipPrefix(uri, "//")) {
    uri.remove_prefix(std::min(uri.find('/'), uri.size()));
  }
  std::string path = '/' + percentDecoded(uri);
  // Some libraries keep two slashes at the start.
  path.erase(0, std::min(path.find_first_not_of('/'), path.size()) - 1);
  const std::filesystem::path normal = std::filesystem::path(path).lexically_normal();
  return normal.has_filename() ? normal : normal.parent_path();
}

std::string uriOfPath(std::string_view path) {
  return "file://" + percentEncoded(path);
}

std::size_t offsetAt(const LineIndex& lines, const JsonView& position) {
  const auto fromOne = [&](std::string_view key) {
    const std::int64_t number = position[key].number().value_or(0);
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, std::numeric_limits<int>::max())) +
           1;
  };
  return lines.offsetOf({fromOne("line"), fromOne("character")}, LineIndex::Columns::Utf16);
}

Json rangeJson(const LineIndex& lines, std::size_t start, std::size_t end) {
  const auto place = [&](std::size_t offset) {
    const Position position = lines.positionOf(offset, LineIndex::Columns::Utf16);
    return Json::object({{"line", position.line - 1}, {"character", position.column - 1}});
  };
  return Json::object({{"start", place(start)}, {"end", place(end)}});
}

} // namespace stc::lsp
