#include "tdoped/impurity/detail/variational/expansion.h"

#include <algorithm>

#include "tdoped/base/random.h"
#include "tdoped/impurity/detail/variational/mean_field.h"
#include "tdoped/impurity/detail/variational/relax.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail::variational {
namespace {

/// Up to this size, convergence is checked in full and from a random start.
constexpr Index kSmallExpansion = 32768;

/// The columns of a unitary in the order, and with the phases, that bring it near the identity.
/// The old amplitudes are then a good start in the new orbitals.
ComplexMatrix near_identity(const ComplexMatrix& unitary) {
  RealMatrix weights = unitary.cwiseAbs2();
  ComplexMatrix result(unitary.rows(), unitary.cols());
  for (Index left = unitary.cols(); left > 0; --left) {
    Index row = 0;
    Index column = 0;
    const double modulus = std::sqrt(weights.maxCoeff(&row, &column));
    result.col(row) = unitary.col(column);
    if (modulus > 1e-100) result.col(row) *= std::conj(unitary(row, column)) / modulus;
    weights.row(row).setConstant(-1);
    weights.col(column).setConstant(-1);
  }
  return result;
}

}  // namespace

Expansion::Expansion(const Star& star, const Indices& filling, double accuracy)
    : star_(&star),
      filling_(filling),
      accuracy_(accuracy),
      active_(active_orbitals(star, filling)),
      rotation_(ComplexMatrix::Identity(active_.vectors.cols(), active_.vectors.cols())) {
  const OneThread one_thread;
  hopping_ = active_.vectors.adjoint() * star.hop(active_.vectors);
  frozen_energy_ = star.constant + star.energies.dot(active_.filled) -
                   hopping_.diagonal().real().dot(active_.filled_columns());
  density_ = mean_field_density(star, active_, hopping_);
  rotate_to_natural_orbitals(1e-9);
  active_.reference = likeliest(active_, density_);
  state_ = {DeterminantList({active_.reference}), ComplexVector::Ones(1)};
  set_hamiltonian();
  solve(Links(hamiltonian_, state_.determinants), Deadline(0));
  look_ahead();
}

void Expansion::set_hamiltonian() {
  hamiltonian_ = ActiveHamiltonian(*star_, active_, hopping_);
  offset_ = frozen_energy_;
  active_.reference.for_each([&](int mode) { offset_ += hopping_(mode, mode).real(); });
}

double Expansion::relaxation_tolerance() const {
  return converged() ? 1e-4 * accuracy_ : 2e-3 * outlook_.gain;
}

void Expansion::solve(const Links& links, const Deadline& deadline) {
  energy_ = relax(hamiltonian_, links, relaxation_tolerance(), deadline, state_);
  density_ = links.density(hamiltonian_, state_);
  links_per_determinant_ =
      static_cast<double>(links.count()) / static_cast<double>(state_.amplitudes.size());
}

void Expansion::rotate_to_natural_orbitals(double ramp) {
  const OneThread one_thread;
  for (const Indices& bath : active_.baths) {
    ComplexMatrix block = submatrix(density_, bath, bath);
    block.diagonal() += RealVector::LinSpaced(block.rows(), 0, ramp);
    const ComplexMatrix turn = near_identity(hermitian_eigensystem(block).vectors);
    rotate(hopping_, bath, turn);
    rotate(density_, bath, turn);
    set_submatrix(rotation_, bath, bath, submatrix(rotation_, bath, bath) * turn);
  }
}

void Expansion::look_ahead() {
  const auto stride =
      static_cast<Index>(std::bit_floor(std::clamp<std::size_t>(size() / 128, 1, 64)));
  outlook_ = outlook_of(hamiltonian_, state_, energy_, stride, screen_ / 10);
  // A small sample may miss the last few determinants that matter.
  if (converged() && stride > 1 && size() <= kSmallExpansion) {
    outlook_ = outlook_of(hamiltonian_, state_, energy_, 1, screen_ / 3);
  }
}

// Relaxation keeps the symmetry of its start, which the ground state need not have.
void Expansion::try_random_start(const Links& links, const Deadline& deadline) {
  Rng rng(size());
  SparseState other{state_.determinants, rng.normal_matrix(size(), 1)};
  const double tolerance = relaxation_tolerance();
  if (relax(hamiltonian_, links, tolerance, deadline, other) < energy_ - 1e3 * tolerance) {
    state_ = std::move(other);
  }
}

void Expansion::improve(Index most, const Deadline& deadline) {
  const double old_gain = outlook_.gain;
  history_.emplace_back(energy(), old_gain);
  allowed_ = most;
  state_ = selected(hamiltonian_, state_, energy_, outlook_, most, screen_);
  const Links links(hamiltonian_, state_.determinants);
  solve(links, deadline);
  if (!active_.baths.empty() && !deadline.passed()) {
    rotate_to_natural_orbitals(1e-13);
    set_hamiltonian();
    solve(links, deadline);
  }
  look_ahead();
  if (!converged() && outlook_.gain > old_gain / 20) return;
  // The tolerance came from the old gain, and so was too loose for a verdict.
  if (converged() && size() <= kSmallExpansion) try_random_start(links, deadline);
  solve(links, deadline);
  look_ahead();
}

void Expansion::grow_to(Index most, const Deadline& deadline) {
  while (allowed_ < most && !converged() && !deadline.passed()) {
    const auto next = static_cast<Index>(std::ceil(kGrowth * static_cast<double>(allowed_)));
    improve(std::min(most, std::max<Index>(next, 16)), deadline);
  }
}

double Expansion::slope() const {
  for (auto past = history_.rbegin(); past != history_.rend(); ++past) {
    const auto [old_energy, old_gain] = *past;
    if (old_gain <= 2.5 * outlook_.gain) continue;
    return std::clamp((old_energy - energy()) / (old_gain - outlook_.gain), 1.0, 3.0);
  }
  return 1;
}

double Expansion::frozen_gain() const {
  const OneThread one_thread;
  const ComplexMatrix orbitals = active_.vectors * rotation_;
  // Row k is the coupling of the modes to the frozen part of level k.
  const ComplexMatrix leak = star_->hop(orbitals) - orbitals * hopping_;
  const RealVector particles = diagonal_in(leak, density_);
  const RealVector holes = leak.rowwise().squaredNorm() - particles;
  const RealVector weights = (active_.filled.array() > 0).select(holes, particles);
  return std::max(0.0, weights.cwiseQuotient(active_.distances).sum());
}

RealVector Expansion::mean_filling() const {
  RealVector means(filling_.size());
  for (Index f = 0; f < means.size(); ++f) {
    means[f] = filling_[f];
    for (const int k : active_.flavours[f]) {
      means[f] += density_(k, k).real() - (active_.reference.has(k) ? 1 : 0);
    }
  }
  return means;
}

double Expansion::bytes_per_determinant() const {
  return 9 * links_per_determinant_ + (hamiltonian_.is_real() ? 300 : 400);
}

}  // namespace tdoped::detail::variational
