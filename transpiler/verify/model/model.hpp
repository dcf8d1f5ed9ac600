// A program as a machine with finite state. One step of it is a wait of any number of cycles, and a scan.
#pragma once

#include "project/compilation.hpp"
#include "verify/model/executor.hpp"

namespace stc::verify {

struct StateVariable {
  Term current = nullptr;
  Number initial = 0;
  Term next = nullptr;
  /// In place of `next`, when the PLC is restarted after the scan.
  Term afterRestart = nullptr;
  bool isRetained = false;
  /// Null, or what must hold in a scan that ends a wait.
  Term allowsWait = nullptr;
  /// Of the variable that it lies in, if any.
  std::string name;
};

/// What an analog input can be: a value of its range, or else its substitute.
struct AnalogValues {
  double lowest;
  double highest;
  double substitute;
};

/// A variable that something outside the program writes before a scan.
struct OutsideWrite {
  Leaf leaf;
  /// The variable of the model that gives the value. Any that the type lacks stands for the type's first.
  Term value = nullptr;
  /// Null for an input, which is written before every scan. An HMI writes when this holds.
  Term isWritten = nullptr;
  /// What a simulation starts it with, unless it is retained.
  std::optional<Number> initial;
  /// The program writes it too.
  bool isOverwritten = false;
  /// Any value outside the range stands for the substitute.
  std::optional<AnalogValues> analog;
};

struct Assumption {
  Term holds = nullptr;
  /// The variables that it depends on, also through earlier scans.
  std::vector<Term> variables;
};

struct Model {
  Terms terms;
  std::unordered_map<Term, StateVariable> states;
  std::vector<OutsideWrite> writes;
  /// Nanoseconds in a cycle, and how many cycles pass before the scan. A step with a wait stands for that
  /// many more scans with the same inputs, so it is only taken where those would change nothing but times.
  std::int64_t tick = 1;
  Term wait = nullptr;
  /// The PLC starts again after the scan; and `{on stop}` does not run before that.
  Term restarts = nullptr;
  Term losesPower = nullptr;

  std::vector<Assumption> assumptions;
  /// By the number of a property: its check fails in this scan. Number 0 is a fault.
  std::vector<Term> failures;
  Term isFaultless = nullptr;
  std::vector<Gap> gaps;
  /// The variables that scans may write, each with its value after the scan.
  std::vector<std::pair<Leaf, Term>> results;

  /// The terms, their parts, and all that those depend on through earlier scans.
  [[nodiscard]] std::vector<Term> coneOf(std::span<const Term> roots, bool withRestarts = false) const;
};

enum class Scheduling {
  /// As `stc sim` runs the tasks.
  Simulated,
  /// A task may find any values in what other tasks write, and a slow one may run in any cycle.
  AnyOrder,
};

/// Whether a PLC may run the tasks otherwise than the model of a simulation does.
bool tasksInterleave(const ir::Program& program);

/// `driven` names further variables that an HMI writes. May throw CannotModel.
std::unique_ptr<Model> buildModel(const project::Compilation& compilation,
                                  const std::vector<std::string>& driven, Scheduling scheduling);

} // namespace stc::verify
