// stc.toml as typed values with their places. Keys ignore letter case.
#pragma once

#include "text/diagnostics.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace stc::project {

struct SettingsNode;

/// A view of one table. Each reader returns nothing for a key that is absent, and for a wrong value,
/// which it reports. The keys that readers ask for are the known ones: any other is an error.
class SettingsTable {
public:
  /// A table with nothing in it when `file` is null or is not TOML, which is reported.
  static SettingsTable parse(const SourceFile* file, Diagnostics& diagnostics);

  [[nodiscard]] std::optional<bool> boolean(std::string_view key) const;
  [[nodiscard]] std::optional<std::int64_t> integer(std::string_view key, std::int64_t low,
                                                    std::int64_t high) const;
  [[nodiscard]] std::optional<double> number(std::string_view key) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  /// One of `choices`, spelt as it is there.
  [[nodiscard]] std::optional<std::string> choice(std::string_view key,
                                                  const std::vector<std::string>& choices) const;
  /// Nanoseconds, from "10ms" or "T#1s500ms".
  [[nodiscard]] std::optional<std::int64_t> duration(std::string_view key) const;
  /// An array, or one value alone.
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  [[nodiscard]] std::vector<double> numbers(std::string_view key) const;
  /// As `texts`, and whole numbers too, in decimal.
  [[nodiscard]] std::vector<std::string> words(std::string_view key) const;
  [[nodiscard]] std::optional<SettingsTable> table(std::string_view key) const;
  [[nodiscard]] std::vector<SettingsTable> tables(std::string_view key) const;

  enum class Type { Absent, Boolean, Integer, Number, Text, Array, Table, Other };
  [[nodiscard]] Type typeOf(std::string_view key) const;
  /// As written, in the file's order; for tables whose keys are the user's names.
  [[nodiscard]] std::vector<std::string> keys() const;
  /// The place of a key, or else of this table.
  [[nodiscard]] Location where(std::string_view key = {}) const;

  /// For a key whose value the reader has refused itself, so that it is not reported as unknown too.
  void skip(std::string_view key) const;
  /// Reports the keys that nobody asked for, here and in the tables below.
  void rejectUnknownKeys() const;

private:
  SettingsTable(std::shared_ptr<SettingsNode> node, Diagnostics& diagnostics)
      : node_(std::move(node)), diagnostics_(&diagnostics) {}

  std::shared_ptr<SettingsNode> node_;
  Diagnostics* diagnostics_;
};

} // namespace stc::project
