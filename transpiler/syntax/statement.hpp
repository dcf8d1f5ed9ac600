// The syntax tree: statements. Every language is rewritten into these.
#pragma once

#include "syntax/expression.hpp"

namespace stc::syntax {

struct Statement;
using Statements = std::vector<Statement>;

/// `:=`, `REF=`, `S=`, `R=` and `?=`
enum class AssignmentKind { Plain, Reference, Set, Reset, Attempt };

struct Assignment {
  ExpressionPtr target;
  ExpressionPtr value;
  AssignmentKind kind = AssignmentKind::Plain;
};

/// A call whose result is dropped. A bare name calls an action or a block without arguments.
struct CallStatement {
  ExpressionPtr call;
};

struct If {
  struct Branch {
    ExpressionPtr condition;
    Statements body;
  };
  std::vector<Branch> branches;
  Statements otherwise;
};

struct Case {
  struct Branch {
    std::vector<Range> labels;
    Statements body;
    /// In a rewritten chart: the step, transition or action that the label numbers.
    std::string name;
  };
  ExpressionPtr selector;
  std::vector<Branch> branches;
  Statements otherwise;
};

struct For {
  ExpressionPtr counter;
  ExpressionPtr first;
  ExpressionPtr limit;
  /// Null for 1.
  ExpressionPtr step;
  Statements body;
};

struct While {
  ExpressionPtr condition;
  Statements body;
};

struct Repeat {
  Statements body;
  ExpressionPtr until;
};

struct Exit {};
struct Continue {};
struct Return {};

struct Label {
  std::string name;
};

/// May leave any statement and enter an IF, but never enters a loop or a CASE.
struct Jump {
  std::string label;
  /// Of the label's name, where that is written.
  Location where;
};

/// `MOCK instance;`, or with a result `MOCK_FUNCTION name RETURNS value;`
struct Mock {
  ExpressionPtr target;
  ExpressionPtr result;
};

/// Counts, in a build with coverage, that a chart has reached a step or fired a transition.
struct Reached {
  enum class Kind { Step, Transition };
  Kind kind = Kind::Step;
  std::string name;
  /// Null, or it counts only when this is true.
  ExpressionPtr condition;
};

/// Runs its body for each other variable of a chart that is the same storage as one of them. Only the
/// checker knows which those are, and for an in-out only the running program does.
struct ForEachAlias {
  ExpressionPtr variable;
  std::shared_ptr<const std::vector<ExpressionPtr>> candidates;
  /// Takes the alias's position among the candidates.
  ExpressionPtr number;
  /// It cannot use temporaries.
  Statements body;
};

/// Does nothing. It tells the reader of generated code what a rewrite's next statements are for.
struct Comment {
  std::string text;
};

struct Statement {
  Location where;
  std::variant<Assignment, CallStatement, If, Case, For, While, Repeat, Exit, Continue, Return, Label, Jump,
               Mock, Reached, ForEachAlias, Comment>
      node;
  /// Made up by a rewrite: it draws no warning, has no coverage, and may read and write any variable of
  /// any instance. Statements nested in it have their own flag.
  bool synthetic = false;
};

} // namespace stc::syntax
