// Lays out what plc_inputs() and plc_outputs() give: the %I or %Q image, then the points that lie outside it.
#pragma once

#include "codegen/generate.hpp"
#include "project/compilation.hpp"
#include "wiring/wiring.hpp"

namespace stc::toolchain {

class ProcessImages {
public:
  ProcessImages(const project::Compilation& checked, const wiring::Wiring& wiring);

  /// Defines `stc::firmware::setup`.
  [[nodiscard]] codegen::File source() const;
  /// plc_io.h, which names each point's place for C.
  [[nodiscard]] codegen::File header() const;
  /// A bit of an input or output, as the initialiser of a `firmware::ImageBit`.
  [[nodiscard]] std::string placeOf(wiring::StateBit bit, bool output) const;

private:
  struct Transfer {
    std::uint64_t inState;
    std::uint64_t inImage;
    std::uint64_t size;
    unsigned mask;
  };

  struct Image {
    std::vector<Transfer> transfers;
    std::uint64_t size = 0;

    [[nodiscard]] std::optional<std::uint64_t> offsetOf(wiring::StateBit bit) const;
    [[nodiscard]] std::string definition(std::string_view name) const;
  };

  [[nodiscard]] Image layOut(bool output) const;
  /// Appends the function that converts the analog inputs or outputs, and returns its name, or `nullptr`.
  std::string addConversion(std::string& text, bool output) const;

  const project::Compilation& checked_;
  const wiring::Wiring& wiring_;
  Image inputs_;
  Image outputs_;
};

/// `const TYPE NAME[]` with these initialisers, and the `rt::Table` of it that is named `NAME` + `Table`.
std::string tableDefinition(std::string_view type, std::string_view name,
                            const std::vector<std::string>& rows);

} // namespace stc::toolchain
