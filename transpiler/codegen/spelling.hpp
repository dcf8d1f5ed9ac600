// How the program's names, types and constants are spelt in C++. All mangling is here.
//
// A variable's name gets `_`, a type's `_t`, and a unit's `_fn`, `_run` or `_init`. No keyword, macro
// or name of stc's own ends like that.
#pragma once

#include "ir/program.hpp"

#include <unordered_map>
#include <unordered_set>

namespace stc::codegen {

using ir::Expr;

/// Hands out identifiers that differ within one C++ scope.
class IdentifierPool {
public:
  std::string take(std::string_view name, std::string_view suffix);

private:
  std::unordered_map<std::string, unsigned> uses_;
};

class Spelling {
public:
  explicit Spelling(const ir::Program& program);

  [[nodiscard]] std::string type(const ir::Type& type) const;
  /// The type of a string that knows its length.
  [[nodiscard]] static std::string buffer(const ir::Type& type);
  [[nodiscard]] static std::string view(const ir::Type& type);
  [[nodiscard]] const std::string& unit(const ir::Unit& unit) const { return names_.at(&unit); }
  /// A field, or a global within the state. Packed bits are named by their byte.
  [[nodiscard]] const std::string& variable(const ir::Variable& variable) const {
    return names_.at(&variable);
  }
  [[nodiscard]] const std::string& external(const ir::Unit& unit) const { return externals_.at(&unit); }
  [[nodiscard]] static std::string_view image(ir::Area area);

private:
  std::unordered_map<const void*, std::string> names_;
  std::unordered_map<const void*, std::string> externals_;
};

std::string integerLiteral(ir::BigInt value, const ir::Type& type);
std::string realLiteral(double value, const ir::Type& type);
std::string textLiteral(std::u16string_view units, bool wide);
/// `int32_t name[][3]`, and the braces that follow it.
std::string tableDeclarator(const ir::Table& table, const std::string& name);
std::string tableRows(const ir::Table& table);
/// A user's name as the text of a C++ comment, which nothing in it can end or continue.
std::string commentText(std::string_view name);
/// UTF-8 text as a C++ string literal, whatever it holds.
std::string stringLiteral(std::string_view text);

} // namespace stc::codegen
