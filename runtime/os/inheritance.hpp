// What a PLC's process gets from the one before it in an online change, and leaves to the next.
//
// A lock or a listening socket is shared: both processes have it while the new one is on trial. A connection
// has one user at a time, so it follows in a parcel once the new process is in charge.
#pragma once

#include "runtime/os/channel.hpp"
#include "runtime/os/worker.hpp"

#include <map>

namespace stc::os {

/// The predecessor's descriptor of that name, or else what `open` gives. It must stay open for the whole run.
/// Releases of stc must agree on these names, and on those of parcels.
hal::Descriptor openShared(const std::string& name, const std::function<hal::Descriptor()>& open);

/// For a worker: waits until the predecessor has sent that parcel or has ended. The parcel has no fields when
/// there is none, and otherwise its name comes first. Nothing when the worker is stopped meanwhile.
std::optional<Message> awaitParcel(Worker& worker, const std::string& name);
/// After the hand-over, for any thread. The first field is the parcel's name.
void sendParcel(const protocol::Fields& fields, const std::vector<int>& descriptors);
/// True as well when there never was one.
bool predecessorHasEnded();

// The rest is for the two sides of a change.

const std::map<std::string, int>& sharedDescriptors();
void setSuccessor(Channel channel);

void notePredecessor();
void inheritDescriptor(const std::string& name, hal::Descriptor descriptor);
void deliverParcel(Message parcel);
void notePredecessorEnded();
/// Closes the descriptors and the parcels that nothing has asked for.
void dropUnclaimed();

} // namespace stc::os
