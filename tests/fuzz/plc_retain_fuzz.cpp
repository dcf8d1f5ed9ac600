// The input is a retain file without its mark and checksum, which are added so that it gets read.
#include "runtime/shared/checksum.hpp"
#include "runtime/state/carry_over.hpp"
#include "runtime/state/retain/format.hpp"
#include "runtime/state/retain/retained.hpp"

#include <cstdlib>

using namespace stc::rt;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  static const Selection retained(findRetained().variables);
  std::string bytes = "STCRETN\n" + std::string(reinterpret_cast<const char*>(data), size);
  const uint32_t sum = crc32(bytes);
  bytes.append(reinterpret_cast<const char*>(&sum), sizeof sum);
  program.initialise();
  carryOver(decodeStore(bytes).variables, retained.variables());

  // Whatever was restored must survive another save.
  Bytes copy(retained.size());
  retained.capture(copy.data());
  const std::string saved = encodeStore(retained, copy.data(), 0);
  const Store again = decodeStore(saved);
  if (again.condition != Store::Condition::Whole ||
      !carryOver(again.variables, retained.variables()).losses.empty()) {
    std::abort();
  }
  return 0;
}
