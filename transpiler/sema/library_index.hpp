// The files of stc's own libraries, and which of them a project needs, found without parsing them.
#pragma once

#include "text/names.hpp"

#include <string_view>
#include <vector>

namespace stc::sema {

struct LibraryFile {
  /// Its path under runtime/core/library, which starts with the name of its library.
  std::string_view name;
  std::string_view text;
};

const std::vector<LibraryFile>& libraryFiles();

/// Adds each word of a text, also those in its comments and strings.
void collectWords(std::string_view text, NameSet& words);

/// The names of the units, types, globals and enumerations' values in a file of stc's own. Such a file gives
/// each global a line of its own, and each value a number.
std::vector<std::string_view> namesDeclaredIn(std::string_view text);

} // namespace stc::sema
