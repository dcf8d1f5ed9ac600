// Keeps RETAIN variables across a reset and across runs. Only this header is linked into every PLC.
#pragma once

#include "runtime/os/error.hpp"
#include "runtime/os/guard.hpp"
#include "stc/settings.hpp"

#include <memory>
#include <span>
#include <string>

namespace stc::rt {

/// Its functions belong on the main thread, unless they say otherwise.
class Retainer {
public:
  Retainer() = default;
  Retainer(const Retainer&) = delete;
  Retainer& operator=(const Retainer&) = delete;
  virtual ~Retainer() = default;

  /// Brings the stored values into a fresh state, unless `cold`. May move `rt::now` on.
  virtual void load(bool cold) = 0;
  /// Copies the values out of the state, between scans. It neither waits nor allocates.
  /// What lies in `unfinished`, the programs of interrupted tasks, keeps the value that was captured before.
  virtual void capture(std::span<const Region> unfinished = {}) = 0;
  /// Gives the variables the values that were captured last.
  virtual void rollBack() = 0;
  /// Retained timers count on the program's clock, so that must not start again.
  [[nodiscard]] virtual bool needsClock() const = 0;
  /// From now on a thread saves what is captured.
  virtual void startSaving() = 0;
  /// Saves what was captured last. False when that fails, which is reported.
  virtual bool finish() = 0;
  /// While this is set nothing is saved, not even by `finish`, so that a release which fails to start
  /// leaves the store as the one before wrote it. For any thread.
  virtual void holdSaves(bool hold) = 0;
  /// Why the values cannot be saved; empty when they can. For any thread.
  [[nodiscard]] virtual std::string problem() const = 0;
  /// Whether there is such a problem. It does not allocate.
  [[nodiscard]] virtual bool isFailing() const = 0;
};

/// Takes retained variables back to the last whole scan, runs the program's fault handler, and keeps
/// what that writes to them. A fault of the handler's own is printed and returned.
inline std::optional<FaultReport> runFaultHandler(Retainer* retainer, const std::function<void()>& handler) {
  if (retainer != nullptr) {
    retainer->rollBack();
  }
  const std::optional<FaultReport> fault = guarded(handler);
  if (fault) {
    print(*fault);
  }
  if (retainer != nullptr) {
    fault ? retainer->rollBack() : retainer->capture();
  }
  return fault;
}

struct RetainFeature {
  /// With an empty path, values survive only a reset. Null when the program retains nothing.
  /// Throws an Error when the store cannot be used.
  std::unique_ptr<Retainer> (*open)(const std::string& path);
};

} // namespace stc::rt
