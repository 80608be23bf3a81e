#include <algorithm>

#include "compression/support.h"
#include "near.h"

#include "tdoped/circuits/random_circuits.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::checks {
namespace {

/// The same unitary from steps that do not conserve the number. A gate is followed by a Gaussian
/// unitary g, which the next layer undoes: a rotation within its Majoranas ("turned"), a rotation
/// towards a fifth ("wide"), or that fifth Majorana itself ("odd").
DopedCircuit disguised(DopedCircuit circuit, const std::string& kind, Rng& rng) {
  for (std::size_t i = 1; i < circuit.steps.size(); i += 2) {
    MajoranaSum& gate = std::get<NonGaussianGate>(circuit.steps[i]).unitary;
    const std::vector<int> own = support(gate);
    if (own.size() < 4) continue;  // A phase of 0.
    int other = 0;
    while (std::ranges::count(own, other) > 0) ++other;
    if (kind == "turned") other = own[2];
    auto& layer = std::get<RealMatrix>(circuit.steps[i + 1]);
    if (kind == "odd") {
      gate = majoranas({other}) * gate;
      layer *= -1;
      layer.col(other) *= -1;
    } else {
      const double angle = rng.uniform(0.1, 1.4);
      const double c = std::cos(angle);
      const double s = std::sin(angle);
      gate = (MajoranaSum(std::cos(angle / 2)) + std::sin(angle / 2) * majoranas({own[0], other})) *
             gate;
      const std::vector<int> pair{own[0], other};
      layer(Eigen::indexing::all, pair) =
          RealMatrix(layer(Eigen::indexing::all, pair) * RealMatrix{{c, -s}, {s, c}});
    }
  }
  return circuit;
}

/// The rank of the part of a_j -> U a_j U^dag that is not linear. No core can be smaller.
int nonlinear_modes(const DopedCircuit& circuit, Rng& rng) {
  const int n = circuit.modes;
  const StateVector input = random_state(n, rng);
  const StateVector output = applied(circuit, input);
  ComplexMatrix images(dimension(n), n);
  ComplexMatrix linear(dimension(n), n);
  for (int j = 0; j < n; ++j) {
    images.col(j) = applied(circuit, applied(annihilation(j), input)).amplitudes();
    linear.col(j) = applied(annihilation(j), output).amplitudes();
  }
  const ComplexMatrix basis = qr_basis(linear, n);
  const RealVector values = singular_system(images - basis * (basis.adjoint() * images)).values;
  return static_cast<int>((values.array() > 1e-7).count());
}

void generate(Draw& draw) {
  const bool plain = draw.choice("steps", {"conserving", "turned", "wide", "odd"}) == "conserving";
  draw.integer("n", plain ? 2 : 3, draw.up_to(10, 15));
  draw.integer("gates", 0, 3);
}

void evaluate(const Record& instance, Rng& rng, Evidence& evidence) {
  const int n = instance.integer("n");
  const int t = instance.integer("gates");
  const std::string& steps = instance.text("steps");
  const int kappa_t = (steps == "wide" || steps == "odd" ? 5 : 4) * t;
  const DopedCircuit plain = random_number_preserving_circuit(n, t, rng);
  const DopedCircuit circuit = steps == "conserving" ? plain : disguised(plain, steps, rng);

  const auto change = [&](const DopedCircuit& part) {
    return commutator(part, particle_number(part.modes), rng);
  };
  const CompressedUnitary parts = compress_number_preserving(circuit);
  evidence.claim.vanishes("same unitary", mismatch(circuit, parts.circuit(), rng));
  evidence.claim.vanishes("number change", change({n, {parts.before}}) + change(parts.inner) +
                                               change({n, {parts.after}}));
  const int touched = qubits_touched(circuit, parts, rng);
  const int half = (kappa_t + 1) / 2;
  if (steps == "conserving")
    evidence.claim.at_most("qubits touched", touched, kappa_t).vacuous_if(kappa_t >= n);
  counted(evidence, "our ⌈κt/2⌉ qubits", touched, half, half >= n);
  counted(evidence, "our step: non-linear modes", nonlinear_modes(circuit, rng), half, half >= n);

  // With its last gate not undone the circuit changes the number, and must still be kept whole.
  DopedCircuit changing = circuit;
  changing.steps.back() = plain.steps.back();
  evidence.claim.vanishes("same unitary, not conserving",
                          mismatch(changing, compress_number_preserving(changing).circuit(), rng));
}

const RegisterClaim registration({
    .id = "number-preserving-compression",
    .topic = "Compression",
    .paper = {29},
    .statement = "If every gate conserves the particle number, so can G_A, G_B and u, with u on "
                 "κt qubits. We find that ⌈κt/2⌉ are enough, and that only the whole circuit has "
                 "to conserve it.",
    .control = "u fits on ⌈κt/2⌉ − 1 qubits.",
    .generate = generate,
    .evaluate = evaluate,
});

}  // namespace
}  // namespace tdoped::checks
