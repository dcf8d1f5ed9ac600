#include "hal/card_model.hpp"
#include "runtime/realtime/sampler.hpp"
#include "runtime/realtime/shared_view.hpp"
#include "runtime/realtime/statistics.hpp"
#include "runtime/shared/checksum.hpp"
#include "runtime/state/carry_over.hpp"
#include "runtime/state/retain/format.hpp"
#include "runtime/state/retain/retained.hpp"
#include "runtime/state/write_check.hpp"
#include "sample_program.hpp"

#include <doctest/doctest.h>

namespace stc::rt {
namespace {

using sample::state;

std::string storeOfState() {
  const Selection retained(findRetained().variables);
  Bytes copy(retained.size());
  retained.capture(copy.data());
  return encodeStore(retained, copy.data(), 5);
}

std::string withChecksum(std::string body) {
  const uint32_t sum = crc32(body);
  return body.append(reinterpret_cast<const char*>(&sum), sizeof sum);
}

TEST_CASE("a store brings back what is retained, and nothing else") {
  state = {.outputs = {6}, .level = 9, .mode = -5, .pointer = 4, .note = {"abc"}, .main = {.count = 300}};
  state.grid[1][2] = 8;
  const std::string bytes = storeOfState();
  state = {};
  CHECK(carryOver(decodeStore(bytes).variables, findRetained().variables).losses.empty());
  CHECK(state.outputs[0] == 2);
  CHECK(state.mode == -5);
  CHECK(state.grid[1][2] == 8);
  CHECK(std::string(state.note.data()) == "abc");
  CHECK(state.main.count == 300);
  CHECK(state.level == 0);
  CHECK(state.pointer == 0);
}

TEST_CASE("any damage to a store is noticed") {
  CHECK(crc32("123456789") == 0xCBF43926);
  const std::string bytes = storeOfState();
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    std::string flipped = bytes;
    flipped[index] ^= 0x10;
    CHECK(decodeStore(flipped).condition == Store::Condition::Damaged);
    CHECK(decodeStore(bytes.substr(0, index)).condition == Store::Condition::Damaged);
  }
}

TEST_CASE("format 1 stays readable, and a later one is told from damage") {
  using namespace std::string_literals;
  const std::string entry =
      "\12\0\0\0MAIN.COUNT\11\0\0\0signed 16"s + std::string(8, 0) + "\1\0\0\0\2\0\0\0\0\0\0\0\x39\x30"s;
  const std::string first = withChecksum("STCRETN\n\1\0\0\0"s + std::string(8, 0) + entry);
  CHECK(carryOver(decodeStore(first).variables, findRetained().variables).losses.empty());
  CHECK(state.main.count == 12345);
  CHECK(decodeStore(withChecksum("STCRETN\n\2\0\0\0 anything"s)).condition == Store::Condition::Newer);
}

TEST_CASE("an interrupted task and the one above it each see whole values") {
  state = {.level = 0x0101, .percent = 1};
  const std::vector<Region> values = sharedValues();
  SharedView lower(values);
  lower.begin();
  state.level = 0x0201;
  state.outputs[0] |= 2;

  lower.suspend();
  CHECK(state.level == 0x0101);
  CHECK(state.outputs[0] == 0);
  state.level = 0x0103;
  state.percent = 2;
  state.outputs[0] |= 4;
  lower.resume();
  CHECK(state.percent == 1);

  lower.suspend();
  CHECK(state.percent == 2);
  lower.resume();

  lower.finish();
  CHECK(state.level == 0x0201);
  CHECK(state.percent == 2);
  CHECK(state.outputs[0] == 6);
}

TEST_CASE("a client's write during a scan counts as coming after it") {
  state = {.level = 5};
  const std::vector<Region> values = sharedValues();
  SharedView view(values);
  view.begin();
  state.level = 6;
  state.percent = 7;

  view.suspend();
  view.noteWrite(findValue("level"));
  view.resume();

  view.finish();
  CHECK(state.level == 5);
  CHECK(state.percent == 7);
}

TEST_CASE("writes to the bits of a subrange are checked together, against its present value") {
  const auto setBit = [](const char* name) {
    const Variable bit = findWritable(name);
    return Write{bit, parseValue(bit, "1")};
  };
  const std::vector writes{setBit("percent.6"), setBit("percent.5")};
  WriteCheck check(writes);
  state = {.percent = 4};
  CHECK(check.passes());
  state.percent = 5;
  CHECK_FALSE(check.passes());
  CHECK_THROWS_WITH(check.refuse(), "this would make `percent` 101, which is not a value of type Percent");
  CHECK_THROWS_AS(WriteCheck(writes).requireAlwaysValid(), WriteRefused);
}

TEST_CASE("a sampler counts what it drops, and ends on the newest value") {
  state = {};
  Sampler sampler(Selection({findValue("level")}), Sampler::Keep::Changes);
  constexpr int16_t changes = 10'000;
  for (state.level = 1; state.level < changes; ++state.level) {
    sampler.record(0, {}, true);
  }
  sampler.record(0, {}, true);
  uint64_t accounted = 0;
  std::string last;
  for (; sampler.front() != nullptr; sampler.pop(), sampler.record(0, {}, true)) {
    accounted += 1 + sampler.front()->lost;
    last = formatValue(*findValue("level").type, sampler.front()->values.data());
  }
  CHECK(accounted == changes);
  CHECK(last == "10000");
}

TEST_CASE("a sampler does not show an interrupted task's half-finished values") {
  state = {};
  Sampler sampler(Selection({findValue("main.twin"), findValue("other.twin")}), Sampler::Keep::Changes);
  sampler.record(0, {}, true);
  sampler.pop();
  state.main.twin = 1;
  sampler.beforeScan(1);
  state.other.twin = 2;
  sampler.record(1, {}, true);
  std::string shown;
  sampler.selection().appendValueOf(shown, 0, sampler.front()->values.data());
  sampler.selection().appendValueOf(shown, 1, sampler.front()->values.data());
  CHECK(shown == "02");
}

TEST_CASE("percentiles are exact when small, and near when large") {
  Histogram histogram;
  CHECK(histogram.percentile(99) == 0);
  for (int64_t microseconds = 1; microseconds <= 100; ++microseconds) {
    histogram.add(microseconds * 1000);
  }
  CHECK(histogram.percentile(99) == 99'000);
  histogram.add(1'000'000'000);
  CHECK(histogram.percentile(100) == doctest::Approx(1e9).epsilon(0.01));
  histogram.add(INT64_MAX);
  CHECK(histogram.percentile(100) > 4'000'000'000'000);
}

TEST_CASE("the card model acts as the chip and the bridge do") {
  hal::CardModel card(hal::pci8255Card);
  card.drive(0, 2, 0, true);
  CHECK(card.in(0xC8) == 0xFF);
  card.out(0x03, 0x10);
  card.out(0x02, 0x11);
  CHECK_FALSE(card.relayClosed());
  card.out(0xC4, 0x55);
  card.out(0xCC, 0x91);
  CHECK(card.levels(0, 1) == 0);
  card.out(0xC8, 0xAE);
  CHECK(card.in(0xC8) == 0xA1);
  card.out(0xCC, 0x09);
  CHECK(card.in(0xC8) == 0xB1);
  card.out(0x03, 0x00);
  CHECK(card.relayClosed());
}

} // namespace
} // namespace stc::rt
