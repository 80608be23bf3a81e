#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "tdoped/commands/operand.h"
#include "tdoped/states/density_matrix.h"

namespace tdoped::commands {

enum class EncodingChoice {
  kAsWritten,
  kAuto,
  kAutoIfCostly,  ///< For results that do not depend on it: no search where it cannot pay.
};

struct InputOptions {
  /// The trace distance that truncation may cost.
  double tolerance = 1e-6;
  BitOrder bit_order = BitOrder::kLittle;
  /// After each gate of a circuit.
  Noise noise;
  MemoryLimit memory;
  /// For a circuit. Without it, each command has its own default.
  std::optional<EncodingChoice> encoding;
  /// The most modes that a core may keep, whatever the tolerance.
  std::optional<int> max_core;
  /// Whether a circuit may be refused on an estimate of its core.
  bool foresee = true;
  /// Of a circuit's non-Gaussian gates.
  std::function<void(double)> progress = [](double) {};

  /// For a command whose result does not depend on the encoding.
  [[nodiscard]] InputOptions in_any_encoding() const {
    InputOptions options = *this;
    options.encoding = encoding.value_or(EncodingChoice::kAutoIfCostly);
    return options;
  }
  /// A block within this distance of a matchgate is one.
  [[nodiscard]] double gate_precision() const { return std::clamp(tolerance, 1e-13, 1e-5); }
};

}  // namespace tdoped::commands
