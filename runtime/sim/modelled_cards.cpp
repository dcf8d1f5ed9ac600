#include "runtime/sim/modelled_cards.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

namespace stc::rt {
namespace {

/// A model needs no real address, so cards that have none get the usual ones.
IoChoice modelled(IoChoice choice) {
  choice.remote.clear();
  choice.modelled = true;
  if (choice.cards == nullptr) {
    choice.cards = &hal::pci8255Driver;
  }
  if (choice.cards != &hal::pci8255Driver && choice.cards != &hal::plain8255Driver) {
    throw Error(concat("--port-log has no model of the card `", choice.cards->name, '`'), Exit::Usage);
  }
  if (choice.bases.empty()) {
    unsigned cards = 1;
    for (const hal::Line& line : settings.hardware.lines) {
      cards = std::max(cards, line.card + 1U);
    }
    const unsigned first = choice.cards == &hal::pci8255Driver ? 0xE800 : 0x300;
    for (unsigned card = 0; card < cards; ++card) {
      choice.bases.push_back(concat(first + card * hal::pci8255::size));
    }
  }
  return choice;
}

hal::CardType cardTypeOf(const IoChoice& choice) {
  return choice.cards == &hal::pci8255Driver
             ? hal::pci8255Card
             : hal::plain8255Card(settings.hardware.chips, settings.hardware.stride);
}

Error logError(const std::string& path) {
  return Error("cannot write the port log: " + describeErrno(errno), Exit::BadInput, path);
}

std::FILE* openLog(const std::string& path) {
  std::FILE* log = std::fopen(path.c_str(), "we");
  if (log == nullptr) {
    throw logError(path);
  }
  return log;
}

} // namespace

ModelledCards::ModelledCards(IoChoice choice, const std::string& logPath)
    : logPath_(logPath), choice_(modelled(std::move(choice))), log_(openLog(logPath), std::fclose),
      bus_(cardTypeOf(choice_), log_.get()), io_(choice_, bus_) {
  io_.start();
}

void ModelledCards::read() {
  io_.analogs().showInputsAsCounts();
  for (const hal::Line& line : settings.hardware.lines) {
    if (!line.output) {
      bus_.card(line.card).drive(line.chip, line.port, line.pin, hal::levelOf(line, program.state));
    }
  }
  io_.read();
}

void ModelledCards::finish() {
  io_.shutDown();
  if (std::fflush(log_.get()) != 0 || std::ferror(log_.get()) != 0) {
    throw logError(logPath_);
  }
}

} // namespace stc::rt
