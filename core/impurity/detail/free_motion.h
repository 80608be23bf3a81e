#pragma once

#include <vector>

#include "tdoped/base/detail/dispatch.h"
#include "tdoped/operators/sums.h"

namespace tdoped::detail {

/// e^{At} for the sparse generator A of a quadratic Hamiltonian (see dense_generator).
class FreeMotion {
 public:
  FreeMotion(const MajoranaSum& quadratic, int modes, const Kernels& kernels = active_kernels());

  /// A positive bound on ||A||.
  [[nodiscard]] double rate() const { return rate_; }

  /// vectors <- e^{At} vectors.
  void advance(RealMatrix& vectors, double time) const;

  /// The columns P_k e_index, k < count, of the Chebyshev series of e^{-At} e_index.
  [[nodiscard]] RealMatrix path_basis(int index, int count) const;

  /// <Z_k> at each time (columns), to `accuracy`, from a basis state with the given <Z_k>.
  [[nodiscard]] RealMatrix z_values(const RealVector& initial, const std::vector<double>& times,
                                    double accuracy) const;

 private:
  // A panel holds a few vectors as its rows, so that one entry of A acts on all of them at once.
  [[nodiscard]] Index panel_width() const { return Index{kPanelVectors} * kernels_->lanes; }
  void step(const RealMatrix& in, RealMatrix& out, const Combination& combination) const;
  void advance_panel(RealMatrix& panel, const std::vector<double>& weights, RealMatrix& result,
                     RealMatrix& work) const;

  std::vector<int> starts_;
  std::vector<int> columns_;
  std::vector<double> values_;
  double rate_ = 1e-100;
  const Kernels* kernels_;
};

}  // namespace tdoped::detail
