#include "runtime/state/retain/format.hpp"
#include "runtime/shared/checksum.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

constexpr std::string_view storeMagic = "STCRETN\n";

template <class Number>
void put(std::string& bytes, Number number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void putText(std::string& bytes, std::string_view text) {
  put<uint32_t>(bytes, text.size());
  bytes += text;
}

class StoreReader {
public:
  explicit StoreReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(uint64_t size) {
    ranOut_ = ranOut_ || size > rest_.size();
    const std::string_view part = rest_.substr(0, ranOut_ ? 0 : size);
    rest_.remove_prefix(part.size());
    return part;
  }

  template <class Number>
  Number number() {
    Number value = 0;
    take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }

  std::string_view text() { return take(number<uint32_t>()); }

  SavedVariable variable() {
    SavedVariable stored{std::string(text()), std::string(text()), number<int64_t>(), number<uint32_t>(),
                         number<uint32_t>()};
    for (auto left = number<uint32_t>(); left > 0 && !ranOut_; --left) {
      const std::string_view name = text();
      stored.enumerators.emplace_back(name, number<int64_t>());
    }
    stored.values = take(uint64_t{stored.count} * stored.valueSize);
    ranOut_ = ranOut_ || stored.valueSize == 0;
    return stored;
  }

  [[nodiscard]] bool atEnd() const { return ranOut_ || rest_.empty(); }
  [[nodiscard]] bool ranOut() const { return ranOut_; }

private:
  std::string_view rest_;
  bool ranOut_ = false;
};

} // namespace

std::string encodeStore(const Selection& retained, const unsigned char* copy, int64_t clock) {
  std::string bytes(storeMagic);
  put(bytes, retainFormat);
  put(bytes, clock);
  for (std::size_t index = 0; index < retained.variables().size(); ++index) {
    const SavedVariable saved = saveVariable(retained.variables()[index], retained.bytesOf(index, copy));
    putText(bytes, saved.name);
    putText(bytes, saved.type);
    put(bytes, saved.low);
    put(bytes, saved.count);
    put(bytes, saved.valueSize);
    put<uint32_t>(bytes, saved.enumerators.size());
    for (const auto& [name, value] : saved.enumerators) {
      putText(bytes, name);
      put(bytes, value);
    }
    bytes += saved.values;
  }
  put(bytes, crc32(bytes));
  return bytes;
}

Store decodeStore(std::string_view bytes) {
  // Every format has this mark, its number after that, and this checksum at the end.
  const std::string_view body = bytes.substr(0, std::max(bytes.size(), sizeof(uint32_t)) - sizeof(uint32_t));
  if (!body.starts_with(storeMagic) ||
      StoreReader(bytes.substr(body.size())).number<uint32_t>() != crc32(body)) {
    return {};
  }
  StoreReader reader(body.substr(storeMagic.size()));
  if (reader.number<uint32_t>() > retainFormat) {
    return {.condition = Store::Condition::Newer};
  }
  Store store{.condition = Store::Condition::Whole, .clock = reader.number<int64_t>()};
  while (!reader.atEnd()) {
    store.variables.push_back(reader.variable());
  }
  return reader.ranOut() || store.clock < 0 || store.clock > INT64_MAX / 2 ? Store() : store;
}

} // namespace stc::rt
