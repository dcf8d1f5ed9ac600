// What a change does, or would do, for the operator.
#pragma once

#include "stc/protocol.hpp"

namespace stc::rt {

struct ChangeReport {
  /// Each has a word such as `kept`, a name, and a remark that may be empty.
  std::vector<protocol::Fields> rows;
  /// Sentences, each with a reason why the change cannot be made.
  std::vector<std::string> refusals;

  void add(const char* word, const std::string& name, const std::string& remark = "") {
    rows.push_back({word, name, remark});
  }

  void refuse(std::string reason) {
    constexpr std::size_t mostRefusals = 10;
    if (refusals.size() < mostRefusals && (refusals.empty() || refusals.back() != reason)) {
      refusals.push_back(std::move(reason));
    }
  }
};

} // namespace stc::rt
