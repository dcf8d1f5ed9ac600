// A dialect is this table of switches, and a library. Each switch changes one thing, and is listed in
// docs/dialects.md. Each unit has its own dialect, in its `Scope`.
#pragma once

#include <array>
#include <string_view>

namespace stc::syntax {

struct Dialect {
  /// For settings and messages. No rule may depend on it.
  std::string_view name;
  /// The prefix of its files in runtime/core/library, and the name of their header; empty when it has none.
  std::string_view library;

  // Reading the text.

  /// Comments nest. Otherwise the first `*)` ends one.
  bool nestedComments = true;
  /// The `#info` markers, `step` header, `_GJ`/`_GL` jumps and defined words of precompiled ST are read.
  bool precompiledMarkers = false;
  /// `GS1(chart).X` names a step of another chart.
  bool stepsOfOtherCharts = false;
  /// The last unit of a file may lack its END_ keyword without a warning.
  bool lastEndOptional = false;
  /// A string may go on past the end of its line, with a warning. Otherwise that is an error.
  bool stringsSpanLines = false;

  // Names and declarations.

  /// An unknown name is reported whole, dots included, as `GS1.X` is one declared name.
  bool dottedNames = false;
  /// Two global lists may declare the same name.
  bool globalListsShareNames = false;
  /// A call of an unknown name means a vendor's routine, which is reported once for all its uses.
  bool vendorRoutines = false;
  /// A variable may be wider or narrower than its address says: `x AT %MW0 : DINT`.
  bool addressesOfAnyWidth = false;
  /// An address counts bytes, whatever its width: `%MW2` starts where `%MB2` does.
  bool addressesCountBytes = false;
  /// Each size has a table of its own in an image: %QW0 and %QX0.0 are unrelated. The project's dialect
  /// decides.
  bool separateAddressTables = false;
  /// One literal without brackets is the first element of an array's initial value.
  bool singleValueFillsArray = false;

  // What may be written.

  /// A unit may write its own VAR_INPUT CONSTANT.
  bool constantInputsWritable = false;
  /// A block's VAR may be written from outside.
  bool localsWritableFromOutside = false;
  /// A program may write an input of the PLC, which keeps the value until it is next read in.
  bool plcInputsWritable = false;
  /// The same, but each such write draws a warning.
  bool plcInputWritesWarn = false;
  /// A program may write a step's X and T.
  bool chartStateWritable = false;

  // Numbers.

  /// An integer division by zero is logged once, and the scan goes on.
  bool survivesDivisionByZero = false;
  /// A real that lies between two integers rounds away from zero, not to even.
  bool tiesAwayFromZero = false;
  /// A literal may fill all of a type's bits, whatever the sign: 16#FFFFFFFF is the DINT -1.
  bool literalsWrap = false;
  /// A literal with a fraction may be stored in an integer, and is rounded.
  bool realLiteralsRound = false;
  /// A REAL and an integer of 32 bits or more are computed as REAL, not as LREAL.
  bool wideIntegersMixAsReal = false;
  /// `INT_TO_x(a * b)` converts the product as it was computed, at 32 bits.
  bool convertsAsComputed = false;
  /// A BOOL, character or pointer counts as an integer, and an integer as a character.
  bool scalarsAreIntegers = false;
  /// A MUX whose selector is out of range takes its last input. Otherwise that is a fault.
  bool muxTakesLastInput = false;
  /// SEL and MUX run a call only in the input that they choose.
  bool selectionSkipsCalls = false;

  // Enumerations.

  /// Every enumeration acts as its base type.
  bool enumerationsAreIntegers = false;
  /// TO_STRING of an enumeration is its number, unless it has the attribute `to_string`.
  bool enumerationTextIsNumber = false;
  /// An enumeration starts at its member of value 0, if it has one. Otherwise it starts at its first.
  bool enumerationsStartAtZero = false;

  // Times.

  /// TIME and TOD are 32 bits of milliseconds, DATE and DT 32 bits of seconds, all without a sign.
  /// It holds in a library only if it holds in the project too.
  bool shortTimes = false;
  /// Arithmetic and conversions leave a TOD past midnight, and a DATE within a day.
  bool datesKeepExcess = false;
  /// An LTIME literal that needs all 64 bits is the longest LTIME, with a warning. Otherwise it is an error.
  bool longTimesSaturate = false;
  /// A conversion between a TIME and a number draws a warning, as the vendor's releases disagree on its unit.
  bool timeUnitWarns = false;

  // Strings and arrays.

  /// `s[0]` is a string's first character, and the last index is its closing NUL.
  bool stringsIndexFromZero = false;
  /// STRING_TO_BOOL is TRUE for exactly 'TRUE' and 'true'.
  bool exactBooleanText = false;
  /// The bounds of an array that is reached through a pointer do not apply.
  bool pointedArraysUnbounded = false;

  // Memory.

  /// `__NEW` and `__DELETE` exist.
  bool dynamicMemory = false;
  /// MEMCPY, MEMMOVE, MEMSET and MEMCMP exist.
  bool memoryFunctions = false;
  /// ADR of a bit is the address of its byte, with a warning. Otherwise it is an error.
  bool bitsHaveAddresses = false;

  // Statements and calls.

  /// Of CASE labels that overlap the first wins, with a warning. Otherwise they are an error.
  bool firstCaseLabelWins = false;
  /// A FOR reads its limit before every pass, not once.
  bool forLimitReadEachPass = false;
  /// `(i := j)` is an expression.
  bool assignmentExpressions = false;
  /// A call of a block may leave out an in-out, which stays as it was.
  bool inOutsOptional = false;
  /// An in-out or reference to an integer or pointer takes any integer or pointer of its size.
  bool referencesMatchBySize = false;
  /// An unnamed argument among named ones goes to the pin at its position, not to the first pin.
  bool unnamedArgumentsKeepPosition = false;
  /// A FUNCTION without a result gives FALSE where a value is wanted, with a warning. Otherwise that is an
  /// error.
  bool missingResultIsFalse = false;
  /// The target of a function's result becomes zero while EN is FALSE. Otherwise it keeps its value.
  bool disabledCallsGiveZero = false;
  /// A unit may call itself, to a bounded depth. Otherwise that is an error.
  bool boundedRecursion = false;
  /// A block's FB_Exit runs when an instance ends. Otherwise it is an ordinary method.
  bool callsExitMethods = false;
  /// The project's CheckBounds and its kin run before stc's own checks.
  bool implicitCheckFunctions = false;
  /// A chart's action runs once more after it stops being active.
  bool finalActionScan = false;
  /// A drawing runs coil by coil from the top, and each coil or box reads its contacts anew.
  bool drawingsRunByCoil = false;
  /// Boxes that are wired to transitions run as an action, and a drawn chart's actions in the order of its
  /// steps.
  bool transitionBoxesAreAction = false;
};

inline constexpr Dialect standardDialect{.name = "standard"};

inline constexpr Dialect isagrafDialect{
    .name = "isagraf",
    .library = "isagraf",
    .nestedComments = false,
    .precompiledMarkers = true,
    .stepsOfOtherCharts = true,
    .dottedNames = true,
    .vendorRoutines = true,
    .chartStateWritable = true,
    .survivesDivisionByZero = true,
    .literalsWrap = true,
    .firstCaseLabelWins = true,
};

inline constexpr Dialect codesysDialect{
    .name = "codesys",
    .library = "codesys",
    .lastEndOptional = true,
    .stringsSpanLines = true,
    .globalListsShareNames = true,
    .addressesOfAnyWidth = true,
    .singleValueFillsArray = true,
    .constantInputsWritable = true,
    .localsWritableFromOutside = true,
    .plcInputsWritable = true,
    .tiesAwayFromZero = true,
    .literalsWrap = true,
    .realLiteralsRound = true,
    .wideIntegersMixAsReal = true,
    .convertsAsComputed = true,
    .scalarsAreIntegers = true,
    .muxTakesLastInput = true,
    .selectionSkipsCalls = true,
    .enumerationsAreIntegers = true,
    .enumerationTextIsNumber = true,
    .enumerationsStartAtZero = true,
    .shortTimes = true,
    .datesKeepExcess = true,
    .longTimesSaturate = true,
    .stringsIndexFromZero = true,
    .exactBooleanText = true,
    .pointedArraysUnbounded = true,
    .dynamicMemory = true,
    .memoryFunctions = true,
    .bitsHaveAddresses = true,
    .firstCaseLabelWins = true,
    .forLimitReadEachPass = true,
    .assignmentExpressions = true,
    .inOutsOptional = true,
    .referencesMatchBySize = true,
    .unnamedArgumentsKeepPosition = true,
    .missingResultIsFalse = true,
    .boundedRecursion = true,
    .callsExitMethods = true,
    .implicitCheckFunctions = true,
    .finalActionScan = true,
};

/// TwinCAT 3 is built on CODESYS 3, and shares its library.
inline constexpr Dialect twincatDialect = [] {
  Dialect dialect = codesysDialect;
  dialect.name = "twincat";
  dialect.addressesCountBytes = true;
  return dialect;
}();

inline constexpr Dialect openPlcDialect{
    .name = "openplc",
    .library = "openplc",
    .separateAddressTables = true,
    .plcInputWritesWarn = true,
    .timeUnitWarns = true,
    .disabledCallsGiveZero = true,
    .drawingsRunByCoil = true,
    .transitionBoxesAreAction = true,
};

inline constexpr std::array allDialects{standardDialect, isagrafDialect, codesysDialect, twincatDialect,
                                        openPlcDialect};

} // namespace stc::syntax
