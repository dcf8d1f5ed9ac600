#include "report/json.hpp"

#include <doctest/doctest.h>

namespace stc::report {

TEST_CASE("indented JSON has a line for each part, and leaves its texts as they are") {
  const Json value =
      Json::object({{"text", "a\",{[:\\"}, {"none", Json::array()}, {"list", Json::array({1, true})}});
  const std::string expected = R"({
  "text": "a\",{[:\\",
  "none": [],
  "list": [
    1,
    true
  ]
}
)";
  CHECK(value.indented() == expected);
}

} // namespace stc::report
