#include "tdoped/states/state.h"

#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/gaussian/occupations.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"
#include "tdoped/states/compressed/top_measurement.h"
#include "tdoped/states/density_matrix.h"

namespace tdoped {
namespace {

/// The columns are the amplitudes of transform(component).
template <class Transform>
ComplexMatrix as_columns(const std::vector<StateVector>& components, int modes,
                         const Transform& transform) {
  ComplexMatrix columns(dimension(modes), std::ssize(components));
  for (Index i = 0; i < columns.cols(); ++i) columns.col(i) = transform(components[i]).amplitudes();
  return columns;
}

/// rho - sigma = V diag(+1, ..., -1, ...) V^dag has the spectrum of sqrt(G) diag(...) sqrt(G),
/// where G = V^dag V holds the overlaps of all components.
double mixed_distance(const State& a, const State& b, const RealMatrix& relative_frame,
                      const MemoryLimit& limit) {
  const std::vector<StateVector> of_a = core_components(a);
  const std::vector<StateVector> of_b = core_components(b);
  const int modes = core_modes_of(b);
  const Index count = std::ssize(of_a) + std::ssize(of_b);
  const auto columns = static_cast<double>(count);
  limit.require(vector_bytes(modes, 2 * columns) + vector_bytes(0, 4 * columns * columns),
                "the distance of mixed states");
  const ComplexMatrix projected = as_columns(of_a, modes, [&](const StateVector& core) {
    return detail::project_onto_first(modes, {relative_frame, core}, limit).kept;
  });
  ComplexMatrix gram = ComplexMatrix::Zero(count, count);  // Only its lower half is read.
  gram.bottomLeftCorner(std::ssize(of_b), std::ssize(of_a)) =
      as_columns(of_b, modes, std::identity()).adjoint() * projected;
  RealVector signs(count);
  for (Index i = 0; i < count; ++i) {
    const bool in_a = i < std::ssize(of_a);
    gram(i, i) = (in_a ? of_a[i] : of_b[i - std::ssize(of_a)]).squared_norm();
    signs[i] = in_a ? 1 : -1;
  }
  const auto [values, vectors] = hermitian_eigensystem(gram);
  const ComplexMatrix root = vectors * values.cwiseMax(0.0).cwiseSqrt().asDiagonal();
  const ComplexMatrix signed_root = signs.asDiagonal() * root;
  return hermitian_eigenvalues(root.adjoint() * signed_root).cwiseAbs().sum() / 2;
}

}  // namespace

MixedState MixedState::from_density_matrix(ComplexMatrix density) {
  return {CompressedState::vacuum(detail::qubit_count(density.rows())).frame, std::move(density)};
}

double MixedState::shrink(double tolerance) {
  const NormalForm form = normal_form(density_correlation_matrix(core));
  int modes = mode_count(form.frame);
  frame.leftCols(form.frame.cols()) *= form.frame;
  const double old_trace = core.trace().real();
  core = density_matrix(MixedState{form.frame.transpose(), core});
  // That left out any negative eigenvalues, which moves the state by their sum.
  const double gained = core.trace().real() - old_trace;
  const double negative = gained > 1e-13 ? gained : 0;
  // Gentle measurement: losing weight w costs a trace distance of at most sqrt(w).
  const RealVector weights = core.diagonal().real();
  const auto cost = [&](int kept) {
    return negative +
           std::sqrt(std::max(0.0, weights.tail(weights.size() - dimension(kept)).sum()));
  };
  while (modes > 0 && cost(modes - 1) - negative <= std::clamp(tolerance, 1e-7, 0.99)) --modes;
  core = core.topLeftCorner(dimension(modes), dimension(modes)).eval();
  core /= core.trace();
  error_bound += cost(modes);
  return cost(modes);
}

const RealMatrix& frame_of(const State& state) {
  return std::visit([](const auto& s) -> const RealMatrix& { return s.frame; }, state);
}

int modes_of(const State& state) { return mode_count(frame_of(state)); }

int core_modes_of(const State& state) {
  if (const auto* pure = std::get_if<CompressedState>(&state)) return pure->core.modes();
  return detail::qubit_count(std::get<MixedState>(state).core.rows());
}

double error_bound_of(const State& state) {
  return std::visit([](const auto& s) { return s.error_bound; }, state);
}

std::vector<StateVector> core_components(const State& state) {
  if (const auto* pure = std::get_if<CompressedState>(&state)) return {pure->core};
  return pure_components(std::get<MixedState>(state).core);
}

RealMatrix core_correlation_matrix(const State& state) {
  if (const auto* pure = std::get_if<CompressedState>(&state))
    return correlation_matrix(pure->core);
  return density_correlation_matrix(std::get<MixedState>(state).core);
}

RealMatrix correlation_matrix(const State& state) {
  const RealMatrix core = core_correlation_matrix(state);
  RealMatrix inner = vacuum_correlation(modes_of(state));
  inner.topLeftCorner(core.rows(), core.cols()) = core;
  return frame_of(state) * (inner * frame_of(state).transpose());
}

Spectrum spectrum_of(const State& state) {
  const RealMatrix& frame = frame_of(state);
  const RealMatrix core = core_correlation_matrix(state);
  Spectrum spectrum = padded_spectrum(core, modes_of(state));
  spectrum.error_bound = error_bound_of(state);
  spectrum.occupations = detail::occupations_with_core(detail::vacuum_z_values(frame),
                                                       frame.leftCols(core.rows()), core);
  return spectrum;
}

ComplexMatrix density_matrix(const State& state) {
  const int modes = modes_of(state);
  if (modes > kMaxDensityQubits) {
    throw LimitError(
        fmt::format("a density matrix has at most {} qubits, not {}", kMaxDensityQubits, modes));
  }
  const std::vector<Matchgate> gates = preparation_circuit(frame_of(state), core_modes_of(state));
  const ComplexMatrix columns = as_columns(core_components(state), modes, [&](StateVector core) {
    core.resize(modes);
    core.apply(gates);
    return core;
  });
  return columns * columns.adjoint();
}

double exact_fidelity(const State& state, const CompressedState& target, const MemoryLimit& limit) {
  if (const auto* mixed = std::get_if<MixedState>(&state);
      mixed != nullptr && core_modes_of(state) == modes_of(state) &&
      modes_of(state) == target.modes()) {
    const CompressedState in_its_frame{mixed->frame.transpose() * target.frame, target.core};
    const ComplexVector vector = in_its_frame.to_vector(limit).amplitudes();
    return vector.dot(mixed->core * vector).real();
  }
  double sum = 0;
  for (StateVector core : core_components(state)) {
    const double weight = core.squared_norm();
    core.normalise();
    const double distance =
        trace_distance(CompressedState{frame_of(state), std::move(core)}, target, limit);
    sum += weight * (1 - distance * distance);
  }
  return sum;
}

double trace_distance(const State& a, const State& b, const MemoryLimit& limit) {
  if (modes_of(a) != modes_of(b)) {
    throw InputError(fmt::format("the states have {} and {} modes", modes_of(a), modes_of(b)));
  }
  RealMatrix relative_frame = frame_of(b).transpose() * frame_of(a);
  const auto* pure_a = std::get_if<CompressedState>(&a);
  const auto* pure_b = std::get_if<CompressedState>(&b);
  if (pure_a == nullptr || pure_b == nullptr) {
    return std::min(1.0, mixed_distance(a, b, relative_frame, limit));
  }
  const auto [kept, lost_weight] = detail::project_onto_first(
      pure_b->core.modes(), {std::move(relative_frame), pure_a->core}, limit);
  return std::min(1.0, std::hypot(std::sqrt(lost_weight), trace_distance(kept, pure_b->core)));
}

}  // namespace tdoped
