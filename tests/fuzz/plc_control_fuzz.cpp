// The input is lines of the control protocol, for a PLC that is scanning. Each must get a whole reply.
// Run it with -close_fd_mask=2, since the PLC logs each change.
#include "hal/card_model.hpp"
#include "runtime/os/signals.hpp"
#include "runtime/servers/control/requests.hpp"

#include <cstdlib>
#include <future>

using namespace stc::rt;

namespace {

Controller& runningPlc() {
  static std::promise<Controller*> started;
  std::thread([] {
    stc::hal::ModelBus bus(stc::hal::pci8255Card, nullptr);
    Io io({}, bus);
    program.initialise();
    Controller controller(io, {.holdOnFault = true});
    // These signals are the fuzzer's.
    onSignal(SIGALRM, SIG_IGN);
    onSignal(SIGINT, SIG_DFL);
    onSignal(SIGTERM, SIG_DFL);
    started.set_value(&controller);
    controller.run();
  }).detach();
  return *started.get_future().get();
}

/// A real change would run the file that the input names.
void refuseChange(const std::shared_ptr<ChangeOrder>& order) {
  order->refusal = "refused";
  order->isDone = true;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  static auto* const requests = new Requests(runningPlc(), refuseChange);
  for (const std::string& line : stc::protocol::decode({reinterpret_cast<const char*>(data), size}, '\n')) {
    Client client;
    while (!requests->answer(client, line)) {
    }
    requests->release(client);
    const std::string_view reply = client.output;
    const bool isRefusal = reply.starts_with("error\t") && reply.find('\n') == reply.size() - 1;
    if (!isRefusal && reply != "ok\n" && !reply.ends_with("\nok\n")) {
      std::abort();
    }
  }
  Client client;
  requests->answer(client, "reset cold");
  return 0;
}
