#include "runtime/state/retain/retainer.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/triple_buffer.hpp"
#include "runtime/os/worker.hpp"
#include "runtime/shared/clock.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/carry_over.hpp"
#include "runtime/state/retain/format.hpp"
#include "runtime/state/retain/retained.hpp"
#include "runtime/state/retain/store_file.hpp"
#include "stc/services.hpp"

#include <algorithm>
#include <atomic>

namespace stc::rt {
namespace {

class FileRetainer final : public Retainer {
public:
  FileRetainer(Retained retained, const std::string& path)
      : needsClock_(retained.needsClock), selection_(std::move(retained.variables)),
        captures_({Bytes(selection_.size())}) {
    if (!path.empty()) {
      file_.emplace(path);
      noteOutcome(file_->writeError());
    }
  }

  void load(bool cold) override {
    const std::optional<std::string> bytes = file_ ? file_->load() : std::nullopt;
    const Store store = bytes ? decodeStore(*bytes) : Store();
    if (bytes && !cold) {
      const CarryOverReport report = carryOver(store.variables, selection_.variables());
      reportLosses(report.losses, *bytes);
      std::ranges::for_each(report.notes, [](const std::string& note) { log(note); });
      now = needsClock_ ? store.clock : now;
    }
    capture({});
    const Bytes& values = captures_.published().values;
    if (bytes == encodeStore(selection_, values.data(), store.clock)) {
      saved_ = values;
    }
  }

  void capture(std::span<const Region> unfinished) override {
    unsigned char* values = captures_.draft().values.data();
    selection_.capture(values);
    for (const Region& region : unfinished) {
      selection_.copyRegion(region, captures_.published().values.data(), values);
    }
    captures_.draft().clock = needsClock_ ? now : 0;
    captures_.publish();
  }

  void rollBack() override { selection_.restore(captures_.published().values.data()); }

  [[nodiscard]] bool needsClock() const override { return needsClock_; }

  void startSaving() override {
    if (!file_) {
      return;
    }
    saver_.start([this] {
      // The first change after a quiet time is saved promptly; the interval only spaces saves out.
      const int64_t idleInterval = std::min(settings.retain.interval, 20 * os::millisecond);
      bool busy = false;
      int64_t lastCheck = os::monotonic();
      while (saver_.pause(busy ? settings.retain.interval : idleInterval)) {
        if (const int64_t present = os::monotonic(); present - lastCheck >= os::second) {
          lastCheck = present;
          noticeLoss();
        }
        busy = saveIfChanged();
      }
    });
  }

  bool finish() override {
    saver_.stop();
    noticeLoss();
    saveIfChanged();
    return failure_ == 0 || saved_ == captures_.newest().values;
  }

  void holdSaves(bool hold) override { isHeld_ = hold; }

  [[nodiscard]] bool isFailing() const override { return failure_ != 0; }

  [[nodiscard]] std::string problem() const override {
    const int cause = failure_;
    return cause == 0
               ? ""
               : concat("cannot save retained variables to ", file_->path(), ": ", describeErrno(cause));
  }

private:
  struct Capture {
    Bytes values;
    int64_t clock = 0;
  };

  void reportLosses(const std::vector<std::string>& losses, std::string_view bytes) const {
    constexpr std::size_t mostShown = 10;
    for (std::size_t index = 0; index < std::min(losses.size(), mostShown); ++index) {
      warn(losses[index]);
    }
    if (losses.size() > mostShown) {
      warn(concat(losses.size() - mostShown, " more stored variables were not restored"));
    }
    if (const std::string copy = losses.empty() || !file_ ? "" : file_->keep(bytes); !copy.empty()) {
      log("the retain file as it was is kept as " + copy);
    }
  }

  /// Values that do not change would otherwise never be written again.
  void noticeLoss() {
    if (file_ && saved_ == captures_.newest().values && file_->isLost()) {
      warn(concat("the retain file ", file_->path(),
                  " was deleted or damaged while the PLC ran; saving it again"));
      saved_.reset();
    }
  }

  /// Returns whether it went to the disk.
  bool saveIfChanged() {
    const Capture& newest = captures_.newest();
    if (!file_ || isHeld_ || saved_ == newest.values) {
      return false;
    }
    const int cause = file_->save(encodeStore(selection_, newest.values.data(), newest.clock));
    noteOutcome(cause);
    saved_ = cause == 0 ? std::optional(newest.values) : std::nullopt;
    return true;
  }

  void noteOutcome(int cause) {
    if (failure_.exchange(cause) == cause) {
      return;
    }
    if (cause != 0) {
      warn(problem() + "; the file keeps its older values");
    } else {
      log("retained variables are being saved again");
    }
  }

  bool needsClock_;
  Selection selection_;
  os::TripleBuffer<Capture> captures_;
  std::optional<StoreFile> file_;
  /// What the file holds, when that is known.
  std::optional<Bytes> saved_;
  /// The errno value of the last save.
  std::atomic<int> failure_ = 0;
  std::atomic<bool> isHeld_ = false;
  os::Worker saver_;
};

std::unique_ptr<Retainer> openRetainer(const std::string& path) {
  Retained retained = findRetained();
  return retained.variables.empty() ? nullptr : std::make_unique<FileRetainer>(std::move(retained), path);
}

} // namespace

const RetainFeature retainFeature{openRetainer};

} // namespace stc::rt
