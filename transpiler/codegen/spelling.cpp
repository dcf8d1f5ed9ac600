#include "codegen/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace stc::codegen {
namespace {

using ir::TypeKind;

std::string_view suffixOf(const ir::Unit& unit) {
  switch (unit.kind) {
  case ir::UnitKind::Body:
    return "_run";
  case ir::UnitKind::Initialiser:
    return "_init";
  case ir::UnitKind::Dispatcher:
    return "_dispatch";
  case ir::UnitKind::Entry:
    return "_entry";
  default:
    return "_fn";
  }
}

std::string_view unitArgument(const ir::Type& text) {
  return text.element->size == 1 ? "" : ", char16_t";
}

} // namespace

std::string IdentifierPool::take(std::string_view name, std::string_view suffix) {
  std::string stem;
  for (const char letter : name) {
    stem += isNameCharacter(letter) ? letter : '_';
  }
  // The implementation owns names that start with an underscore.
  if (stem.empty() || stem.front() == '_' || isDigit(stem.front())) {
    stem.insert(0, "st");
  }
  stem += suffix;
  const unsigned uses = ++uses_[stem];
  return uses == 1 ? stem : stem + std::to_string(uses);
}

Spelling::Spelling(const ir::Program& program) {
  IdentifierPool topLevel;
  for (const ir::Type* type : program.structures) {
    names_[type] = topLevel.take(type->name, "_t");
    IdentifierPool fields;
    for (const ir::Variable* field : type->fields) {
      names_[field] = field->bit >= 0 ? fmt::format("bits{}", field->offset) : fields.take(field->name, "_");
    }
  }
  IdentifierPool externals;
  for (const ir::Unit& unit : program.units) {
    names_[&unit] = topLevel.take(unit.name, suffixOf(unit));
    if (unit.isExternal) {
      externals_[&unit] = externals.take(unit.name, "_");
    }
  }
  IdentifierPool globals;
  for (const ir::Variable* global : program.globals) {
    names_[global] = globals.take(global->name, "_");
  }
}

std::string Spelling::type(const ir::Type& type) const {
  switch (type.kind) {
  case TypeKind::Void:
    return "void";
  case TypeKind::Bool:
    return "bool";
  case TypeKind::Real:
  case TypeKind::AnyReal:
    return type.size == 4 ? "float" : "double";
  case TypeKind::Char:
    return type.size == 1 ? "uint8_t" : "char16_t";
  case TypeKind::String:
    return fmt::format("rt::String<{}{}>", ir::toString(type.high), unitArgument(type));
  case TypeKind::Enum:
    return this->type(*type.element);
  case TypeKind::Array:
    // An ARRAY[*] stands for its first element.
    return type.isOpen
               ? this->type(*type.element)
               : fmt::format("rt::Array<{}, {}>", this->type(*type.element), ir::toString(type.length()));
  case TypeKind::Struct:
  case TypeKind::Block:
    return names_.at(&type);
  default:
    if (type.isAddress()) {
      return "rt::Address";
    }
    return fmt::format("{}int{}_t", type.is(TypeKind::Signed) || type.low < 0 ? "" : "u", type.bits());
  }
}

std::string Spelling::buffer(const ir::Type& type) {
  return fmt::format("rt::Buffer<{}{}>", ir::toString(type.high), unitArgument(type));
}

std::string Spelling::view(const ir::Type& type) {
  return type.element->size == 1 ? "rt::Text" : "rt::WideText";
}

std::string_view Spelling::image(ir::Area area) {
  constexpr std::array<std::string_view, 4> names{"inputImage", "outputImage", "memoryImage", "cells"};
  return names[static_cast<std::size_t>(area)];
}

std::string integerLiteral(ir::BigInt value, const ir::Type& type) {
  const ir::Type& stored = type.is(TypeKind::Enum) ? *type.element : type;
  if (stored.is(TypeKind::Bool)) {
    return value != 0 ? "true" : "false";
  }
  const bool isSigned = stored.is(TypeKind::Signed) || stored.low < 0 || stored.size < 4;
  const std::string suffix = fmt::format("{}{}", isSigned ? "" : "U", stored.size == 8 ? "LL" : "");
  // C++ has no negative literals, so the most negative value has to be computed.
  if (stored.size >= 4 && value == -(ir::BigInt{1} << (stored.bits() - 1))) {
    return fmt::format("({}{} - 1)", ir::toString(value + 1), suffix);
  }
  return ir::toString(value) + suffix;
}

std::string realLiteral(double value, const ir::Type& type) {
  const bool isSingle = type.size == 4;
  if (std::isnan(value)) {
    return isSingle ? "__builtin_nanf(\"\")" : "__builtin_nan(\"\")";
  }
  if (std::isinf(value)) {
    return fmt::format("{}__builtin_inf{}()", value < 0 ? "-" : "", isSingle ? "f" : "");
  }
  const std::string digits =
      isSingle ? fmt::format("{}", static_cast<float>(value)) : fmt::format("{}", value);
  return fmt::format("{}{}{}", digits, digits.find_first_of(".e") == std::string::npos ? ".0" : "",
                     isSingle ? "F" : "");
}

std::string textLiteral(std::u16string_view units, bool wide) {
  std::string literal = wide ? "u\"" : "\"";
  for (const char16_t unit : units) {
    if (unit >= ' ' && unit <= '~' && unit != '"' && unit != '\\' && unit != '?') {
      literal += static_cast<char>(unit);
    } else if (unit <= 0xFF) {
      literal += fmt::format("\\{:03o}", unsigned{unit});
    } else {
      // A hex escape has no end of its own.
      literal += fmt::format(R"(\x{:X}" u")", unsigned{unit});
    }
  }
  return literal + '"';
}

std::string tableDeclarator(const ir::Table& table, const std::string& name) {
  std::size_t width = 1;
  bool isWide = false;
  for (const std::vector<std::int64_t>& row : table) {
    width = std::max(width, row.size());
    isWide = isWide || std::ranges::any_of(
                           row, [](std::int64_t entry) { return entry != static_cast<std::int32_t>(entry); });
  }
  return fmt::format("int{}_t {}[][{}]", isWide ? 64 : 32, name, width);
}

std::string tableRows(const ir::Table& table) {
  std::string rows;
  for (const std::vector<std::int64_t>& row : table) {
    std::string entries;
    for (const std::int64_t entry : row) {
      entries += entries.empty() ? "" : ", ";
      entries += entry == std::numeric_limits<std::int64_t>::min() ? "INT64_MIN" : std::to_string(entry);
    }
    rows += "      {" + entries + "},\n";
  }
  return "{\n" + rows + "  }";
}

std::string commentText(std::string_view name) {
  std::string text;
  for (const char letter : name) {
    const bool isHarmless =
        isNameCharacter(letter) || std::string_view(" .,:'%[]()#->").find(letter) != std::string_view::npos;
    text += isHarmless ? letter : '_';
  }
  return text;
}

std::string stringLiteral(std::string_view text) {
  std::u16string units;
  for (const char byte : text) {
    units += static_cast<unsigned char>(byte);
  }
  return textLiteral(units, false);
}

} // namespace stc::codegen
