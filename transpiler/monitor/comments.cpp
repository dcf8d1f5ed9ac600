#include "monitor/comments.hpp"

#include "syntax/comment_text.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>

namespace stc::monitor {
namespace {

/// For a declaration that lies inside XML, where no tree keeps the comments.
std::string commentAfter(const Location& name) {
  const std::string_view line = name.file->line(name.line);
  const std::string_view rest = line.substr(std::min(line.find(';', name.column), line.size()));
  const std::string_view text = trim(rest.substr(rest.empty() ? 0 : 1));
  if (text.starts_with("//")) {
    return syntax::textOfComment(text.substr(0, text.find("]]>")));
  }
  const std::size_t end = text.find("*)");
  return text.starts_with("(*") && end != std::string_view::npos
             ? syntax::textOfComment(text.substr(0, end + 2))
             : "";
}

std::string onOneLine(std::string_view text) {
  return join(transformed(split(trim(text), '\n'), trim), " ");
}

} // namespace

std::string commentOf(const syntax::Variable& variable, const project::Compilation& compilation) {
  const Location& where = variable.name.where;
  if (!variable.comment.empty() || where.file == nullptr || where.range.isEmpty()) {
    return onOneLine(variable.comment);
  }
  const syntax::File* tree = compilation.files.find(where.file->path);
  return onOneLine(tree == nullptr ? commentAfter(where) : syntax::commentTextOn(*tree, where.position()));
}

} // namespace stc::monitor
