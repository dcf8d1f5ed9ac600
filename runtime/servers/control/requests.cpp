#include "runtime/servers/control/requests.hpp"

#include "runtime/servers/control/listing.hpp"
#include "runtime/shared/text.hpp"

#include <array>

namespace stc::rt {

bool Requests::answer(Client& client, std::string_view line) {
  const protocol::Fields fields = fieldsOfRequest(line);
  const std::size_t before = client.output.size();
  try {
    if (fields.empty()) {
      throw Error("the request is empty; try `status`");
    }
    dispatch(client, fields.front(), Arguments(fields).subspan(1));
    client.output += "ok\n";
  } catch (const ScanUnderWay&) {
    return false;
  } catch (const Postponed&) {
    os::sleepFor(250 * os::microsecond);
    return false;
  } catch (const Replaced&) {
    client.output.resize(before);
    return false;
  } catch (const ChangeRefused& refusal) {
    client.output += protocol::encode({"error", refusal.what()});
  } catch (const std::exception& problem) {
    // Running out of memory for one request must not stop the machine either.
    client.output.resize(before);
    client.output += protocol::encode({"error", problem.what()});
  }
  client.waitingChange.reset();
  return true;
}

void Requests::dispatch(Client& client, const std::string& verb, Arguments arguments) {
  struct Verb {
    std::string_view name;
    std::string_view usage;
    std::size_t fewest;
    std::size_t most;
    void (Requests::*handler)(Client&, Arguments);
  };
  constexpr std::size_t many = 200'000;
  static constexpr auto verbs = std::to_array<Verb>({
      {"status", "", 0, 0, &Requests::status},
      {"list", " [NAME]", 0, 1, &Requests::list},
      {"get", " NAME...", 1, many, &Requests::get},
      {"set", " NAME VALUE...", 2, many, &Requests::set},
      {"hold", " NAME VALUE TIME", 3, 3, &Requests::hold},
      {"write", " NAME VALUE...", 2, many, &Requests::write},
      {"force", " NAME VALUE...", 2, many, &Requests::force},
      {"unforce", " NAME..., or unforce all", 1, many, &Requests::unforce},
      {"forces", "", 0, 0, &Requests::forces},
      {"wiring", "", 0, 0, &Requests::wiring},
      {"watch", " NAME...", 1, many, &Requests::watch},
      {"wires", " POU INSTANCE COUNT [NUMBER...]", 3, many, &Requests::wires},
      {"alarms", "", 0, 0, &Requests::alarms},
      {"history", " [AFTER]", 0, 1, &Requests::history},
      {"ack", " NAME..., or ack all", 1, many, &Requests::acknowledge},
      {"subscribe", " [NAME...]", 0, many, &Requests::subscribe},
      {"before", " TIME REQUEST...", 2, many, &Requests::before},
      {"peers", "", 0, 0, &Requests::peers},
      {"feed", " DEVICE TIME NAME VALUE...", 2, many, &Requests::feed},
      {"unfeed", " DEVICE REASON", 2, 2, &Requests::unfeed},
      {"run", "", 0, 0, &Requests::run},
      {"freeze", "", 0, 0, &Requests::freeze},
      {"resume", "", 0, 0, &Requests::resume},
      {"step", " [N]", 0, 1, &Requests::step},
      {"stop", "", 0, 0, &Requests::stop},
      {"reset", " [cold]", 0, 1, &Requests::reset},
      {"change", " EXECUTABLE [dry-run]", 1, 2, &Requests::change},
  });
  std::string known;
  for (const Verb& candidate : verbs) {
    if (!sameName(verb, candidate.name)) {
      known += concat(known.empty() ? "" : ", ", candidate.name);
      continue;
    }
    if (arguments.size() < candidate.fewest || arguments.size() > candidate.most) {
      throw Error(concat("usage: ", candidate.name, candidate.usage));
    }
    (this->*candidate.handler)(client, arguments);
    return;
  }
  throw Error(concat("usage: ", quoted(verb), " is no verb; use one of ", known));
}

void Requests::release(Client& client) {
  if (client.watch) {
    // This is refused only after the last scan, when the sampler is no longer used.
    controller_->execute([&] { controller_->detach(*client.watch); });
  }
  client.watch.reset();
  client.changes.reset();
}

std::string_view nameOf(Mode mode) {
  constexpr std::array<std::string_view, 4> names{"running", "frozen", "stopped", "fault"};
  return names[static_cast<std::size_t>(mode)];
}

protocol::Fields fieldsOf(const FaultReport& fault) {
  const Place* place = fault.site.place;
  return {place == nullptr ? "" : place->file, concat(place == nullptr ? 0 : fault.site.line()),
          std::string(fault.text.view())};
}

protocol::Fields contextOf(const FaultReport& fault) {
  return {std::string(instanceAt(fault.site).view()), fault.cycle < 0 ? "" : concat(fault.cycle)};
}

} // namespace stc::rt
