// Follows the other PLCs on the broker, and feeds their values to the inputs of this one.
#pragma once

#include "runtime/gateway/format.hpp"
#include "runtime/gateway/plc.hpp"

namespace stc::gateway {

class Follower {
public:
  Follower(const Settings& settings, Broker& broker, Format& format, Plc& plc)
      : settings_(&settings), broker_(&broker), format_(&format), plc_(&plc) {}

  /// `sentAfter` is that of the broker's message.
  void take(const PeerMessage& message, int64_t sentAfter);
  /// Subscribes, asks for births, and feeds what is new.
  void serve();

private:
  struct Peer {
    /// As the PLC asks for them.
    std::vector<std::string> variables;
    int64_t maxAge = 0;

    /// Every value that it publishes, by its name in capitals. Complete while `nextNumber` is set.
    std::map<std::string, std::string> values;
    std::optional<uint64_t> nextNumber;
    std::string state;
    /// Our clock minus the sender's, in the message that came fastest. A slower one has waited on its way.
    std::optional<int64_t> clockOffset;
    /// The same difference in the first of the latest births that agree on it, and when that one came.
    int64_t birthOffset = 0;
    int64_t birthHeard = 0;
    int64_t lastHeard = 0;
    /// On our clock: when the values were those of the other PLC.
    int64_t currentAt = 0;

    int64_t nextRequest = 0;
    bool isSubscribed = false;
    bool hasNews = false;
    bool isFeeding = false;
  };

  void learnPeers();
  static void compareClocks(Peer& peer, const PeerMessage& message, int64_t now);
  static void takeValues(Peer& peer, const PeerMessage& message);
  void feed(const std::string& name, Peer& peer);

  const Settings* settings_;
  Broker* broker_;
  Format* format_;
  Plc* plc_;
  std::map<std::string, Peer> peers_;
  unsigned plcSession_ = 0;
  unsigned brokerSession_ = 0;
  StandingWarning problem_;
};

} // namespace stc::gateway
