// What the page shows of a source besides its text: colours, and the variables that each line names.
#pragma once

#include "monitor/terms.hpp"
#include "sema/model.hpp"
#include "syntax/highlight.hpp"

namespace stc::monitor {

/// A variable whose value can stand beside its name.
struct Reading {
  /// Just past the members and indices that follow the name.
  Position end;
  TermId term = 0;
};

struct SourceView {
  std::vector<syntax::Span> spans;
  std::vector<Reading> readings;
};

SourceView viewOf(const SourceFile& file, const sema::Model& model, const syntax::Dialect& dialect,
                  TermTable& terms);

} // namespace stc::monitor
