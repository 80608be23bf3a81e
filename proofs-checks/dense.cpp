#include "dense.h"

#include <algorithm>

#include "tdoped/circuits/random_circuits.h"

namespace tdoped::checks {
namespace {

/// A hunt may set every draw of a vector to 0, which is no state. The vacuum then stands in.
ComplexMatrix state_or_vacuum(const ComplexMatrix& density, int modes) {
  return std::abs(density.trace() - 1.0) < 1e-12 ? density : density_matrix(StateVector(modes));
}

StateVector make_core(const Record& instance, Rng& rng) {
  const int t = instance.integer("t");
  const std::string& kind = instance.text("core");
  if (t == 0 || kind == "haar") return random_state(t, rng);
  if (kind == "cat") return cat_state(t, rng.uniform());
  if (kind == "nearly-gaussian")
    return random_state_at_distance(StateVector(t), std::pow(10, rng.uniform(-3, -0.5)), rng);
  if (kind == "even" || t == 1) return random_even_state(t, rng);
  QubitCircuit swap{.qubits = t};
  swap.add("swap", {t / 2 - 1, t / 2});
  return applied(swap, random_compressible_state(t, 0, rng).to_vector());
}

/// Of rank 1 to 4.
ComplexMatrix make_mixed_core(const Record& instance, Rng& rng) {
  const int rank = rng.integer(1, 4);
  if (instance.text("core") == "haar")
    return random_density_matrix(instance.integer("t"), rank, rng);
  ComplexMatrix sum = density_matrix(make_core(instance, rng));
  for (int i = 1; i < rank; ++i) sum += density_matrix(make_core(instance, rng));
  return sum / rank;
}

}  // namespace

void draw_modes_and_nullity(Draw& draw, int most_modes, int most_nullity) {
  draw.integer("t", 0, std::min(draw.integer("n", 1, most_modes), most_nullity));
}

void draw_frame(Draw& draw) {
  draw.choice("frame", {"identity", "permutation", "rotation", "reflection"});
}

RealMatrix make_frame(const Record& instance, Rng& rng) {
  const int n = instance.integer("n");
  const std::string& kind = instance.text("frame");
  if (kind == "identity") return CompressedState::vacuum(n).frame;
  if (kind == "permutation") return random_signed_permutation(n, rng);
  return random_orthogonal(n, kind == "rotation" ? 1 : -1, rng);
}

void draw_compressible(Draw& draw) {
  draw_frame(draw);
  draw.choice("core", {"haar", "even", "nearly-gaussian", "cat", "one-swap"});
}

StateVector make_compressible(const Record& instance, Rng& rng) {
  const StateVector state =
      CompressedState{make_frame(instance, rng), make_core(instance, rng)}.to_vector();
  return std::abs(state.squared_norm() - 1) < 1e-12 ? state : StateVector(state.modes());
}

void draw_perturbed(Draw& draw) {
  draw_compressible(draw);
  draw.choice("noise", {"coherent", "mixture", "flip"});
  draw.real("strength", 1e-4, 1);
}

ComplexMatrix make_perturbed(const Record& instance, double strength, Rng& rng) {
  const int n = instance.integer("n");
  const int t = instance.integer("t");
  const std::string& kind = instance.text("noise");
  if (kind == "coherent") {
    const StateVector state = make_compressible(instance, rng);
    return state_or_vacuum(density_matrix(random_state_at_distance(state, strength, rng)), n);
  }
  const MixedState mixed{make_frame(instance, rng), make_mixed_core(instance, rng)};
  ComplexMatrix other = random_density_matrix(n, rng.integer(1, 4), rng);
  if (kind == "flip" && t < n) {  // One empty mode is filled, which meets the lower bound.
    MixedState flipped = mixed;
    flipped.frame.rightCols<1>() *= -1;
    other = density_matrix(flipped);
  }
  return state_or_vacuum((1 - strength) * density_matrix(mixed) + strength * other, n);
}

void draw_doped_circuit(Draw& draw, int most_modes) {
  const int n = draw.integer("n", 1, most_modes);
  draw.integer("kappa", 1, std::min(2 * n, 6));
  draw.integer("gates", 0, draw.up_to(3, 5));
}

void draw_wide_doped_circuit(Draw& draw) {
  draw.integer("n", 2, draw.up_to(24, 48));
  draw.integer("kappa", 3, 4);
  draw.integer("gates", 0, draw.up_to(10, 24));
}

DopedCircuit make_doped_circuit(const Record& instance, Rng& rng) {
  return random_doped_circuit(instance.integer("n"), instance.integer("gates"),
                              instance.integer("kappa"), rng);
}

StateVector cat_state(int modes, double weight) {
  StateVector state(modes);
  state.scale(std::sqrt(1 - weight));
  state.add(std::sqrt(weight), StateVector(modes, dimension(modes) - 1));
  return state;
}

StateVector applied(const MajoranaSum& sum, StateVector state) {
  state.apply(sum);
  return state;
}

StateVector applied(const DopedCircuit& circuit, StateVector state) {
  circuit.apply(state);
  return state;
}

StateVector applied(const QubitCircuit& circuit, const StateVector& state) {
  ComplexMatrix amplitudes = state.amplitudes();
  circuit.apply(amplitudes);
  return StateVector::from_amplitudes(amplitudes);
}

double difference(StateVector a, const StateVector& b) {
  a.add(-1, b);
  return std::sqrt(a.squared_norm());
}

double commutator(const DopedCircuit& circuit, const MajoranaSum& sum, Rng& rng) {
  const StateVector input = random_state(circuit.modes, rng);
  return difference(applied(circuit, applied(sum, input)), applied(sum, applied(circuit, input)));
}

MajoranaSum particle_number(int modes) {
  MajoranaSum sum;
  for (int k = 0; k < modes; ++k) sum += creation(k) * annihilation(k);
  return sum;
}

Spectrum dense_spectrum(const StateVector& state) { return spectrum_of(correlation_matrix(state)); }

Spectrum dense_spectrum(const ComplexMatrix& density) {
  return spectrum_of(density_correlation_matrix(density));
}

ComplexMatrix in_frame(const ComplexMatrix& density, const RealMatrix& frame) {
  return density_matrix(MixedState{frame.transpose(), density});
}

double distance_to_post_selected(const ComplexMatrix& density, int t) {
  const Index size = dimension(t);
  const double probability = density.diagonal().head(size).real().sum();
  if (probability < 1e-12) return 1;
  ComplexMatrix kept = ComplexMatrix::Zero(density.rows(), density.cols());
  kept.topLeftCorner(size, size) = density.topLeftCorner(size, size) / probability;
  return density_trace_distance(density, kept);
}

double dense_distance(const State& state, const ComplexMatrix& density) {
  return density_trace_distance(density_matrix(state), density);
}

}  // namespace tdoped::checks
