#include "sample_program.hpp"

#include "stc/settings.hpp"

#include <cstddef>

namespace sample {

State state;

namespace {

using namespace stc::rt;

enum TypeNumber : uint32_t {
  Bool,
  Int,
  Dint,
  Ulint,
  Percent,
  Mode,
  Row,
  Grid,
  Real,
  Lreal,
  Time,
  Date,
  Tod,
  Dt,
  Text,
  Wide,
  Pointer,
  Word,
  MainType,
  OtherType
};

constexpr std::array<Type, 20> types{{
    {"BOOL", Kind::Bool, 1},
    {.name = "INT", .kind = Kind::Signed, .size = 2, .low = INT16_MIN, .high = INT16_MAX},
    {.name = "DINT", .kind = Kind::Signed, .size = 4, .low = INT32_MIN, .high = INT32_MAX},
    {.name = "ULINT", .kind = Kind::Unsigned, .size = 8, .high = -1},
    {.name = "Percent", .kind = Kind::Signed, .size = 2, .high = 100},
    {.name = "Mode", .kind = Kind::Enum, .size = 2, .element = Int, .count = 2},
    {.name = "ARRAY", .kind = Kind::Array, .size = 6, .element = Int, .low = -1, .high = 1},
    {.name = "ARRAY", .kind = Kind::Array, .size = 12, .element = Row, .low = 1, .high = 2},
    {"REAL", Kind::Real, 4},
    {"LREAL", Kind::Real, 8},
    {"TIME", Kind::Duration, 8},
    {"DATE", Kind::Date, 8},
    {"TOD", Kind::TimeOfDay, 8},
    {"DT", Kind::DateAndTime, 8},
    {"STRING", Kind::String, 12},
    {"WSTRING", Kind::WideString, 12},
    {"POINTER", Kind::Pointer, 4},
    {.name = "WORD", .kind = Kind::Unsigned, .size = 2, .high = UINT16_MAX},
    {.name = "main", .kind = Kind::Struct, .size = sizeof(Main), .first = 0, .count = 4},
    {.name = "other", .kind = Kind::Struct, .size = sizeof(Main), .first = 4, .count = 1},
}};

constexpr std::array<Enumerator, 2> enumerators{{{"Idle", 0}, {"Filling", -5}}};

constexpr std::array<Member, 5> members{{
    {"count", Int, offsetof(Main, count), flag::retain},
    {"running", Bool, offsetof(Main, running), flag::outputPin},
    {"GS1.X", Bool, offsetof(Main, stepActive)},
    {"twin", Dint, offsetof(Main, twin)},
    {"twin", Dint, offsetof(Main, twin)},
}};

constexpr std::array<Member, 21> roots{{
    {"start", Bool, offsetof(State, inputs), 0, 3},
    {"motor", Bool, offsetof(State, outputs), flag::retain, 1},
    {"lamp", Bool, offsetof(State, outputs), 0, 2},
    {"status", Word, offsetof(State, outputs)},
    {"level", Int, offsetof(State, level)},
    {"percent", Percent, offsetof(State, percent), flag::retain},
    {"mode", Mode, offsetof(State, mode), flag::retain},
    {"grid", Grid, offsetof(State, grid), flag::retain},
    {"gain", Real, offsetof(State, gain)},
    {"pointer", Pointer, offsetof(State, pointer), flag::retain},
    {"precise", Lreal, offsetof(State, precise)},
    {"huge", Ulint, offsetof(State, huge)},
    {"delay", Time, offsetof(State, delay)},
    {"day", Date, offsetof(State, day)},
    {"shift", Tod, offsetof(State, shift)},
    {"stamp", Dt, offsetof(State, stamp)},
    {"note", Text, offsetof(State, note), flag::retain},
    {"wide", Wide, offsetof(State, wide), flag::retain},
    {"limit", Int, offsetof(State, limit), flag::constant},
    {"main", MainType, offsetof(State, main), flag::instance},
    {"other", OtherType, offsetof(State, other), flag::instance},
}};

constexpr std::array<Point, 1> inputs{{{"start", Bool, offsetof(State, inputs), 3}}};
constexpr std::array<Point, 1> outputs{{{"motor", Bool, offsetof(State, outputs), 1}}};
constexpr std::array<stc::hal::Line, 2> lines{
    {{"start", offsetof(State, inputs), 3, false, 0, 0, 2, 0, false},
     {"motor", offsetof(State, outputs), 1, true, 0, 0, 0, 0, false}}};

void scan() {
  ++state.main.count;
  state.outputs[0] = (state.inputs[0] & 8) != 0 ? 2 : 0;
}

constexpr std::array<Task, 1> tasks{{{"cyclic", 10'000'000, 0, 0, scan, nullptr}}};

/// The Cyrillic letters of Windows-1251.
constexpr std::array<char16_t, 128> codePage = [] {
  std::array<char16_t, 128> page{};
  for (unsigned index = 0; index < page.size(); ++index) {
    page[index] = index < 64 ? 128 + index : u'А' + index - 64;
  }
  return page;
}();

template <class Item, std::size_t Count>
constexpr Table<Item> tableOf(const std::array<Item, Count>& items) {
  return {items.data(), Count};
}

} // namespace
} // namespace sample

namespace stc::rt {

const Program program{.state = reinterpret_cast<unsigned char*>(&sample::state),
                      .stateSize = sizeof(sample::State),
                      .initialise = [] { sample::state = {.limit = 7}; },
                      .inputImage = {offsetof(sample::State, inputs), 2},
                      .outputImage = {offsetof(sample::State, outputs), 2},
                      .shared = {0, offsetof(sample::State, main)},
                      .types = sample::tableOf(sample::types),
                      .members = sample::tableOf(sample::members),
                      .enumerators = sample::tableOf(sample::enumerators),
                      .roots = sample::tableOf(sample::roots),
                      .inputs = sample::tableOf(sample::inputs),
                      .outputs = sample::tableOf(sample::outputs),
                      .codePage = {sample::codePage.data()},
                      .tasks = sample::tableOf(sample::tasks),
                      .tick = sample::tasks[0].interval};

const Settings settings{.project = "sample",
                        .namesCodePage = true,
                        .writeReal = writeShortestReal,
                        .hardware = {.lines = sample::tableOf(sample::lines)},
                        .retain = {&retainFeature}};

} // namespace stc::rt
