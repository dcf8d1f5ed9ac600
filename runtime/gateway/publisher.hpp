// Decides what goes to the broker and when: births, the backlog at the broker's own pace, and heartbeats.
#pragma once

#include "runtime/gateway/backlog.hpp"
#include "runtime/gateway/format.hpp"

namespace stc::gateway {

class Publisher final : public PlcListener {
public:
  Publisher(const Settings& settings, Broker& broker, Format& format, const PlcImage& image);

  void onRecord(Record record) override;
  void onNewImage() override { birthIsDue_ = true; }
  void onLoss(uint64_t count) override;
  /// A client has asked for a birth.
  void onRebirthRequest() { birthIsWanted_ = true; }

  /// Before `flush`, and before the messages of a new connection are read.
  void noticeConnection();
  void flush();

  /// The values and events that the broker is not yet known to have.
  [[nodiscard]] std::size_t backlogSize() const;
  [[nodiscard]] uint64_t lost() const { return lost_; }

private:
  [[nodiscard]] std::size_t inFlight() const { return scans_.sentSize() + alarms_.sentSize(); }
  [[nodiscard]] bool hasRoom() const;
  void sendBirth(int64_t now);
  void sendRecords();
  void sendHeartbeat();
  void settleReceipts(int64_t now);

  const Settings* settings_;
  Broker* broker_;
  Format* format_;
  const PlcImage* image_;
  /// Each has its own, so that no flood of values pushes an alarm out.
  Backlog scans_;
  Backlog alarms_;
  uint64_t lost_ = 0;
  StandingWarning loss_;

  /// The broker's session that the format has begun; 0 while there is none.
  unsigned session_ = 0;
  /// Nothing else is sent while a birth is due. One that is only wanted can wait a moment.
  bool birthIsDue_ = true;
  bool birthIsWanted_ = false;
  std::string sentState_;
  int64_t sentClock_ = 0;
  int64_t lastBirth_ = 0;
  int64_t lastReceipt_ = 0;
};

} // namespace stc::gateway
