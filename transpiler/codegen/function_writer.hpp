// Writes one unit as a C++ function.
#pragma once

#include "codegen/generation.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

namespace stc::codegen {

/// How tightly a piece of C++ binds, from the tightest on.
enum class Binding { Tight, Unary, Product, Sum, Comparison, Bitwise, Logical, Loose };

struct Code {
  std::string text;
  Binding binding = Binding::Tight;
};

class FunctionWriter {
public:
  FunctionWriter(Generation& generation, const ir::Unit& unit);

  // functions.cpp

  /// The result type, name and parameters.
  std::string signature(const std::string& name, bool forUsers = false);
  std::string definition();
  /// What must be declared for all that has been written so far.
  [[nodiscard]] const Uses& uses() const { return uses_; }

private:
  void declareLocals();
  void declare(const ir::Variable& variable);
  /// What the body turned out to need at its top: where it stands in the source, and tables.
  [[nodiscard]] std::string preamble() const;
  void dispatch();
  std::string returnStatement();
  std::string forwardedArguments();
  /// Whether a string or structure parameter is used as it is passed, without a copy.
  [[nodiscard]] bool isUsedAsPassed(const ir::Variable& parameter) const;
  /// The type of a local variable or result.
  std::string heldType(const ir::Variable& variable);
  const std::string& local(const ir::Variable& variable);

  // outside_calls.cpp

  /// Calls the user's C++ or the runtime's, so that a recording can keep the results.
  void callOutside();
  void writeOutsideCall();

  // statements.cpp

  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_.append(depth_ * 2, ' ');
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }
  void markLine(Location where);
  void write(const ir::Statements& statements);
  void writeNested(const ir::Statements& statements);
  void write(const ir::Group& group);
  void write(const ir::Assign& assign);
  void write(const ir::Append& append);
  void write(const ir::Evaluate& evaluate);
  void write(const ir::Clear& clear);
  void write(const ir::Fill& fill);
  void write(const ir::If& choice);
  void write(const ir::Switch& choice);
  void write(const ir::For& loop);
  void write(const ir::While& loop);
  void write(const ir::Repeat& loop);
  void write(const ir::Exit& exit);
  void write(const ir::Continue& next);
  void write(const ir::Return& leave);
  void write(const ir::Label& label);
  void write(const ir::Jump& jump);
  void write(const ir::Count& count);
  void write(const ir::Comment& comment);
  std::string assignment(const ir::Assign& assign);
  void writeLabels(const ir::Switch::Case& branch);
  void writeLoop(bool mayHang, const std::string& head, const ir::Statements& body, Expr until);
  const std::string& labelName(const std::string& label);

  // expressions.cpp

  /// A string's value is a view.
  Code value(Expr expression);
  std::string place(Expr expression);
  /// A place that is only selected from, or passed by reference.
  std::string holder(Expr expression);
  std::string variablePlace(const ir::Variable& variable);
  /// The integer that holds a bit or part, and the number of its lowest bit. Nothing for a whole place.
  std::optional<std::pair<std::string, int>> partOf(Expr expression, ir::Role role);
  Code read(Expr expression);
  Code constant(Expr expression);
  Code unary(Expr expression);
  Code binary(Expr expression);
  /// An operand of a C++ operator, which widens a narrow integer by itself.
  Code promoted(Expr expression);
  std::string arguments(Expr expression, std::size_t most = SIZE_MAX);
  Code plainShift(Expr expression);
  Code intrinsic(Expr expression);
  std::string callerArgument();
  Code call(Expr expression);
  Code sequence(Expr expression);
  Code instanceTest(Expr expression);
  /// An rt::Site, for a fault.
  std::string site(Location where, Expr laterLines = nullptr);
  std::string site(Expr expression) { return site(expression->where, expression->laterLines); }
  // These spell a name, and note its use.
  std::string type(const ir::Type* spelt);
  /// For a reference, which needs no size.
  std::string referredType(const ir::Type* spelt);
  const std::string& member(const ir::Variable& variable);
  std::string state();

  struct OpenLoop {
    /// Set once an EXIT has needed it.
    std::string exitLabel;
    /// The switches that are open inside it, in which `break` means something else.
    std::size_t switches = 0;
  };

  Generation& generation_;
  const Spelling& spelling_;
  const ir::Unit& unit_;
  Uses uses_;
  IdentifierPool identifiers_;
  std::unordered_map<const ir::Variable*, std::string> locals_;
  NameMap<std::string> labels_;
  std::vector<std::pair<const ir::Table*, std::string>> tables_;
  std::vector<OpenLoop> loops_;
  std::string text_;
  /// Of the statement that is being written, and of the last `#line`.
  Location where_;
  Location marked_;
  std::size_t depth_ = 1;
  bool hasSites_ = false;
  /// The watchdog already knows that this unit is looping.
  bool isWatched_ = false;
};

} // namespace stc::codegen
