#include "tdoped/impurity/detail/sector_search.h"

#include <optional>

#include <Spectra/SymEigsSolver.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/detail/lanczos.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {
namespace {

constexpr Index kLargestMatrix = 128;
constexpr Index kKrylovSize = 14;
constexpr Index kMostRestarts = 100;
/// The residual that the solvers aim for, and the most that is accepted from them.
constexpr double kTolerance = 1e-11;
constexpr double kMostResidual = 5e-11;

/// Quick, unless the lowest levels are close. It can break down and return a spurious value.
std::optional<RealVector> by_restarts(SectorOperator& sector, const RealVector& start) {
  Spectra::SymEigsSolver<SectorOperator> solver(sector, 1, kKrylovSize);
  solver.init(start.data());
  solver.compute(Spectra::SortRule::SmallestAlge, kMostRestarts, kTolerance);
  if (solver.info() != Spectra::CompInfo::Successful) return std::nullopt;
  RealVector vector = solver.eigenvectors().col(0).normalized();
  if (!(sector.residual(vector) <= kMostResidual)) return std::nullopt;
  return vector;
}

RealVector converged_weights(const SectorOperator& sector, const RealVector& start) {
  Lanczos lanczos(sector, start);
  while (true) {
    lanczos.extend();
    Lanczos::Weights weights = lanczos.lowest_weights();
    if (weights.residual <= kTolerance) return std::move(weights.values);
  }
}

/// Takes about 1 / sqrt(gap) steps, where restarts take 1 / gap. Further rounds remove what
/// rounding has left.
RealVector by_two_passes(const SectorOperator& sector, RealVector vector) {
  for (int round = 0; round < 8; ++round) {
    vector = Lanczos::combination(sector, vector, converged_weights(sector, vector));
    if (sector.residual(vector) <= kMostResidual) return vector;
  }
  throw LimitError("rounding keeps Lanczos from converging to the ground state");
}

}  // namespace

RealVector SectorSearch::random_start(Rng& rng) const {
  return rng.normal_matrix(sector_.rows(), 1).normalized();
}

double SectorSearch::rough_value(Rng& rng) const {
  Lanczos lanczos(sector_, random_start(rng));
  for (int i = 0; i < 7; ++i) lanczos.extend();
  return lanczos.lowest_value();
}

RealVector SectorSearch::lowest_vector(Rng& rng) {
  if (sector_.rows() <= kLargestMatrix) {
    return hermitian_eigensystem(sector_.matrix()).vectors.col(0).real();
  }
  RealVector start = random_start(rng);
  if (sector_.residual(start) <= kTolerance) return start;
  if (plan_.restarts) {
    if (std::optional<RealVector> vector = by_restarts(sector_, start)) return std::move(*vector);
    plan_.restarts = false;
  }
  return by_two_passes(sector_, std::move(start));
}

void SectorSearch::find_level(Rng& rng) { sector_.deflate(lowest_vector(rng)); }

void SectorSearch::forget_highest() {
  sector_.restore_highest();
  floor_ = plan_.known_floor;
}

// Deflating k levels adds an operator of rank k, so the lowest level that is left is at most the
// (k + 1)-th of H, however accurate they are.
bool SectorSearch::raise_floor(double target, Rng& rng) {
  if (floor_ >= target - kMargin) return true;
  const double surely_under = target - kMargin / 2;
  if (sector_.rows() <= kLargestMatrix) {
    const double value = hermitian_eigenvalues(sector_.matrix())[0];
    floor_ = value - 1e-13;
    return value >= surely_under;
  }
  // A random unit vector has an amplitude under p / sqrt(size) with a probability under p.
  const double needed = std::log(std::sqrt(sector_.rows()) / plan_.miss_probability);
  Lanczos lanczos(sector_, random_start(rng));
  while (true) {
    lanczos.extend();
    const double value = lanczos.lowest_value();
    if (value < surely_under) return false;
    const double candidate = std::lerp(target - kMargin, value, 0.75);
    if (lanczos.log_growth(candidate) >= needed) {
      floor_ = candidate;
      return true;
    }
  }
}

}  // namespace tdoped::detail
