// Spectra 1.0 is real-only. A complex Hamiltonian acts on real and imaginary parts as a real
// symmetric operator, in which every level v comes twice, as v and i v.
#include "tdoped/impurity/ground_state.h"

#include <algorithm>
#include <optional>

#include <Spectra/SymEigsSolver.h>
#include <fmt/core.h>

#include "tdoped/impurity/detail/split.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/detail/dense_operator.h"

namespace tdoped {
namespace {

constexpr Index kKrylovSize = 14;

struct Level {
  double value;
  RealVector vector;
};

/// (H - constant) / norm - 2 on one sector, with the levels found so far pushed out of the way.
/// Its spectrum starts in [-3, -1], where Spectra's relative tolerance is an absolute one.
class ScaledOperator {
 public:
  using Scalar = double;

  ScaledOperator(const std::vector<detail::MaskTerm>& terms, Index amplitudes, bool real)
      : size_(real ? amplitudes : 2 * amplitudes),
        real_(real),
        sum_(detail::signed_terms(terms, real), size_) {}

  [[nodiscard]] Index rows() const { return size_; }

  void perform_op(const double* in, double* out) const {
    sum_.apply(in, out, {.extra_weight = -2, .extra = in});
    for (const RealVector& found : found_) {
      Eigen::Map<RealVector>(out, size_) +=
          3 * found.dot(Eigen::Map<const RealVector>(in, size_)) * found;
    }
  }

  void deflate(const RealVector& vector) {
    found_.push_back(vector);
    if (real_) return;
    RealVector& times_i = found_.emplace_back(size_);
    times_i(Eigen::seqN(0, size_ / 2, 2)) = -vector(Eigen::seqN(1, size_ / 2, 2));
    times_i(Eigen::seqN(1, size_ / 2, 2)) = vector(Eigen::seqN(0, size_ / 2, 2));
  }

  [[nodiscard]] ComplexVector amplitudes(const RealVector& vector) const {
    if (real_) return vector.cast<Complex>();
    return Eigen::Map<const ComplexVector>(reinterpret_cast<const Complex*>(vector.data()),
                                           size_ / 2);
  }

  /// Lanczos can break down and return a spurious value, so each result is checked. A smaller
  /// Krylov space then suits an operator with few distinct levels.
  Level lowest(double tolerance, Rng& rng) {
    if (size_ <= 128) return lowest_by_matrix();
    for (const Index krylov_size : {kKrylovSize, Index{6}, Index{3}, Index{2}}) {
      const RealVector start = rng.normal_matrix(size_, 1).normalized();
      if (std::optional<Level> level = checked(start, tolerance)) return *level;
      Spectra::SymEigsSolver<ScaledOperator> solver(*this, 1, krylov_size);
      solver.init(start.data());
      solver.compute(Spectra::SortRule::SmallestAlge, 3000, tolerance);
      if (solver.info() != Spectra::CompInfo::Successful) continue;
      if (auto level = checked(solver.eigenvectors().col(0).normalized(), tolerance)) return *level;
    }
    throw std::runtime_error("Lanczos did not converge to the ground state");
  }

 private:
  [[nodiscard]] std::optional<Level> checked(const RealVector& vector, double tolerance) const {
    RealVector image(size_);
    perform_op(vector.data(), image.data());
    const double value = vector.dot(image);
    if (!((image - value * vector).norm() <= 10 * tolerance)) return std::nullopt;
    return Level{value, vector};
  }

  [[nodiscard]] Level lowest_by_matrix() const {
    const RealMatrix units = RealMatrix::Identity(size_, size_);
    RealMatrix matrix(size_, size_);
    for (Index j = 0; j < size_; ++j) perform_op(units.col(j).data(), matrix.col(j).data());
    const Eigensystem system = hermitian_eigensystem(matrix.cast<Complex>());
    return {system.values[0], system.vectors.col(0).real()};
  }

  Index size_;
  bool real_;
  detail::SignedSum sum_;
  std::vector<RealVector> found_;
};

}  // namespace

GroundState ground_state(const Hamiltonian& hamiltonian, Rng& rng, const MemoryLimit& limit) {
  const int modes = hamiltonian.modes();
  const bool even = is_even(hamiltonian.sum());
  const auto require_room = [&](double share) {
    limit.require(vector_bytes(even ? modes - 1 : modes, share * (2 * kKrylovSize + 12)),
                  fmt::format("the ground state on {} modes", modes));
  };
  require_room(0.5);
  const detail::Split parts = detail::split(hamiltonian);
  const double norm = std::max(detail::norm_bound(parts, modes), 1e-300);
  const auto terms = detail::mask_terms((parts.quadratic + parts.rest) * (1 / norm));
  const bool real = std::all_of(terms.begin(), terms.end(),
                                [](const auto& term) { return term.coefficient.imag() == 0; });
  if (!real) require_room(1);

  std::vector<ScaledOperator> sectors;
  std::vector<Level> levels;
  for (int parity = 0; parity < (even ? 2 : 1); ++parity) {
    sectors.emplace_back(even ? detail::sector_terms(terms, modes, parity, parity) : terms,
                         dimension(even ? modes - 1 : modes), real);
    levels.push_back(sectors.back().lowest(1e-11, rng));
  }
  const int best = levels.back().value < levels.front().value - 1e-12 ? 1 : 0;
  const double lowest = levels[best].value;
  const double ceiling = lowest + 1e-8;

  GroundState ground{.state = StateVector::zero(modes), .degeneracy = 0};
  if (even) {
    ground.state.writable_sector(best) = sectors[best].amplitudes(levels[best].vector);
  } else {
    ground.state = StateVector::from_amplitudes(sectors[0].amplitudes(levels[0].vector));
  }
  for (std::size_t i = 0; i < sectors.size(); ++i) {
    while (levels[i].value <= ceiling && ground.degeneracy < GroundState::kMostCounted) {
      ++ground.degeneracy;
      sectors[i].deflate(levels[i].vector);
      levels[i] = sectors[i].lowest(1e-7, rng);
    }
  }

  StateVector image = ground.state;
  image.apply(hamiltonian.sum());
  ground.energy = inner_product(ground.state, image).real();
  image.add(-ground.energy, ground.state);
  ground.residual = std::sqrt(image.squared_norm());
  const double gap = norm * (std::max(levels[best].value, ceiling) - lowest);
  ground.error_bound = std::min(1.0, ground.residual / gap);
  return ground;
}

}  // namespace tdoped
