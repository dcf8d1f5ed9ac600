// Arithmetic that is defined for every operand. Generated code is compiled with -fwrapv, so the plain
// operators wrap.
#pragma once

#include "stc/services.hpp"

namespace stc::rt {

template <class Number>
inline constexpr bool isSigned = Number(-1) < Number(0);

template <class Integer>
inline constexpr int64_t widthOf = sizeof(Integer) * 8;

/// The bits of an integer, without those that its sign would add.
template <class Integer>
constexpr uint64_t bitsOf(Integer value) {
  return static_cast<uint64_t>(value) & (~uint64_t{0} >> (64 - widthOf<Integer>));
}

template <class Integer>
inline constexpr Integer largest = static_cast<Integer>(bitsOf(Integer(-1)) >> (isSigned<Integer> ? 1 : 0));

template <class Integer>
inline constexpr Integer smallest = static_cast<Integer>(~largest<Integer>);

/// -1, 0 or 1, for integers of any two types.
template <class Left, class Right>
int32_t order(Left left, Right right) {
  const bool leftNegative = isSigned<Left> && static_cast<int64_t>(left) < 0;
  const bool rightNegative = isSigned<Right> && static_cast<int64_t>(right) < 0;
  if (leftNegative != rightNegative) {
    return leftNegative ? -1 : 1;
  }
  const auto leftBits = static_cast<uint64_t>(left);
  const auto rightBits = static_cast<uint64_t>(right);
  return (leftBits > rightBits ? 1 : 0) - (leftBits < rightBits ? 1 : 0);
}

template <class Integer>
Integer divide(Integer dividend, Integer divisor, Site site) {
  if (divisor == 0) {
    fault(Fault::DivisionByZero, site);
  }
  return isSigned<Integer> && divisor == Integer(-1) ? Integer(0) - dividend : dividend / divisor;
}

template <class Integer>
Integer modulo(Integer dividend, Integer divisor, Site site) {
  if (divisor == 0) {
    fault(Fault::DivisionByZero, site);
  }
  return isSigned<Integer> && divisor == Integer(-1) ? 0 : dividend % divisor;
}

/// ISaGRAF goes on with the type's largest value, negated for a negative dividend.
template <class Number>
Number divideOrLog(Number dividend, Number divisor, Site site) {
  constexpr bool isReal = Number(1) / Number(2) > 0;
  if (divisor == 0) {
    noteDivisionByZero(site);
    if constexpr (isReal) {
      const auto most = static_cast<Number>(sizeof(Number) == 4 ? __FLT_MAX__ : __DBL_MAX__);
      return dividend < 0 ? -most : most;
    } else {
      return order(dividend, 0) < 0 ? Number(0) - largest<Number> : largest<Number>;
    }
  }
  return divide(dividend, divisor, site);
}

template <class Integer>
Integer moduloOrLog(Integer dividend, Integer divisor, Site site) {
  if (divisor == 0) {
    noteDivisionByZero(site);
    return 0;
  }
  return modulo(dividend, divisor, site);
}

template <class Integer>
Integer within(Integer value, Integer low, Integer high, Site site) {
  if (value < low || value > high) {
    fault(Fault::ValueOutOfRange, site, static_cast<int64_t>(value), static_cast<int64_t>(low),
          static_cast<int64_t>(high));
  }
  return value;
}

template <class Value>
Value smaller(Value left, Value right) {
  return right < left ? right : left;
}

template <class Value>
Value larger(Value left, Value right) {
  return left < right ? right : left;
}

/// `condition ? whenTrue : whenFalse`, of which the C++ compiler cannot make a branch.
template <class Integer>
[[gnu::always_inline]] inline Integer pick(bool condition, Integer whenTrue, Integer whenFalse) {
  const auto wanted = static_cast<uint64_t>(whenTrue);
  auto picked = static_cast<uint64_t>(whenFalse);
#ifdef __x86_64__
  asm("testb %1, %1; cmovne %2, %0" : "+r"(picked) : "r"(condition), "r"(wanted) : "cc");
#else
  picked ^= (picked ^ wanted) & (0 - uint64_t{condition});
#endif
  return static_cast<Integer>(picked);
}

template <class Number>
Number absolute(Number value) {
  if constexpr (Number(1) / Number(2) > 0) {
    return static_cast<Number>(__builtin_fabs(value));
  } else {
    return value < 0 ? -value : value;
  }
}

/// Toward zero, saturating; NaN gives 0.
template <class Integer>
Integer truncate(double value) {
  if (value > static_cast<double>(smallest<Integer>) && value < static_cast<double>(largest<Integer>)) {
    return static_cast<Integer>(value);
  }
  if (__builtin_isnan(value) != 0) {
    return 0;
  }
  return value > 0 ? largest<Integer> : smallest<Integer>;
}

template <class Integer>
Integer roundEven(double value) {
  return truncate<Integer>(__builtin_rint(value));
}

template <class Integer>
Integer roundAway(double value) {
  return truncate<Integer>(__builtin_round(value));
}

/// The decimal that a REAL stands for, if it is a short one: T#10s * 0.7 must not fall short of 7 s.
inline double asWritten(float value) {
  constexpr double millionths = 1e6;
  const double decimal = __builtin_rint(value * millionths) / millionths;
  return static_cast<float>(decimal) == value ? decimal : value;
}

// clang-format off
inline double squareRoot(double value) { return __builtin_sqrt(value); }
inline double naturalLog(double value) { return __builtin_log(value); }
inline double decimalLog(double value) { return __builtin_log10(value); }
inline double exponential(double value) { return __builtin_exp(value); }
inline double sine(double value) { return __builtin_sin(value); }
inline double cosine(double value) { return __builtin_cos(value); }
inline double tangent(double value) { return __builtin_tan(value); }
inline double arcSine(double value) { return __builtin_asin(value); }
inline double arcCosine(double value) { return __builtin_acos(value); }
inline double arcTangent(double value) { return __builtin_atan(value); }
inline double arcTangent(double y, double x) { return __builtin_atan2(y, x); }
inline double power(double base, double exponent) { return __builtin_pow(base, exponent); }
inline double realModulo(double dividend, double divisor) { return __builtin_fmod(dividend, divisor); }
inline float realModulo(float dividend, float divisor) { return __builtin_fmodf(dividend, divisor); }
inline bool isFinite(double value) { return __builtin_isfinite(value) != 0; }
// clang-format on

template <class Integer>
Integer shiftLeft(Integer value, int64_t count) {
  return count < 0 || count >= widthOf<Integer> ? 0 : static_cast<Integer>(bitsOf(value) << count);
}

/// A signed integer keeps its sign, as with the vendors that allow one here.
template <class Integer>
Integer shiftRight(Integer value, int64_t count) {
  return count < 0 || count >= widthOf<Integer> ? 0 : static_cast<Integer>(value >> count);
}

template <class Integer>
Integer rotateLeft(Integer value, int64_t count) {
  constexpr int64_t last = widthOf<Integer> - 1;
  return static_cast<Integer>(bitsOf(value) << (count & last) | bitsOf(value) >> (-count & last));
}

template <class Integer>
Integer rotateRight(Integer value, int64_t count) {
  return rotateLeft(value, -count);
}

template <class Value>
Value swapBytes(Value value) {
  uint64_t bits = 0;
  __builtin_memcpy(&bits, &value, sizeof value);
  bits = __builtin_bswap64(bits) >> (64 - widthOf<Value>);
  __builtin_memcpy(&value, &bits, sizeof value);
  return value;
}

template <class Part>
inline constexpr uint64_t maskOf = Part(2) == Part(1) ? 1 : bitsOf(Part(-1));

/// A bit, byte or word of an integer.
template <class Part, class Integer>
Part part(Integer whole, unsigned lowestBit) {
  return static_cast<Part>(bitsOf(whole) >> lowestBit & maskOf<Part>);
}

template <class Part, class Integer>
void setPart(Integer& whole, unsigned lowestBit, Part value) {
  whole = static_cast<Integer>((bitsOf(whole) & ~(maskOf<Part> << lowestBit)) | uint64_t{value} << lowestBit);
}

inline uint64_t toBcd(uint64_t number) {
  uint64_t digits = 0;
  for (unsigned shift = 0; number != 0 && shift < 64; shift += 4, number /= 10) {
    digits |= number % 10 << shift;
  }
  return digits;
}

inline uint64_t fromBcd(uint64_t digits) {
  uint64_t number = 0;
  for (uint64_t weight = 1; digits != 0; weight *= 10, digits >>= 4U) {
    number += (digits & 0xFU) * weight;
  }
  return number;
}

template <class Integer>
bool isBcd(Integer digits) {
  return toBcd(fromBcd(bitsOf(digits))) == bitsOf(digits);
}

/// Whether a FOR loop runs with this value of its counter.
template <class Counter, class Limit, class Step>
bool beforeLimit(Counter counter, Limit limit, Step step) {
  return step > 0 ? order(counter, limit) <= 0 : order(counter, limit) >= 0;
}

template <class Step>
Step nonZeroStep(Step step, Site site) {
  if (step == 0) {
    fault(Fault::ZeroStep, site);
  }
  return step;
}

/// Adds the step, and says whether the sum was too large or too small for the counter.
template <class Counter, class Step>
bool stepWraps(Counter& counter, Step step) {
  return __builtin_add_overflow(counter, step, &counter);
}

} // namespace stc::rt
