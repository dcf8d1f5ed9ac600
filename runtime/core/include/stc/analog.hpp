// Converts between the counts of an analog module and the engineering units that the program sees.
// A count passes through the variable's own first four bytes, so a driver moves it like any DINT.
#pragma once

#include <stdint.h>

namespace stc::rt {

/// What a driver stores in place of a count while its device is away.
inline constexpr int32_t noCount = INT32_MIN;

struct Analog {
  const char* name = "";
  /// Of its REAL, or with `isLong` its LREAL, in the image that the functions are given.
  uint32_t offset = 0;
  bool isLong = false;
  bool output = false;
  /// How many bits of a count the driver supplies, and whether the highest of them is a sign.
  uint8_t bits = 32;
  bool isSigned = true;

  /// The count `rawLow` stands for `atRawLow`, which may be either end of the engineering range.
  int32_t rawLow = 0;
  int32_t rawHigh = 1;
  double atRawLow = 0;
  double atRawHigh = 1;
  /// A count outside these is a broken wire.
  int32_t validLow = noCount + 1;
  int32_t validHigh = INT32_MAX;

  /// An input without a valid count keeps its last good value, or else takes `substitute`.
  bool holds = false;
  /// For an output: its safe value, which is sent in place of a NaN.
  double substitute = 0;
  /// The BOOL input that is TRUE while there is no valid count.
  bool hasFlag = false;
  uint32_t flagOffset = 0;
  uint8_t flagBit = 0;

  [[nodiscard]] double lowest() const { return atRawLow < atRawHigh ? atRawLow : atRawHigh; }
  [[nodiscard]] double highest() const { return atRawLow < atRawHigh ? atRawHigh : atRawLow; }
  [[nodiscard]] double limited(double value) const {
    return value < lowest() ? lowest() : value > highest() ? highest() : value;
  }

  [[nodiscard]] double valueFor(int32_t count) const {
    const double share = (static_cast<double>(count) - rawLow) / (static_cast<double>(rawHigh) - rawLow);
    return limited(atRawLow * (1 - share) + atRawHigh * share);
  }

  /// The nearest count of the raw range.
  [[nodiscard]] int32_t countFor(double value) const {
    const double number = limited(__builtin_isnan(value) != 0 ? substitute : value);
    const double steps =
        (number - atRawLow) / (atRawHigh - atRawLow) * (static_cast<double>(rawHigh) - rawLow);
    return static_cast<int32_t>(rawLow + static_cast<int64_t>(__builtin_round(steps)));
  }

  [[nodiscard]] double loadValue(const unsigned char* image) const {
    return isLong ? load<double>(image) : load<float>(image);
  }

  void storeValue(unsigned char* image, double value) const {
    isLong ? store(image, value) : store(image, static_cast<float>(value));
  }

  [[nodiscard]] int32_t loadCount(const unsigned char* image) const {
    const unsigned unused = 32U - bits;
    const uint32_t shifted = load<uint32_t>(image) << unused;
    return isSigned ? static_cast<int32_t>(shifted) >> unused : static_cast<int32_t>(shifted >> unused);
  }

  void storeCount(unsigned char* image, int32_t count) const { store(image, count); }

  /// Replaces the count in the image by its value, and sets the flag. `lastGood` is the caller's memory.
  void convertInput(unsigned char* image, double& lastGood) const {
    const int32_t count = loadCount(image);
    const bool isBroken = count < validLow || count > validHigh;
    lastGood = isBroken ? lastGood : valueFor(count);
    storeValue(image, isBroken && !holds ? substitute : lastGood);
    if (hasFlag) {
      const unsigned mask = 1U << flagBit;
      image[flagOffset] = static_cast<unsigned char>((image[flagOffset] & ~mask) | (isBroken ? mask : 0));
    }
  }

  /// Replaces the value in the image by its count.
  void convertOutput(unsigned char* image) const { storeCount(image, countFor(loadValue(image))); }

private:
  template <class Number>
  Number load(const unsigned char* image) const {
    Number number;
    __builtin_memcpy(&number, image + offset, sizeof number);
    return number;
  }

  template <class Number>
  void store(unsigned char* image, Number number) const {
    __builtin_memcpy(image + offset, &number, sizeof number);
  }
};

} // namespace stc::rt
