#include "checked_source.hpp"
#include "ir/dump.hpp"

#include <doctest/doctest.h>

namespace stc::testing {
namespace {

using syntax::Dialect;

struct SwitchSample {
  bool Dialect::*option;
  std::string text;
};

std::string programOf(std::string_view variables, std::string_view body = "") {
  return fmt::format("PROGRAM main VAR {} END_VAR\n{}\nEND_PROGRAM\n", variables, body);
}

/// `globalListsShareNames` needs two files, `plcInputWritesWarn` implies another switch, and the switches for
/// drawings need XML. They have system tests instead.
std::vector<SwitchSample> switchSamples() {
  const std::string colour = "TYPE Colour : (red := 1, none := 0); END_TYPE ";
  const std::string block = "FUNCTION_BLOCK Part VAR_IN_OUT n : INT; END_VAR END_FUNCTION_BLOCK ";
  const std::string pick = "FUNCTION Pick : INT VAR_INPUT a, b, c : INT; END_VAR Pick := a; END_FUNCTION ";
  const std::string chart = "INITIAL_STEP idle: Work(N); END_STEP ACTION Work: n := 1; END_ACTION";
  return {
      {&Dialect::nestedComments, programOf("", "(* (* *)")},
      {&Dialect::precompiledMarkers, programOf("n : INT;", "#info= 1\nn := 1;")},
      {&Dialect::stepsOfOtherCharts,
       "FUNCTION GS1 : BOOL END_FUNCTION " + programOf("b : BOOL;", "b := GS1(other).X;")},
      {&Dialect::lastEndOptional, "PROGRAM main VAR n : INT; END_VAR n := 1;"},
      {&Dialect::stringsSpanLines, programOf("s : STRING;", "s := 'one\ntwo';")},
      {&Dialect::dottedNames, programOf("b : BOOL;", "b := fill.X;")},
      {&Dialect::vendorRoutines, programOf("n : INT;", "n := Unheard(1);")},
      {&Dialect::addressesOfAnyWidth, programOf("n AT %MW0 : DINT;")},
      {&Dialect::addressesCountBytes, programOf("c AT %QB1 : BYTE; w AT %QW1 : INT;", "c := 1; w := 1;")},
      {&Dialect::separateAddressTables,
       programOf("b AT %QX0.0 : BOOL; n AT %QW0 : INT;", "b := TRUE; n := 0;")},
      {&Dialect::singleValueFillsArray, programOf("table : ARRAY[0..1] OF INT := 1;")},
      {&Dialect::constantInputsWritable,
       "FUNCTION_BLOCK Part VAR_INPUT CONSTANT n : INT; END_VAR n := 1; END_FUNCTION_BLOCK"},
      {&Dialect::localsWritableFromOutside,
       "FUNCTION_BLOCK Part VAR n : INT; END_VAR END_FUNCTION_BLOCK " + programOf("p : Part;", "p.n := 1;")},
      {&Dialect::plcInputsWritable, programOf("b AT %IX0.0 : BOOL;", "b := TRUE;")},
      {&Dialect::chartStateWritable,
       programOf("", "INITIAL_STEP idle: Work(N); END_STEP ACTION Work: idle.X := FALSE; END_ACTION")},
      {&Dialect::survivesDivisionByZero, programOf("a, b : DINT;", "a := a / b;")},
      {&Dialect::tiesAwayFromZero, programOf("n : INT; r : REAL;", "n := REAL_TO_INT(r);")},
      {&Dialect::literalsWrap, programOf("n : DINT;", "n := 4294967295;")},
      {&Dialect::realLiteralsRound, programOf("n : INT;", "n := 1.5;")},
      {&Dialect::wideIntegersMixAsReal, programOf("n : DINT; r : REAL; b : BOOL;", "b := r > n;")},
      {&Dialect::convertsAsComputed, programOf("a : INT; n : DINT;", "n := INT_TO_DINT(a * a);")},
      {&Dialect::scalarsAreIntegers, programOf("n : INT; b : BOOL;", "n := b;")},
      {&Dialect::muxTakesLastInput, programOf("n : INT;", "n := MUX(n, 1, 2);")},
      {&Dialect::selectionSkipsCalls,
       pick + programOf("n : INT; b : BOOL;", "n := SEL(b, 1, Pick(1, 2, 3));")},
      {&Dialect::enumerationsAreIntegers,
       "TYPE Mode : (off, on); END_TYPE " + programOf("m : Mode; n : INT;", "n := m + 1;")},
      {&Dialect::enumerationTextIsNumber,
       "TYPE Mode : (off, on); END_TYPE " + programOf("m : Mode; s : STRING;", "s := TO_STRING(m);")},
      {&Dialect::enumerationsStartAtZero, colour + programOf("c : Colour;")},
      {&Dialect::shortTimes, programOf("t : TIME; n : UDINT;", "n := SIZEOF(t);")},
      {&Dialect::datesKeepExcess, programOf("t : LTOD;", "t := t + LTIME#1h;")},
      {&Dialect::longTimesSaturate, programOf("t : LTIME := LTIME#200000d;")},
      {&Dialect::timeUnitWarns, programOf("t : LTIME; n : LINT;", "n := LTIME_TO_LINT(t);")},
      {&Dialect::stringsIndexFromZero, programOf("s : STRING; c : CHAR;", "c := s[0];")},
      {&Dialect::exactBooleanText, programOf("s : STRING; b : BOOL;", "b := STRING_TO_BOOL(s);")},
      {&Dialect::pointedArraysUnbounded, programOf("p : POINTER TO ARRAY[0..1] OF INT;", "p^[2] := 1;")},
      // A variable of the function's name keeps `vendorRoutines` from changing the message.
      {&Dialect::dynamicMemory, programOf("p : POINTER TO INT; __DELETE : INT;", "__DELETE(p);")},
      {&Dialect::memoryFunctions, programOf("n, MEMSET : INT;", "MEMSET(ADR(n), 0, 2);")},
      {&Dialect::bitsHaveAddresses, programOf("b AT %MX0.1 : BOOL; p : PVOID;", "p := ADR(b);")},
      {&Dialect::firstCaseLabelWins, programOf("n : INT;", "CASE n OF 1: n := 2; 1: n := 3; END_CASE;")},
      {&Dialect::forLimitReadEachPass, programOf("i, n : INT;", "FOR i := 1 TO n DO n := 0; END_FOR;")},
      {&Dialect::assignmentExpressions, programOf("i, j : INT;", "j := (i := 1);")},
      {&Dialect::inOutsOptional, block + programOf("p : Part;", "p();")},
      {&Dialect::referencesMatchBySize, block + programOf("p : Part; u : UINT;", "p(n := u);")},
      {&Dialect::unnamedArgumentsKeepPosition, pick + programOf("n : INT;", "n := Pick(c := 1, 2);")},
      {&Dialect::missingResultIsFalse,
       "FUNCTION Work END_FUNCTION " + programOf("b : BOOL;", "b := Work();")},
      {&Dialect::boundedRecursion, "FUNCTION Again : INT Again := Again(); END_FUNCTION"},
      {&Dialect::callsExitMethods,
       "FUNCTION_BLOCK Part METHOD FB_Exit END_METHOD END_FUNCTION_BLOCK " + programOf("p : Part;")},
      {&Dialect::disabledCallsGiveZero, programOf("n : INT; b : BOOL;", "n := MOVE(EN := b, IN := 1);")},
      {&Dialect::implicitCheckFunctions,
       "FUNCTION CheckBounds : DINT VAR_INPUT index, lower, upper : DINT; END_VAR END_FUNCTION " +
           programOf("table : ARRAY[0..1] OF INT; n : INT;", "n := table[n];")},
      {&Dialect::finalActionScan, programOf("n : INT;", chart)},
  };
}

/// The messages for a source, and its typed program if it has one.
std::string outcomeOf(const std::string& text, const Dialect& dialect) {
  const CheckedSource source(text, {.dialect = dialect, .purpose = sema::Purpose::Tests});
  std::string outcome;
  for (const Diagnostic& diagnostic : source.diagnostics.sorted()) {
    outcome += diagnostic.message + "\n";
  }
  return source.diagnostics.hasErrors() ? outcome : outcome + ir::dump(source.program());
}

TEST_CASE("each rule of a dialect follows its own switch, and no other") {
  const std::vector<SwitchSample> samples = switchSamples();
  for (const SwitchSample& sample : samples) {
    CAPTURE(sample.text);
    Dialect own = syntax::standardDialect;
    Dialect others = syntax::standardDialect;
    for (const SwitchSample& flipped : samples) {
      Dialect& dialect = flipped.option == sample.option ? own : others;
      dialect.*flipped.option = !(dialect.*flipped.option);
    }
    const std::string standard = outcomeOf(sample.text, syntax::standardDialect);
    CHECK(outcomeOf(sample.text, own) != standard);
    CHECK(outcomeOf(sample.text, others) == standard);
  }
}

} // namespace
} // namespace stc::testing
