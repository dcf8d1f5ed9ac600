// What the generic functions do. Those that are written in ST are described by their comments.
#include "lsp/description.hpp"

namespace stc::lsp {

std::string_view builtinSummary(std::string_view name) {
  struct Summary {
    std::string_view names;
    std::string_view text;
  };
  static const std::vector<Summary> summaries{
      {"ADD MUL SUB DIV MOD EXPT AND OR XOR NOT NEG", "The operator of this name, as a function."},
      {"GT GE EQ LE LT NE", "Compares each input with the next."},
      {"MOVE", "Its input, unchanged."},
      {"ABS", "The absolute value."},
      {"SQRT", "The square root."},
      {"LN", "The natural logarithm."},
      {"LOG", "The logarithm to base 10."},
      {"EXP", "e to the power of IN."},
      {"SIN COS TAN ASIN ACOS ATAN ATAN2", "A trigonometric function, with angles in radians."},
      {"MIN", "The smallest input."},
      {"MAX", "The largest input."},
      {"LIMIT", "IN, held between MN and MX."},
      {"SEL", "IN0 if G is FALSE, and IN1 if it is TRUE."},
      {"MUX", "The input that K numbers, from 0."},
      {"SHL", "IN, shifted left by N bits and filled with zeros."},
      {"SHR", "IN, shifted right by N bits and filled with zeros, or with the sign of a signed integer."},
      {"ROL", "IN, rotated left by N bits."},
      {"ROR", "IN, rotated right by N bits."},
      {"IS_VALID", "Whether a real is finite."},
      {"IS_VALID_BCD", "Whether every four bits are a decimal digit."},
      {"TO_BIG_ENDIAN FROM_BIG_ENDIAN TO_LITTLE_ENDIAN FROM_LITTLE_ENDIAN", "Converts the order of bytes."},
      {"LEN WLEN", "The number of characters."},
      {"FIND WFIND", "Where IN2 first starts in IN1, from 1; or 0."},
      {"LEFT WLEFT", "The first L characters."},
      {"RIGHT WRIGHT", "The last L characters."},
      {"MID WMID", "L characters from position P, which counts from 1."},
      {"CONCAT WCONCAT", "The strings, joined."},
      {"INSERT WINSERT", "IN1, with IN2 after its first P characters."},
      {"DELETE WDELETE", "IN, without the L characters from position P."},
      {"REPLACE WREPLACE", "IN1, with IN2 in place of the L characters from position P."},
      {"ADR REF", "The address of a variable."},
      {"SIZEOF XSIZEOF", "The size of a variable or a type, in bytes."},
      {"LOWER_BOUND", "The first index of an array's dimension."},
      {"UPPER_BOUND", "The last index of an array's dimension."},
      {"__ISVALIDREF", "Whether a reference refers to something."},
      {"__QUERYINTERFACE",
       "Gives TARGET the instance that SOURCE has, if that implements TARGET's interface."},
      {"__QUERYPOINTER", "Gives TARGET the address of the instance that an interface has."},
      {"__NEW", "The address of a new instance, or of COUNT new values. It is 0 when there is no room."},
      {"__DELETE", "Frees what __NEW has made, and sets the pointer to 0."},
      {"MEMCPY MEMMOVE", "Copies n bytes, and returns their number. The two areas may overlap."},
      {"MEMSET", "Fills n bytes, and returns their number."},
      {"MEMCMP", "-1, 0 or 1, as the first n bytes of pBuf1 are less than those of pBuf2, equal or greater."},
      {"__POUNAME", "The name of the POU in which it stands."},
      {"__POSITION", "The line and column at which it stands."},
      {"__VARINFO", "A variable's address, size and type, as a __SYSTEM.VAR_INFO."},
      {"TIME LTIME", "The time of this scan, since the PLC started."},
      {"ASSERT_TRUE ASSERT_FALSE", "Fails the test unless the condition has that value."},
      {"ASSERT_EQ ASSERT_NEQ ASSERT_GT ASSERT_GE ASSERT_LT ASSERT_LE",
       "Fails the test unless the comparison holds."},
      {"ASSERT_NEAR", "Fails the test if two values differ by more than the tolerance."},
      {"ADVANCE_TIME", "Moves a test's clock on, without scanning."},
      {"RUN_FOR", "In a test, scans the project for this time."},
      {"RUN_SCANS", "In a test, scans the project this many times."},
      {"MOCK_VERIFY_CALLED MOCK_VERIFY_CALL_COUNT",
       "Fails the test unless a mocked instance was called so."}};
  for (const Summary& summary : summaries) {
    for (const std::string_view known : split(summary.names, ' ')) {
      if (sameName(known, name)) {
        return summary.text;
      }
    }
  }
  if (name.find("TRUNC") != std::string_view::npos) {
    return "Converts a real to an integer, by dropping its fraction.";
  }
  return name.find("TO_") == std::string_view::npos ? "" : "Converts a value to another type.";
}

} // namespace stc::lsp
