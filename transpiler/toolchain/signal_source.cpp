#include "toolchain/signal_source.hpp"

#include "codegen/spelling.hpp"

namespace stc::toolchain {

// Reals are written in hexadecimal, which keeps every bit.

std::string analogInitialiser(const wiring::WiredAnalog& analog) {
  const rt::Analog& scale = analog.scale;
  return fmt::format("{{.name = {}, .offset = {}, .isLong = {}, .output = {}, .bits = {}, .isSigned = {}, "
                     ".rawLow = {}, .rawHigh = {}, .atRawLow = {:a}, .atRawHigh = {:a}, .validLow = {}, "
                     ".validHigh = {}, .holds = {}, .substitute = {:a}, .hasFlag = {}, .flagOffset = {}, "
                     ".flagBit = {}}}",
                     codegen::stringLiteral(analog.point.name), scale.offset, scale.isLong, scale.output,
                     scale.bits, scale.isSigned, scale.rawLow, scale.rawHigh, scale.atRawLow, scale.atRawHigh,
                     scale.validLow, scale.validHigh, scale.holds, scale.substitute, scale.hasFlag,
                     scale.flagOffset, scale.flagBit);
}

std::string servedInitialiser(const wiring::ServedValue& value) {
  constexpr std::array encodings{"Bytes", "Signed", "Unsigned"};
  return fmt::format("{{.name = {}, .table = hal::ModbusTable{{{}}}, .address = {}, .count = {}, "
                     ".encoding = ServedValue::Encoding::{}, .scale = {:a}, .writable = {}}}",
                     codegen::stringLiteral(value.name), static_cast<int>(value.place.table),
                     value.place.address, value.count, encodings.at(static_cast<std::size_t>(value.encoding)),
                     value.scale, value.writable);
}

} // namespace stc::toolchain
