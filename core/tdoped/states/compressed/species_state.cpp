#include "tdoped/states/compressed/species_state.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/routines.h"
#include "tdoped/states/compressed/top_measurement.h"
#include "tdoped/states/state.h"

namespace tdoped::detail {
namespace {

/// A part of an orbital that is shorter than this is rounding error.
constexpr double kShortestPart = 1e-13;

void append_columns(const ComplexMatrix& columns, ComplexMatrix& matrix) {
  matrix.conservativeResize(Eigen::NoChange, matrix.cols() + columns.cols());
  matrix.rightCols(columns.cols()) = columns;
}

/// Reflects the columns of `sea` until the orbitals meet only its last few; returns how many.
int concentrate_sea(const ComplexMatrix& orbitals, ComplexMatrix& sea) {
  int used = 0;
  for (const auto orbital : orbitals.colwise()) {
    auto rest = sea.leftCols(sea.cols() - used);
    ComplexVector mirror = rest.adjoint() * orbital;
    const double length = mirror.norm();
    if (length < kShortestPart) continue;
    Complex& last = mirror[mirror.size() - 1];
    last += std::polar(length, std::arg(last));
    const ComplexVector image = rest * mirror * (2 / mirror.squaredNorm());
    subtract_outer_product(rest, image, mirror);
    ++used;
  }
  return used;
}

/// An orthonormal basis for the empty parts of the orbitals, which meet only the last `met` filled
/// ones. A short part is orthogonal to the rest only after a second projection.
ComplexMatrix empty_parts(const ComplexMatrix& orbitals, const SpeciesState::Orbitals& basis,
                          int met) {
  ComplexMatrix parts(orbitals.rows(), 0);
  for (const auto orbital : orbitals.colwise()) {
    if (parts.cols() + basis.core.cols() + basis.filled.cols() == parts.rows()) break;
    ComplexVector part = orbital;
    const auto remove = [&](const Eigen::Ref<const ComplexMatrix>& columns) {
      part.noalias() -= columns * (columns.adjoint() * part).eval();
    };
    for (const Index filled : {Index{met}, basis.filled.cols()}) {
      remove(basis.filled.rightCols(filled));
      remove(basis.core);
      remove(parts);
    }
    if (part.norm() >= kShortestPart) append_columns(part.normalized(), parts);
  }
  return parts;
}

/// rho[i][j] = <a_j^dag a_i> on those modes.
ComplexMatrix density_on(const std::vector<int>& modes, const RealMatrix& correlation) {
  return ComplexMatrix::NullaryExpr(std::ssize(modes), std::ssize(modes), [&](Index i, Index j) {
    const Eigen::Matrix2d c = correlation.block<2, 2>(Index{2} * modes[i], Index{2} * modes[j]);
    return Complex((i == j ? 2 : 0) + c(1, 0) - c(0, 1), -c.trace()) / 4.0;
  });
}

}  // namespace

// The core with the smaller one that it grows from or shrinks to; and for each string its rows in
// two threads' panels, and its places in the tables.
double species_core_bytes(double strings_0, double strings_1) {
  return 16 * 1.7 * strings_0 * strings_1 + 330 * std::max(strings_0, strings_1);
}

SpeciesState::SpeciesState(SpeciesModes modes, const std::vector<bool>& filled)
    : modes_(std::move(modes)) {
  for (int species = 0; species < 2; ++species) {
    const std::vector<int>& own = modes_[species];
    Orbitals& basis = bases_[species];
    basis.core.resize(size(species), 0);
    basis.filled.setZero(size(species),
                         std::ranges::count_if(own, [&](int mode) { return filled[mode]; }));
    for (Index row = 0, column = 0; row < size(species); ++row) {
      if (filled[own[row]]) basis.filled(row, column++) = 1;
    }
  }
}

SpeciesState::SpeciesState(SpeciesModes modes, const CompressedState& state, double& distance,
                           const MemoryLimit& limit)
    : modes_(std::move(modes)) {
  std::array<Eigensystem, 2> natural;
  std::array<std::array<Index, 2>, 2> ranges{};  // Of the core. The filled orbitals follow it.
  {
    const RealMatrix correlation = correlation_matrix(State(state));
    for (int species = 0; species < 2; ++species) {
      natural[species] = hermitian_eigensystem(density_on(modes_[species], correlation));
      ranges[species].fill((natural[species].values.array() < 0.5).count());
    }
  }
  for (int mode = 0; mode < state.core.modes(); ++mode) {
    std::array<double, 4> next{};  // How far from pure the orbitals beside each range are.
    for (int species = 0; species < 2; ++species) {
      const auto [first, end] = ranges[species];
      next[Index{2} * species] = first > 0 ? natural[species].values[first - 1] : -1;
      next[2 * species + 1] = end < size(species) ? 1 - natural[species].values[end] : -1;
    }
    const Index best = std::ranges::max_element(next) - next.begin();
    ranges[best / 2][best % 2] += best % 2 == 0 ? -1 : 1;
  }
  for (int species = 0; species < 2; ++species) {
    const auto [first, end] = ranges[species];
    bases_[species] = {natural[species].vectors.middleCols(first, end - first),
                       natural[species].vectors.rightCols(size(species) - end)};
  }
  const auto [kept, lost_weight] = project_onto_first(
      state.core.modes(), {frame().transpose() * state.frame, state.core}, limit);
  const double other_numbers = core_.take_likeliest(kept, static_cast<int>(bases_[0].core.cols()));
  distance = std::sqrt(std::min(1.0, lost_weight + other_numbers));
}

void SpeciesState::gather(int species, const ComplexMatrix& orbitals) {
  ComplexMatrix& core = bases_[species].core;
  if (core.cols() < 2 || orbitals.cols() == 0) return;
  const ComplexMatrix overlaps = core.adjoint() * orbitals;
  ComplexMatrix whole = ComplexMatrix::Identity(core.cols(), core.cols());
  std::vector<ModeRotation> rotations;
  for (int j = 0; j < orbitals.cols(); ++j) {
    ComplexVector parts = whole.adjoint() * overlaps.col(j);
    for (int mode = 0; mode + 1 + j < core.cols(); ++mode) {
      const Complex low = parts[mode];
      const Complex high = parts[mode + 1];
      if (std::abs(low) < kShortestPart / 10) continue;
      const double length = std::hypot(std::abs(low), std::abs(high));
      const Eigen::Matrix2cd turn =
          Eigen::Matrix2cd{{high, -low}, {std::conj(low), std::conj(high)}} / length;
      parts[mode + 1] = length;
      whole.middleCols<2>(mode) = whole.middleCols<2>(mode).lazyProduct(turn.adjoint()).eval();
      rotations.push_back({mode, turn});
    }
  }
  core *= whole;
  core_.rotate(species, rotations);
}

void SpeciesState::apply(const std::array<ComplexMatrix, 2>& orbitals, const ComplexMatrix& gate,
                         const MemoryLimit& limit) {
  std::array<ComplexMatrix, 2> empty;
  std::array<int, 2> filled{};
  std::array<double, 2> strings{};
  int modes = 0;
  for (int species = 0; species < 2; ++species) {
    filled[species] = concentrate_sea(orbitals[species], bases_[species].filled);
    empty[species] = empty_parts(orbitals[species], bases_[species], filled[species]);
    const int own =
        core_.modes(species) + static_cast<int>(empty[species].cols()) + filled[species];
    strings[species] = own > kMostStringModes
                           ? INFINITY
                           : string_count(own, core_.particles(species) + filled[species]);
    modes += own;
  }
  limit.require(species_core_bytes(strings[0], strings[1]),
                fmt::format("a core of {} modes", modes));

  // The long sweeps come first, while the core is still small.
  for (int species = 0; species < 2; ++species)
    gather(species, orbitals[species].rowwise().reverse());
  std::array<int, 2> counts{};
  ComplexVector phases = ComplexVector::Ones(1);  // From the orbitals' strings to the modes'.
  for (int species = 0; species < 2; ++species) {
    Orbitals& basis = bases_[species];
    append_columns(empty[species], basis.core);
    append_columns(basis.filled.rightCols(filled[species]), basis.core);
    basis.filled.conservativeResize(Eigen::NoChange, basis.filled.cols() - filled[species]);
    core_.grow(species, static_cast<int>(empty[species].cols()), filled[species]);
    gather(species, orbitals[species].rowwise().reverse());
    counts[species] = static_cast<int>(orbitals[species].cols());
    for (int j = 0; j < counts[species]; ++j) {
      const Complex phase =
          basis.core.rightCols(counts[species]).col(j).dot(orbitals[species].col(j));
      phases = phases.replicate(2, 1).eval();
      phases.tail(phases.size() / 2) *= phase / std::abs(phase);
    }
  }
  core_.apply_on_top(counts, phases.asDiagonal() * gate * phases.conjugate().asDiagonal());
}

RealVector SpeciesState::occupations() {
  natural_.clear();
  for (int species = 0; species < 2; ++species) {
    if (core_.modes(species) == 0) continue;
    const auto [values, vectors] = hermitian_eigensystem(core_.one_body_density(species));
    const ComplexMatrix orbitals = bases_[species].core * vectors;
    for (Index j = 0; j < values.size(); ++j) {
      // As many count as filled as there are particles, so that any of them can be dropped.
      const bool filled = j >= values.size() - core_.particles(species);
      natural_.push_back({filled ? 1 - values[j] : values[j], species, filled, orbitals.col(j)});
    }
  }
  std::stable_sort(natural_.begin(), natural_.end(),
                   [](const auto& a, const auto& b) { return a.occupation < b.occupation; });
  return RealVector::NullaryExpr(std::ssize(natural_),
                                 [&](Index i) { return natural_[i].occupation; });
}

double SpeciesState::drop(int forced, double weight) {
  const int old_modes = core_modes();
  std::array nominees{ComplexMatrix(size(0), 0), ComplexMatrix(size(1), 0)};
  int count = 0;
  for (; count < old_modes && (count < forced || natural_[count].occupation <= weight + 1e-13);
       ++count) {
    append_columns(natural_[count].coefficients, nominees[natural_[count].species]);
  }
  // The forced modes go one species at a time, so that the second is turned in a smaller core.
  std::vector<NaturalOrbital> order(natural_.begin(), natural_.begin() + count);
  std::stable_partition(order.begin(), order.begin() + forced,
                        [](const NaturalOrbital& orbital) { return orbital.species == 0; });
  std::array<bool, 2> gathered{};
  double dropped = 0;
  for (int i = 0; i < count; ++i) {
    const int species = order[i].species;
    if (!std::exchange(gathered[species], true)) gather(species, nominees[species]);
    const double top = core_.top_weight(species, order[i].filled);
    if (i >= forced && dropped + top > std::min(weight, 0.99)) break;
    dropped += top;
    core_.drop_top(species, order[i].filled);
    ComplexMatrix& core = bases_[species].core;
    if (order[i].filled) append_columns(core.rightCols(1), bases_[species].filled);
    core.conservativeResize(Eigen::NoChange, core.cols() - 1);
  }
  if (core_modes() < old_modes) core_.normalise();
  return dropped;
}

RealVector SpeciesState::mode_occupations() const {
  RealVector all(size(0) + size(1));
  for (int species = 0; species < 2; ++species) {
    const auto& [core, filled] = bases_[species];
    const ComplexMatrix weighted = core * core_.one_body_density(species);
    RealVector own = weighted.cwiseProduct(core.conjugate()).real().rowwise().sum();
    for (const auto orbital : filled.colwise()) own += orbital.cwiseAbs2();
    all(modes_[species]) = own.cwiseMax(0.0).cwiseMin(1.0);
  }
  return all;
}

// A filled orbital outside the core is an empty hole, whose second Majorana has the other sign.
RealMatrix SpeciesState::frame() const {
  RealMatrix frame = RealMatrix::Zero(2 * (size(0) + size(1)), 2 * (size(0) + size(1)));
  Index column = 0;
  const auto put = [&](int species, const ComplexMatrix& orbitals, double sign) {
    for (Index j = 0; j < orbitals.cols(); ++j, column += 2) {
      for (Index i = 0; i < orbitals.rows(); ++i) {
        const Complex w = orbitals(i, j);
        frame.block<2, 2>(Index{2} * modes_[species][i], column) << w.real(), -sign * w.imag(),
            w.imag(), sign * w.real();
      }
    }
  };
  for (int species = 0; species < 2; ++species) put(species, bases_[species].core, 1);
  for (int species = 0; species < 2; ++species) {
    ComplexMatrix taken = bases_[species].filled;
    put(species, taken, -1);
    append_columns(bases_[species].core, taken);
    put(species, qr_basis(taken, taken.rows()).rightCols(taken.rows() - taken.cols()), 1);
  }
  return frame;
}

}  // namespace tdoped::detail
