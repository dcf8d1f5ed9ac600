// The bindings of a machine view: what ties an element to variables.
#pragma once

#include "monitor/machine/expressions.hpp"

namespace stc::monitor {

/// As page/types.js has it.
struct Binding {
  std::string name;
  std::vector<TermId> terms;
  std::vector<std::string> texts;
};

/// `name` is what follows `data-plc-`. Returns nothing after an error.
std::optional<Binding> readBinding(const syntax::Name& name, syntax::Fragment value,
                                   ViewExpressions& expressions, Diagnostics& diagnostics);

/// The part of a fragment that `part` views, without blanks around it.
syntax::Fragment partOf(syntax::Fragment whole, std::string_view part);

/// Splits at the separators that stand outside brackets and quotes.
std::vector<syntax::Fragment> splitList(syntax::Fragment list, char separator);

} // namespace stc::monitor
