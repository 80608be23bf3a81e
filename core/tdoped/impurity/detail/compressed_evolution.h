#pragma once

#include <memory>
#include <string>

#include "tdoped/impurity/detail/active_space.h"
#include "tdoped/impurity/detail/split.h"
#include "tdoped/impurity/evolution.h"

namespace tdoped::detail {

/// A Gaussian initial state. A basis state needs no dense frame.
struct InitialState {
  RealVector z;      ///< <Z_k> of a basis state.
  RealMatrix frame;  ///< Or else, the frame.
  int parity = 0;

  InitialState(const Hamiltonian& hamiltonian, const EvolutionOptions& options);
  /// F vectors, or F^T vectors, for the frame F in which the state is the vacuum.
  [[nodiscard]] RealMatrix rotate(RealMatrix vectors, bool transposed) const;
};

/// Why the compressed engine cannot take this Hamiltonian; empty if it can.
std::string compressed_obstacle(const Split& parts);

/// Chooses the active modes on construction, which is cheap.
class CompressedEvolution {
 public:
  CompressedEvolution(const Split& parts, int modes, const InitialState& initial,
                      const EvolutionOptions& options);

  [[nodiscard]] bool reaches_the_end() const { return shortfall_.empty(); }
  [[nodiscard]] int active_modes() const { return kept_; }
  [[nodiscard]] Evolution run() const;

 private:
  [[nodiscard]] std::unique_ptr<ActiveSpace> space_until(double horizon) const;
  /// The allowance for rounding up to `time`, outside the paths.
  [[nodiscard]] double rounding(double time) const;
  /// The fewest modes that meet the truncation's share of the tolerance, or else rank() + 1.
  [[nodiscard]] int modes_needed(const ActiveSpace& space) const;
  [[nodiscard]] bool fits(const ActiveSpace& space) const;
  void plan();
  [[nodiscard]] std::string advice() const;
  [[nodiscard]] RealMatrix free_z_values(const std::vector<double>& times, double accuracy) const;

  int modes_;
  MajoranaSum impurity_;
  FreeMotion motion_;
  const InitialState& initial_;
  const EvolutionOptions& options_;
  int most_modes_ = 0;
  std::unique_ptr<ActiveSpace> space_;
  int kept_ = 0;
  std::string shortfall_;
};

}  // namespace tdoped::detail
