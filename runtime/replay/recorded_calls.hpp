// Gives a scan the recorded results of its outside calls. None of them is made.
#pragma once

#include "runtime/record/format.hpp"
#include "stc/outside_calls.hpp"

#include <map>
#include <string>

namespace stc::rt {

/// The Nth call of a function gets the Nth result that it gave. An edited program may call it more often,
/// and then gets the latest again. What cannot be answered raises a fault.
class RecordedCalls final : public OutsideCalls {
public:
  /// `results` must last until the scan has ended.
  void beginScan(std::string_view results);
  /// The scan has made exactly the recorded calls.
  [[nodiscard]] bool wereExact() const;
  /// The places that externals have reached are this program's only if it has the recorded layout.
  void setRecordedLayout(std::string_view hash) { trustsPlaces_ = hash == ownRecordingHeader().layoutHash; }

  bool begin(uint32_t callee) override;
  void noteReached(void* /*place*/, std::size_t /*size*/) override {}
  void exchange(void* result, std::size_t size) override;
  void end() override;

private:
  struct Call {
    uint32_t callee;
    std::string_view results;
    std::string_view reached;
    bool isUsed = false;
  };

  std::vector<Call> calls_;
  std::size_t firstUnused_ = 0;
  bool hasReused_ = false;
  bool trustsPlaces_ = true;
  std::map<uint32_t, std::string> latestResults_;
  /// What is left of the call that is under way.
  Call current_{};
};

/// Runs `initialise` without its outside calls, which leave zeros. Throws an Error when it faults.
void initialiseAlone();

} // namespace stc::rt
