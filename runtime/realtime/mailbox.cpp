#include "runtime/realtime/mailbox.hpp"

#include <utility>

namespace stc::rt {

bool Mailbox::execute(const std::function<void()>& work, os::Semaphore* wake) {
  Job job{.work = &work, .next = posted_};
  do {
    if (job.next == &closed_) {
      return false;
    }
  } while (!posted_.compare_exchange_weak(job.next, &job));
  if (wake != nullptr) {
    wake->post();
  }
  job.done.wait();
  return job.succeeded;
}

void Mailbox::serve() {
  if (batch_ == nullptr) {
    batch_ = posted_.exchange(nullptr);
  }
  while (batch_ != nullptr && !isSuspended_) {
    working_ = true;
    (*batch_->work)();
    finishFirst(true);
  }
}

void Mailbox::abandonCurrent() {
  if (working_) {
    finishFirst(false);
  }
}

void Mailbox::close() {
  for (Job* waiting : {batch_, posted_.exchange(&closed_)}) {
    for (batch_ = waiting; batch_ != nullptr && batch_ != &closed_;) {
      finishFirst(false);
    }
  }
  batch_ = nullptr;
}

void Mailbox::finishFirst(bool succeeded) {
  working_ = false;
  // The job lives on the stack of a thread that may return as soon as it is woken.
  Job* job = std::exchange(batch_, batch_->next);
  job->succeeded = succeeded;
  job->done.post();
}

} // namespace stc::rt
