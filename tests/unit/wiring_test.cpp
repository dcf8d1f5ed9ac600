#include "project_folder.hpp"
#include "text/codes.hpp"
#include "wiring/analysis.hpp"
#include "wiring/lock.hpp"
#include "wiring/pins.hpp"
#include "wiring/variables.hpp"
#include "wiring/wiring_table.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

namespace stc::wiring {
namespace {

struct WiredProject : testing::ProjectFolder {
  WiredProject(const std::string& globals, const std::string& settings)
      : ProjectFolder({{"main.st", "VAR_GLOBAL " + globals + " END_VAR PROGRAM main END_PROGRAM\n"},
                       {"stc.toml", settings}}),
        wiring(analyse(compilation, folder.path(), {.allowed = {std::string(code::outputNeverWritten.name)}},
                       sema::Purpose::Check)) {}

  /// As in `a=1A0 q=1B0`.
  [[nodiscard]] std::string pins() const {
    REQUIRE_MESSAGE(wiring, messages());
    std::string text;
    for (const WiredLine& line : wiring->lines) {
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", line.name, line.pin.text());
    }
    return text;
  }

  std::optional<Wiring> wiring;
};

const std::string twoInTwoOut =
    "a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; q AT %QX0.0 : BOOL; r AT %QX0.1 : BOOL;";
const std::string rack = "[[modbus.device]]\nhost = 'rack'\n[modbus.device.map]\n";

} // namespace

TEST_CASE("a card holds a project exactly when its outputs fit beside its inputs, taken in fours") {
  for (unsigned inputs = 0; inputs <= 72; ++inputs) {
    const unsigned room = 72 - (inputs + 3) / 4 * 4;
    for (const unsigned outputs : {room, room + 1}) {
      CAPTURE(inputs);
      std::vector<WiredLine> lines(inputs);
      lines.resize(inputs + outputs, {.output = true});
      Pins pins(1, 3);
      const bool fits = pins.connectAutomatically(lines) == nullptr;
      REQUIRE(fits == (outputs == room));
      std::set<project::Pin> used;
      CHECK((!fits || std::ranges::all_of(lines, [&](const WiredLine& line) {
        return used.insert(line.pin).second && pins.anyUserInGroupOf(line.pin)->output == line.output;
      })));
    }
  }
}

TEST_CASE("automatic lines fill the groups of named ones first") {
  CHECK(WiredProject(twoInTwoOut, "").pins() == "a=1C0 b=1C1 q=1A0 r=1A1");
  CHECK(WiredProject(twoInTwoOut, "[wiring]\nb = '2B5'\nq = '1C7'\n").pins() == "a=2B0 b=2B5 q=1C7 r=1C4");
}

TEST_CASE("lines that collide are refused") {
  CHECK(WiredProject(twoInTwoOut, "[wiring]\na = '1A0'\nb = '1A0'\n").messages() ==
        "stc.toml:3: `a` and `b` are both wired to 1A0; move one\n");
  const WiredProject mixed(twoInTwoOut, "[wiring]\na = '1C0'\nq = '1C3'\n");
  CHECK_FALSE(mixed.wiring);
  CHECK(mixed.messages().find("both on the low half of port 1C") != std::string::npos);
}

TEST_CASE("a safe value becomes the bits that are set") {
  const WiredProject test("level AT %QW0 : INT;", "[wiring]\nlevel = { safe = 258 }\n");
  REQUIRE(test.wiring);
  const std::uint32_t offset = test.compilation.checked.points.at(0).offset;
  CHECK(test.wiring->safeBits == std::vector<StateBit>{{offset, 1}, {offset + 1, 0}});
  CHECK(WiredProject("level AT %QW0 : INT;", "[wiring]\nlevel = { safe = 40000 }\n").messages() ==
        "stc.toml:2: `level` is of type INT, which cannot hold 40000\n");
}

TEST_CASE("a device's map is ordered by direction and address, and takes its variables off the card") {
  const WiredProject test(
      "a AT %IX0.0 : BOOL; total AT %ID1 : DINT; wide AT %ID2 : DINT; q AT %QX0.0 : BOOL;",
      rack + "q = { coil = 0 }\ntotal = { input_register = 8 }\n"
             "wide = { input_register = 7, narrow = true }\n");
  CHECK(test.pins() == "a=1C0");
  std::string map;
  for (const WiredRegister& placed : test.wiring->devices.at(0).registers) {
    map += fmt::format("{}:{} ", placed.point.name, placed.count);
  }
  CHECK(map == "wide:1 total:2 q:1 ");
}

TEST_CASE("a map that cannot work is refused") {
  CHECK(WiredProject(twoInTwoOut, rack + "q = { discrete_input = 0 }\n").messages() ==
        "stc.toml:4: `q` is an output, so it needs a coil or a holding_register\n");
  CHECK(WiredProject("x AT %ID0 : DINT; y AT %IW4 : INT;",
                     rack + "x = { input_register = 0 }\ny = { input_register = 1 }\n")
            .messages() == "stc.toml:5: `x` and `y` both use input_register 1; move one (`x` takes 2)\n");
}

TEST_CASE("one index finds variables by their paths, and suggests a name after a miss") {
  const WiredProject test("pump : INT; pumps : ARRAY[1..2, 0..1] OF WORD; delay : TON;", "");
  REQUIRE(test.wiring);
  VariableIndex index(*test.compilation.checked.program);
  const auto find = [&](std::string_view name) {
    Diagnostics problems;
    const std::optional<NamedVariable> found = index.find(name, {}, problems);
    return found ? found->name : problems.sorted().at(0).message;
  };
  CHECK(find("PUMP") == "pump");
  CHECK(find("pumps[2, 1].3") == "pumps[2,1].3");
  CHECK(find("delay.q") == "delay.Q");
  CHECK(find("dellay").ends_with("did you mean `delay`?"));
  CHECK(find("pumps[3,1]").starts_with("the project has no variable"));
}

TEST_CASE("a remote value whose name has a comma is one cell of the table") {
  const Wiring wiring{.openRemotePoints = {{.name = "rack[1,2]", .direction = syntax::Direction::Input}}};
  CHECK(wiringCsv(wiring).ends_with("\n\"rack[1,2]\",input,,,,\n"));
}

TEST_CASE("locking only adds to stc.toml, and keeps the pins when a variable is added") {
  const std::string settings = "# mine\n[wiring]\nq = { invert = true } # brake\n";
  const WiredProject before(twoInTwoOut, settings);
  REQUIRE(before.wiring);
  const std::string locked = lockedSettings(settings, before.compilation.checked.points, *before.wiring);
  CHECK(locked == "# mine\n[wiring]\nq = { line = \"1A0\", invert = true } # brake\nformat-version = 1\n"
                  "a = \"1C0\"\nb = \"1C1\"\nr = \"1A1\"\n");
  const WiredProject after(twoInTwoOut + " more AT %IB1 : BYTE;", locked);
  CHECK(after.pins().starts_with("a=1C0 b=1C1 more.0=1C2"));
  CHECK(after.pins().ends_with("q=1A0 r=1A1"));
}

} // namespace stc::wiring
