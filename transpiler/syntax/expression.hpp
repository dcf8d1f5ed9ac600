// The syntax tree: expressions and type specifications. Nodes are immutable, so rewrites share them.
#pragma once

#include "text/source.hpp"

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace stc::syntax {

/// Holds every value of LINT and of ULINT.
__extension__ using BigInt = __int128;

/// A declared name may hold dots (`GS1.X`, `Pumps.Start`). Names that stc makes up hold a `$`.
struct Name {
  std::string text;
  Location where;
};

struct Expression;
using ExpressionPtr = std::shared_ptr<const Expression>;

enum class LiteralKind { Bool, Integer, Real, Duration, Date, TimeOfDay, DateAndTime, String, WideString };

struct Literal {
  /// A `$hh` escape stands in `text` as this plus the byte, which no code page may change.
  static constexpr char32_t rawByte = 0x110000;

  LiteralKind kind = LiteralKind::Integer;
  /// The prefix of `INT#5`; empty for an untyped literal.
  std::string type;
  /// Also booleans; durations, dates and times of day in nanoseconds.
  BigInt integer = 0;
  double real = 0;
  std::u32string text;
};

struct Identifier {
  std::string name;
  /// `.name`: a local of that name does not hide the global.
  bool isGlobal = false;
};

/// `Lamp#Red`
struct EnumValue {
  std::string type;
  std::string value;
};

/// `%IX0.3`. A variable that is declared under this very name takes precedence over the process image.
struct DirectAddress {
  std::string text;
};

/// A value that a rewrite names. Assigning to it, or connecting an output to it, gives it the type of
/// that value from there on in the body. It starts each run of the body at its type's default.
struct Temporary {
  /// IL's current result: the one temporary that may reach a label with another type on each path.
  static constexpr std::string_view currentResult = "result";

  std::string name;
};

struct Member {
  ExpressionPtr object;
  Name member;
};

/// `word.%X3`, `word.%B1`, `word.3`
struct PartialAccess {
  ExpressionPtr object;
  int bits = 1;
  std::uint32_t index = 0;
};

struct Index {
  ExpressionPtr array;
  std::vector<ExpressionPtr> indices;
};

struct Dereference {
  ExpressionPtr pointer;
};

enum class UnaryOperator { Negate, Plus, Not };

struct Unary {
  UnaryOperator op = UnaryOperator::Not;
  ExpressionPtr operand;
};

enum class BinaryOperator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  And,
  Or,
  Xor,
  AndThen,
  OrElse,
};

struct Binary {
  BinaryOperator op = BinaryOperator::Add;
  ExpressionPtr left;
  ExpressionPtr right;
  /// The OR of two wires that a drawing leads into one pin.
  bool joinsWires = false;
};

struct Argument {
  /// Empty for an argument by position. Outputs by position follow the order of their declarations.
  Name name;
  /// Null for a pin that is named and left open.
  ExpressionPtr value;
  bool isOutput = false;
  /// `NOT Q => x`
  bool negated = false;
};

struct Call {
  ExpressionPtr callee;
  std::vector<Argument> arguments;
};

/// `[1, 2, 8(0)]`
struct ArrayValue {
  struct Item {
    /// Null for a single element.
    ExpressionPtr count;
    /// Null for `8()`, which leaves elements at their default.
    ExpressionPtr value;
  };
  std::vector<Item> items;
  /// The list of `3(1, 2)`, whose items belong to the list around it.
  bool isGroup = false;
};

/// `(speed := 10, passes := 2)`
struct StructValue {
  std::vector<Argument> fields;
};

/// `target := value` inside an expression, where it gives the target's new value.
struct InlineAssignment {
  ExpressionPtr target;
  ExpressionPtr value;
};

/// `POINTER TO target`, for the operators that take a type, such as SIZEOF.
struct PointerTo {
  ExpressionPtr target;
};

/// Stands for something whose error has been reported already.
struct Invalid {};

/// Numbers, within its POU and from 1, a value that the monitor can show in a drawing; 0 for none.
/// It has no bearing on what the program does.
using TapNumber = std::uint32_t;

struct Expression {
  Location where;
  std::variant<Literal, Identifier, EnumValue, DirectAddress, Temporary, Member, PartialAccess, Index,
               Dereference, Unary, Binary, Call, ArrayValue, StructValue, InlineAssignment, PointerTo,
               Invalid>
      node;
  TapNumber tap = 0;
};

/// `low..high`. A single CASE label has no `high`; a dimension `*` has neither bound.
struct Range {
  ExpressionPtr low;
  ExpressionPtr high;
};

struct TypeSpec;
using TypeSpecPtr = std::shared_ptr<const TypeSpec>;

/// An elementary or declared type. A string may have a length.
struct NamedType {
  std::string name;
  ExpressionPtr length;
};

struct SubrangeType {
  std::string base;
  Range range;
};

struct ArrayType {
  std::vector<Range> dimensions;
  TypeSpecPtr element;
  /// For hidden state: a name for each element, by which its value is carried over an edit.
  std::vector<std::string> elementNames;
};

struct EnumType {
  struct Value {
    Name name;
    ExpressionPtr number;
  };
  std::vector<Value> values;
  /// Empty for the default.
  std::string base;
};

/// POINTER TO and REF_TO; or REFERENCE TO, which is followed without `^`.
struct PointerType {
  TypeSpecPtr target;
  bool isReference = false;
  /// REF_TO: it takes only the address of its target's type.
  bool isTyped = false;
};

enum class Section { Local, Input, Output, InOut, Temp, External, Global, Static, Instance };
enum class Edge { None, Rising, Falling };
enum class Direction { None, Input, Output };
enum class Access { Default, Public, Internal, Protected, Private };

struct Variable {
  Name name;
  TypeSpecPtr type;
  ExpressionPtr initial;
  Section section = Section::Local;
  Access access = Access::Default;
  Edge edge = Edge::None;
  bool constant = false;
  bool retain = false;
  bool nonRetain = false;
  /// Made up by stc: kept out of listings and suggestions.
  bool hidden = false;
  /// What follows AT, or empty.
  std::string address;
  /// An input or output of the PLC that has no address, as in ISaGRAF.
  Direction io = Direction::None;
  /// ISaGRAF's Modbus address; 0 for none.
  std::uint16_t networkAddress = 0;
  /// Arguments for the block's FB_Init method.
  std::vector<Argument> initArguments;
  /// For hidden state: the name that it has in retain stores written by stc 0.1.
  std::string formerName;
  /// A step's X or T, or an action's Q.
  bool isChartState = false;
  /// `ARRAY[1..2] OF Axis[(1), (2)]`: FB_Init's arguments for each element, in place of `initArguments`.
  std::vector<std::vector<Argument>> elementArguments;
  /// `{attribute 'instance-path'}`: a string that starts as the name of the instance that holds it.
  bool holdsInstancePath = false;
  /// From a format that has a field for it. In text, File::commentOn finds it.
  std::string comment;
};

struct StructType {
  std::vector<Variable> fields;
  Name base;
  bool isUnion = false;
  /// `{attribute 'pack_mode'}`: the most bytes that a field is aligned to; 0 for no limit.
  std::uint32_t packing = 0;
};

struct TypeSpec {
  Location where;
  std::variant<NamedType, SubrangeType, ArrayType, EnumType, PointerType, StructType> node;
};

} // namespace stc::syntax
