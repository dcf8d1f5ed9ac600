// Every place at which a project writes a variable, for the page's "Why?".
#pragma once

#include "monitor/terms.hpp"
#include "sema/model.hpp"

namespace stc::monitor {

struct Assignment {
  /// The POU, whose instances give the names their meaning.
  std::string unit;
  /// What else it takes for the statement to run, such as "in the method Start"; usually empty.
  std::string remark;
  Location where;
  TermId target = 0;
  /// An `invocation` stands for a call of the target.
  TermId value = 0;
  /// It runs when all of these hold.
  std::vector<TermId> conditions;
  bool isInLoop = false;
};

/// The tree must have been lowered. A wire, or IL's current result, gives way to what it was computed from.
std::vector<Assignment> findAssignments(const syntax::Project& tree, const sema::Model& model,
                                        TermTable& terms);

} // namespace stc::monitor
