#pragma once

#include "tdoped/commands/operand.h"

namespace tdoped::python {

/// A state that never changes, so that Python and the commands share it with no copy.
struct SharedState {
  explicit SharedState(std::shared_ptr<const commands::Operand::Value> held)
      : value(std::move(held)) {}
  explicit SharedState(StateFile contents)
      : value(std::make_shared<commands::Operand::Value>(std::move(contents))) {}

  [[nodiscard]] const StateFile& file() const { return std::get<StateFile>(*value); }

  std::shared_ptr<const commands::Operand::Value> value;
};

}  // namespace tdoped::python
