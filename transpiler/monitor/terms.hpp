// Expressions in the form in which the page evaluates them: the `Term` of page/types.js.
#pragma once

#include "report/json.hpp"
#include "syntax/expression.hpp"

#include <functional>
#include <map>
#include <optional>

namespace stc::monitor {

using report::Json;

/// A position in the table of terms.
using TermId = std::size_t;

/// Equal terms are stored once, so a wire that feeds many coils does not multiply.
class TermTable {
public:
  /// May give the term for a part of an expression, in place of the usual one.
  using Substitute = std::function<std::optional<TermId>(const syntax::Expression&)>;

  TermId add(std::string_view op, std::string_view text, std::vector<TermId> operands = {});
  TermId add(const syntax::Expression& expression, const Substitute& substitute);

  TermId truth(bool value) { return add("bool", value ? "TRUE" : "FALSE"); }
  TermId negation(TermId operand);
  TermId both(TermId left, TermId right);
  TermId either(TermId left, TermId right);

  [[nodiscard]] Json asJson() const;

private:
  struct Term {
    std::string op;
    std::string text;
    std::vector<TermId> operands;

    auto operator<=>(const Term&) const = default;
  };

  TermId addLiteral(const syntax::Literal& literal);
  TermId addBinary(syntax::BinaryOperator op, TermId left, TermId right);

  std::map<Term, TermId> ids_;
  /// They point into `ids_`.
  std::vector<const Term*> terms_;
};

} // namespace stc::monitor
