// The ST expressions in a machine view: their names are looked up as a trace's are, and their types checked.
#pragma once

#include "ir/program.hpp"
#include "monitor/terms.hpp"
#include "syntax/parse.hpp"

namespace stc::monitor {

enum class ValueKind { Error, Bool, Number, Text, Enum };

struct ViewExpression {
  ValueKind kind = ValueKind::Error;
  TermId term = 0;
  /// Null unless it is a variable, or a part of one.
  const ir::Type* type = nullptr;
  bool isConstant = false;
  bool isRetained = false;
  /// Of a number that is written out.
  std::optional<long double> number;
};

/// Reports a name that is none of the enumeration's values. `opening` starts that message.
bool requireEnumerator(const ir::Type& type, std::string_view value, Location where, std::string_view opening,
                       Diagnostics& diagnostics);

/// Reports a number that is written out and, rounded as the page does, lies outside an integer's range or an
/// array's bounds.
bool requireInRange(const ViewExpression& given, const ir::Type& type, Location where,
                    Diagnostics& diagnostics);

class ViewExpressions {
public:
  ViewExpressions(const ir::Program& program, const syntax::Dialect& dialect, TermTable& terms,
                  Diagnostics& diagnostics);

  /// Its kind is Error after an error, which has been reported.
  ViewExpression read(syntax::Fragment text);

private:
  /// Something that a name can mean. `path` is how the PLC spells it.
  struct Candidate {
    std::string path;
    const ir::Variable* variable = nullptr;
    const ir::Type* type = nullptr;
    bool isRetained = false;
  };
  using Scope = NameMap<std::vector<Candidate>>;

  static Scope membersOf(const ir::Type& type);

  ViewExpression check(const syntax::Expression& expression);
  ValueKind checkOperation(const syntax::Expression& expression);
  ValueKind checkBinary(const syntax::Binary& binary, Location where);
  ValueKind checkCall(const syntax::Call& call, Location where);
  bool require(ValueKind wanted, const syntax::Expression& expression);
  ViewExpression findPlace(const syntax::Expression& expression);
  ViewExpression findNamed(const syntax::Expression& expression);
  ViewExpression findElement(const syntax::Index& index);

  syntax::Dialect dialect_;
  TermTable& terms_;
  Diagnostics& diagnostics_;
  /// Globals and program instances; then the programs' variables, whose program may be left out.
  Scope roots_;
  /// The terms of the names in the expression that is being read.
  std::map<const syntax::Expression*, TermId> resolved_;
};

} // namespace stc::monitor
