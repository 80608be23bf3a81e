// The harness lends a stream, a draw or its evidence for one call. Python may keep them longer.
#pragma once

#include <memory>

#include "bindings.h"

#include "tdoped/base/errors.h"

namespace tdoped::python {

/// What Python holds. The GIL guards it.
template <class Thing>
struct Borrowed {
  std::shared_ptr<Thing> thing;

  [[nodiscard]] Thing& get() const {
    if (thing) return *thing;
    throw InputError("an rng, a draw or the evidence was used after the call that it was given to");
  }
};

/// When it ends, what Python holds is empty.
template <class Thing>
class Loan {
 public:
  explicit Loan(Thing& thing)
      : object_(py::cast(Borrowed<Thing>{{std::shared_ptr<void>(), &thing}})),
        borrowed_(object_.cast<Borrowed<Thing>*>()) {}
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;
  ~Loan() { borrowed_->thing.reset(); }

  [[nodiscard]] const py::object& object() const { return object_; }

 private:
  py::object object_;
  Borrowed<Thing>* borrowed_;
};

}  // namespace tdoped::python
