#include "tdoped/circuits/encoding_search.h"

#include "router.h"
#include "support.h"

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/random_circuits.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/io/state_files.h"
#include "tdoped/states/random_states.h"

namespace tdoped {
namespace {

EncodedState run_encoded(const QubitCircuit& circuit) {
  EncodedCircuit found = find_encoding(circuit);
  return {simulate(found.circuit, {.tolerance = 1e-10}), std::move(found.encoding)};
}

/// By the definition of an encoding, and the oracle.
ComplexVector amplitudes_on_qubits(const EncodedState& encoded) {
  const auto& [order, bases] = encoded.encoding;
  QubitCircuit turns{.qubits = static_cast<int>(order.size())};
  for (int k = 0; k < turns.qubits; ++k) turns.gates.push_back({bases[k], {k}});
  const ComplexVector turned =
      oracle::apply(turns, oracle::vector_of(std::get<CompressedState>(encoded.state)));
  ComplexVector result(turned.size());
  for (Index i = 0; i < turned.size(); ++i) {
    Index place = 0;
    for (int k = 0; k < turns.qubits; ++k) place += ((i >> k) % 2) << order[k];
    result[place] = turned[i];
  }
  return result;
}

void expect_the_oracles_state(const QubitCircuit& circuit, const EncodedState& encoded) {
  EXPECT_LT(oracle::distance(amplitudes_on_qubits(encoded),
                             oracle::apply(circuit, oracle::vacuum(circuit.qubits))),
            1e-8);
}

EncodedState random_encoded_state(int modes, int core, bool rotated, Rng& rng) {
  EncodedState result{CompressedState{random_orthogonal(modes, rng.integer(0, 1) * 2 - 1, rng),
                                      random_state(core, rng)},
                      Encoding::as_written(modes)};
  for (int k = 0; k < modes; ++k) {
    std::swap(result.encoding.qubit_order[k], result.encoding.qubit_order[rng.integer(0, k)]);
    if (rotated && k % 5 != 3) result.encoding.bases[k] = random_unitary(2, rng);
  }
  return result;
}

QubitCircuit ising_in_zz(int qubits, int steps, bool from_plus) {
  QubitCircuit circuit{.qubits = qubits};
  for (int k = 0; k < qubits && from_plus; ++k) circuit.add("h", {k});
  for (int step = 0; step < steps; ++step) {
    for (int k = 0; k + 1 < qubits; ++k) circuit.add("rzz", {k, k + 1}, {0.4 + 0.01 * k});
    for (int k = 0; k < qubits; ++k) circuit.add("rx", {k}, {0.7});
  }
  return circuit;
}

const std::vector<std::string> dopings{"swap", "cp", "cz", "fswap"};

TEST(EncodingSearch, RoutedCircuitsAgreeWithTheOracle) {
  Rng rng(1);
  const std::array devices{grid_device(1, 8), grid_device(3, 3), heavy_hex_device(3, 3)};
  for (int trial = 0; trial < 36; ++trial) {
    SCOPED_TRACE(trial);
    const Device& device = devices[trial % 3];
    const int qubits = rng.integer(5, static_cast<int>(device.size()));
    QubitCircuit circuit = doped_line(qubits, 20, {dopings[trial % 4]}, rng);
    if (trial % 9 < 3) circuit = broken_up(circuit);  // So that SWAPs fall inside the gates.
    circuit = resynthesised(routed(circuit, device, rng).circuit, rng);
    const EncodedState encoded = run_encoded(circuit);
    expect_the_oracles_state(circuit, encoded);
    EXPECT_LE(spectrum_of(encoded.state).nullity(), 4);
  }
}

TEST(EncodingSearch, TheUnroutedStateIsRecovered) {
  Rng rng(2);
  const std::array devices{grid_device(1, 30), grid_device(6, 6), heavy_hex_device(3, 11)};
  for (int trial = 0; trial < 24; ++trial) {
    SCOPED_TRACE(trial);
    const QubitCircuit plain = doped_line(
        30, 300, {dopings[trial % 4], dopings[trial / 4 % 4], "fswap", "fswap", "cp"}, rng);
    const auto [circuit, qubit_of] = routed(plain, devices[trial % 3], rng);
    const Spectrum expected = spectrum_of(simulate(recognise(plain)));
    const EncodedCircuit found = find_encoding(resynthesised(circuit, rng));
    ASSERT_LE(total_kappa(found.circuit), 12);
    const Spectrum spectrum = EncodedState{simulate(found.circuit), found.encoding}.spectrum();
    EXPECT_LE(spectrum.nullity(), expected.nullity());
    EXPECT_LT((spectrum.occupations(qubit_of) - expected.occupations).norm(), 1e-6);
    EXPECT_NEAR(spectrum.occupations.sum(), expected.occupations.sum(), 1e-6);  // The rest are 0.
  }
}

TEST(EncodingSearch, CircuitsWithNoGoodEncodingAreStillExact) {
  Rng rng(3);
  for (int trial = 0; trial < 40; ++trial) {
    SCOPED_TRACE(trial);
    const int qubits = rng.integer(1, 6);
    QubitCircuit circuit = random_clifford_t_circuit(qubits, 25, rng);
    if (qubits > 2 && trial % 2 == 0) {
      circuit.gates.insert(circuit.gates.begin() + 9, {random_unitary(4, rng), {2, 0}});
      circuit.add("swap", {1, 2});
    }
    expect_the_oracles_state(circuit, run_encoded(circuit));
  }
}

TEST(EncodingSearch, TheIsingCircuitIsFoundInItsUsualBasis) {
  for (const bool from_plus : {true, false}) {
    const QubitCircuit small = ising_in_zz(7, 3, from_plus);
    expect_the_oracles_state(small, run_encoded(small));
    // |0...0> is there the sum of two Gaussian states of opposite parity.
    const EncodedState large = run_encoded(ising_in_zz(40, 5, from_plus));
    EXPECT_EQ(spectrum_of(large.state).nullity(), from_plus ? 0 : 1);
    EXPECT_EQ(large.encoding.rotated_qubits().size(), 40);
  }
}

TEST(EncodingSearch, AStrayGateIsPutAtTheLowEnd) {
  QubitCircuit circuit = ising_in_zz(40, 2, true);
  circuit.add("rz", {38}, {0.3});
  const QubitCircuit rest = ising_in_zz(40, 3, false);
  circuit.gates.insert(circuit.gates.end(), rest.gates.begin(), rest.gates.end());
  const EncodedCircuit found = find_encoding(circuit);
  EXPECT_EQ(found.encoding.qubit_order[1], 38);
  EXPECT_LE(total_kappa(found.circuit), 4);
}

TEST(EncodedStates, ShotsInAnyBasisAreExact) {
  Rng rng(4);
  for (const int core : {0, 1, 3}) {
    // One shot at a time, so that three qubits are measured before the rest are expanded.
    const EncodedState encoded = random_encoded_state(12, core, true, rng);
    const RealVector probabilities = amplitudes_on_qubits(encoded).cwiseAbs2();
    const std::vector<int>& order = encoded.encoding.qubit_order;
    const std::array watched{order[11], order[10], order[9], order[8], order[0]};
    RealVector marginal = RealVector::Zero(32);
    for (Index i = 0; i < probabilities.size(); ++i) {
      Index outcome = 0;
      for (const int qubit : watched) outcome = 2 * outcome + (i >> qubit) % 2;
      marginal[outcome] += probabilities[i];
    }
    Counts counts;
    for (int shot = 0; shot < 3000; ++shot) {
      const std::string bits = encoded.sample(1, rng).begin()->first;
      std::string key;
      for (const int qubit : watched) key += bits.rbegin()[qubit];
      ++counts[key];
    }
    EXPECT_GT(goodness_of_fit(counts, marginal), 1e-4) << core;
  }
}

TEST(EncodedStates, ShotsOfALongChainKeepItsSymmetries) {
  // exp(-i ZZ) on each bond of |+...+>, read in the basis X: a chain of independent flips of pairs.
  QubitCircuit circuit{.qubits = 40};
  for (int k = 0; k < 40; ++k) circuit.add("h", {k});
  for (int k = 0; k < 39; ++k) circuit.add("rzz", {k, k + 1}, {1.0});
  for (int k = 0; k < 40; ++k) circuit.add(k == 0 ? "id" : "h", {k});
  Rng rng(5);
  double ones = 0;
  for (const auto& [bits, count] : run_encoded(circuit).sample(400, rng)) {
    int flipped = 0;
    for (int k = 0; k < 39; ++k) ones += static_cast<double>(count * (flipped ^= bits[k] - '0'));
  }
  EXPECT_NEAR(ones / (400 * 39), std::pow(std::sin(0.5), 2), 0.015);
}

TEST(EncodedStates, MeansAreThoseOfTheQubits) {
  Rng rng(6);
  for (int trial = 0; trial < 8; ++trial) {
    EncodedState encoded = random_encoded_state(5, trial % 4, trial > 1, rng);
    const ComplexVector amplitudes = amplitudes_on_qubits(encoded);
    if (trial > 5) {
      const auto pure = std::get<CompressedState>(encoded.state);
      encoded.state = MixedState{pure.frame, density_matrix(pure.core)};
    }
    const MajoranaSum sum = random_sum(5, 8, rng);
    const Complex expected = amplitudes.dot(oracle::apply(sum, amplitudes).col(0));
    EXPECT_LT(std::abs(encoded.expectation(sum) - expected), 1e-7);
    const RealVector occupations = spectrum_of(oracle::correlation(amplitudes)).occupations;
    EXPECT_LT((encoded.spectrum().occupations - occupations).norm(), 1e-7);
    const State plain = reencoded(encoded, Encoding::as_written(5));
    EXPECT_LT((oracle::density_of(plain) - amplitudes * amplitudes.adjoint()).norm(), 1e-7);
  }
}

TEST(EncodedStates, ABasisMayBeUnitaryOnlyToRounding) {
  EncodedState encoded{CompressedState::vacuum(1), Encoding::as_written(1)};
  encoded.encoding.bases[0] << 0.6, -0.8, 0.8 + 3e-14, 0.6;
  EXPECT_NEAR(encoded.spectrum().occupations[0], 0.64, 1e-12);
}

TEST(EncodedStates, ALargeStateMovesToANearEncoding) {
  Rng rng(7);
  EncodedState encoded = random_encoded_state(30, 2, false, rng);
  Encoding near = encoded.encoding;
  std::swap(near.qubit_order[3], near.qubit_order[5]);
  near.bases[0] = random_unitary(2, rng);
  const EncodedState moved{reencoded(encoded, near), near};
  EXPECT_LT((moved.spectrum().occupations - encoded.spectrum().occupations).norm(), 1e-6);
  EXPECT_THAT(error_of<LimitError>([&] {
                reencoded(encoded, Encoding::as_written(30), {.memory = MemoryLimit(1e6)});
              }),
              HasSubstr("another encoding"));
}

TEST(EncodedStates, OnlyTheyAreSavedInVersion2) {
  Rng rng(8);
  const Scratch folder;
  const EncodedState encoded = random_encoded_state(5, 2, true, rng);
  save_state(folder / "a.npz", encoded.state, encoded.encoding);
  EXPECT_TRUE(read_state_file(folder / "a.npz").encoding == encoded.encoding);
  EXPECT_LT(
      oracle::distance(oracle::vector_of(std::get<CompressedState>(read_state(folder / "a.npz"))),
                       amplitudes_on_qubits(encoded)),
      1e-10);
  save_state(folder / "b.npz", encoded.state, Encoding::as_written(5));
  EXPECT_FALSE(read_state_file(folder / "b.npz").encoding);

  Encoding bad = encoded.encoding;
  bad.bases[3] *= 1.01;
  save_state(folder / "c.npz", encoded.state, bad);
  EXPECT_THAT(error_of([&] { read_state(folder / "c.npz"); }),
              HasSubstr("c.npz: bases: entry 3 is not unitary"));
  bad.qubit_order[0] = bad.qubit_order[1];
  save_state(folder / "c.npz", encoded.state, bad);
  EXPECT_THAT(error_of([&] { read_state(folder / "c.npz"); }), HasSubstr("twice"));
}

TEST(Compiling, AStateIsPreparedOnNeighbours) {
  Rng rng(9);
  for (int core = 0; core <= 6; ++core) {
    CompressedState state{random_orthogonal(6, core % 2 * 2 - 1, rng), random_state(core, rng)};
    if (core == 3 || core == 4) {
      state.core.clear_sector(core % 2);
      state.core.normalise();
    }
    const QubitCircuit circuit = compile(state);
    EXPECT_LT(oracle::distance(oracle::apply(circuit, oracle::vacuum(6)), oracle::vector_of(state)),
              1e-10);
    EXPECT_LE(circuit.two_qubit_gates(), 15 + 10 * dimension(core));
    for (const QubitGate& gate : circuit.gates) EXPECT_LE(gate.qubits.back() - gate.qubits[0], 1);
  }
}

}  // namespace
}  // namespace tdoped
