#include "runtime/shared/suggestion.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/shared/unicode.hpp"

#include <doctest/doctest.h>

namespace stc {
namespace {

TEST_CASE("characters of every length pass through UTF-8 and UTF-16") {
  const std::u32string characters{0x7F, 0x80, 0x7FF, 0x800, 0xFFFF, 0x10000, 0x10FFFF};
  CHECK(toUtf8(characters).size() == 1 + 2 + 2 + 3 + 3 + 4 + 4);
  CHECK(fromUtf8(toUtf8(characters)) == characters);
  CHECK(fromUtf16(toUtf16(characters)) == characters);
  CHECK(firstBytesOf("aéb", 2) == "a");
}

TEST_CASE("what is not UTF-8 is refused, and reading it makes progress") {
  for (std::string_view bytes : {"\x80", "\xC3", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
    CHECK_FALSE(isUtf8(bytes));
    CHECK(takeCharacter(bytes) == replacementCharacter);
    CHECK(bytes.empty());
  }
}

TEST_CASE("an accent joins its letter only where Unicode has the pair") {
  CHECK(toUtf8(composeAccents(U"O\u0308l q\u0308")) == "\u00D6l q\u0308");
  CHECK(toUtf8(composeAccents(U"\u0301a")) == "\u0301a");
}

TEST_CASE("names and numbers are compared and read without a locale") {
  CHECK(sameName("Pump_1", "pUMP_1"));
  CHECK_FALSE(sameName("@", "`"));
  CHECK(trim("\u00A0 a b\r\n\uFEFF") == "a b");
  CHECK(parseNumber<std::uint8_t>("255") == 255);
  CHECK_FALSE(parseNumber<std::uint8_t>("256"));
  CHECK_FALSE(parseNumber<int>("1x"));
}

TEST_CASE("texts and integers of every type are joined") {
  const std::string_view counted("a\0b", 3);
  CHECK(rt::concat("x", counted, std::string(counted), 'y') == std::string("xa\0ba\0by", 8));
  CHECK(rt::concat(INT64_MIN, ' ', UINT64_MAX) == "-9223372036854775808 18446744073709551615");
  CHECK(rt::concat(std::int8_t{-1}, ' ', std::uint8_t{65}, ' ', true, std::string_view()) == "-1 65 1");
  CHECK(rt::quoted("a\n\x7F\u00E9") == "`a??\u00E9`");
}

TEST_CASE("a suggestion does not depend on the order of the candidates") {
  for (const auto& candidates : {std::array{"valve2", "valve1"}, std::array{"valve1", "valve2"}}) {
    NearestName nearest("VALVE");
    for (const char* candidate : candidates) {
      nearest.consider(candidate);
    }
    CHECK(nearest.suggestion() == "; did you mean `valve1`?");
  }
}

} // namespace
} // namespace stc
