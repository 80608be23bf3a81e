#include "tdoped/learning/simulator.h"

#include <algorithm>
#include <limits>
#include <map>
#include <mutex>
#include <numeric>

#include <Eigen/Jacobi>
#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/base/parallel.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/learning/gate_errors.h"
#include "tdoped/learning/local/bases.h"
#include "tdoped/learning/readout_model.h"
#include "tdoped/learning/simulated_shots.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/compressed/frame_moves.h"
#include "tdoped/states/compressed/top_measurement.h"
#include "tdoped/states/sampling.h"
#include "tdoped/states/shots/misreading.h"
#include "tdoped/states/shots/shot_tree.h"

namespace tdoped {
namespace {

/// The first qubits' unnormalised states, by whether the others read 0.
struct CoreStates {
  ComplexMatrix kept;
  ComplexMatrix leaked;
};

/// The unnormalised state of the first qubits.
ComplexMatrix first_qubits_of(CompressedState state, int qubits, const MemoryLimit& limit) {
  std::vector<int> rows(Index{2} * qubits);
  std::iota(rows.begin(), rows.end(), 0);
  detail::bring_to_front(rows, state, limit);
  ComplexMatrix amplitudes = state.core.amplitudes();
  amplitudes.resize(dimension(qubits), amplitudes.size() / dimension(qubits));
  return amplitudes * amplitudes.adjoint();
}

/// Scales the part in which `mode` is full by sqrt(weight). That is a beam splitter onto a new
/// mode which is then found empty, so the core does not grow.
void attenuate(int mode, double weight, CompressedState& state) {
  const Index top = state.frame.rows();
  state.frame.conservativeResizeLike(RealMatrix::Identity(top + 2, top + 2));
  const Eigen::JacobiRotation<double> splitter(std::sqrt(weight), std::sqrt(1 - weight));
  for (const Index j : {0, 1}) state.frame.applyOnTheLeft(Index{2} * mode + j, top + j, splitter);
  state = detail::TopMeasurement(std::move(state)).remainder(0);
}

GateFault fault_of(const SimulatorOptions& options) {
  return options.unknown_fault.value_or(GateFault{options.gate_error});
}

/// What the three samplers share.
class Simulator : public MeasurementSource {
 public:
  Simulator(State state, std::uint64_t seed, const SimulatorOptions& options)
      : state_(std::move(state)),
        options_(options),
        rates_(options.unknown_rates.value_or(
            FlipRates::uniform(modes_of(state_), options.readout_error))),
        rng_(seed) {}

  [[nodiscard]] int modes() const override { return modes_of(state_); }
  [[nodiscard]] KnownErrors known_errors() const override {
    return {options_.readout_error, error_bound_of(state_), std::nullopt, options_.gate_error};
  }

  std::vector<PairingData> measure_pairings(const std::vector<PairingRequest>& requests) override {
    std::vector<std::uint64_t> seeds(requests.size());
    for (std::uint64_t& seed : seeds) seed = rng_.bits();
    std::vector<PairingData> data(requests.size());
    detail::parallel_for(std::ssize(requests), modes() >= 8, [&](Index i) {
      Rng rng(seeds[i]);
      data[i] = {requests[i].shots, draw_means(requests[i], rng)};
    });
    return data;
  }

  CoreCounts measure_core(const RealMatrix& frame, int qubits, Shots shots_per_basis) override {
    const Index bases = basis_count(qubits);
    to_shots(static_cast<double>(shots_per_basis) * static_cast<double>(bases));
    const CoreStates states = core_states(frame, qubits);
    const Index size = dimension(qubits);
    RealMatrix probabilities(2 * size, bases);
    probabilities << basis_probabilities(states.kept), basis_probabilities(states.leaked);
    detail::misread(probabilities.topRows(size), rates_);
    detail::misread(probabilities.bottomRows(size), rates_);
    CoreCounts::Matrix counts(2 * size, bases);
    for (Index basis = 0; basis < bases; ++basis) {
      const std::vector<Shots> drawn = rng_.multinomial(shots_per_basis, probabilities.col(basis));
      std::copy(drawn.begin(), drawn.end(), counts.col(basis).data());
    }
    return {counts.topRows(size), counts.bottomRows(size)};
  }

  Counts measure_circuit(const QubitCircuit& circuit, Start start, Shots shots) final {
    if (circuit.qubits != modes())
      throw InputError(fmt::format("the circuit has {} qubits, not {}", circuit.qubits, modes()));
    return draw_counts(circuit, start, shots);
  }

 protected:
  virtual Counts draw_counts(const QubitCircuit& circuit, Start start, Shots shots) {
    Counts counts = faultless_counts(circuit, start, shots);
    if (!rates_.any()) return counts;
    const auto rate = [&](Index qubit, bool is_one) {
      return (is_one ? rates_.one_to_zero : rates_.zero_to_one)[qubit];
    };
    return detail::with_flips(std::move(counts), rate, rng_);
  }

  virtual RealVector draw_means(const PairingRequest& request, Rng& rng) = 0;

  /// After that frame is undone; here by the compressed engine.
  [[nodiscard]] virtual CoreStates core_states(const RealMatrix& frame, int qubits) const {
    const Index size = dimension(qubits);
    ComplexMatrix kept = ComplexMatrix::Zero(size, size);
    ComplexMatrix whole = kept;
    const RealMatrix undone = frame.transpose() * frame_of(state_);
    for (const StateVector& component : components()) {
      const CompressedState state{undone, component};
      kept += where_the_others_read_zero(state, qubits);
      whole += first_qubits_of(state, qubits, options_.memory);
    }
    return {kept, whole - kept};
  }

  [[nodiscard]] const MemoryLimit& memory() const { return options_.memory; }
  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const std::vector<StateVector>& components() const {
    std::call_once(has_components_, [&] { components_ = core_components(state_); });
    return components_;
  }
  [[nodiscard]] const FlipRates& rates() const { return rates_; }
  [[nodiscard]] GateFault fault() const { return fault_of(options_); }
  Rng& stream() { return rng_; }

 private:
  Counts faultless_counts(const QubitCircuit& circuit, Start start, Shots shots) {
    if (start == Start::kZeros) return sample(simulate(recognise(circuit, 1e-13)), shots, rng_);
    if (circuit.two_qubit_gates() > 0) {
      return detail::sample_after(recognise(circuit, 1e-13), frame_of(state_), components(), shots,
                                  rng_);
    }
    std::vector<Eigen::Matrix2cd> turns(modes(), Eigen::Matrix2cd::Identity());
    for (const QubitGate& gate : circuit.gates) turns[gate.qubits[0]].applyOnTheLeft(gate.matrix);
    return detail::sample_in_bases(state_, turns, shots, rng_);
  }

  [[nodiscard]] ComplexMatrix where_the_others_read_zero(CompressedState state, int qubits) const {
    if (!rates_.any()) {
      const ComplexVector projected =
          detail::project_onto_first(qubits, std::move(state)).kept.amplitudes();
      return projected * projected.adjoint();
    }
    // A qubit reads 0 with probability 1 - p if it is empty, and p' if it is full.
    double passing = 1;
    for (int k = qubits; k < modes(); ++k) {
      const double if_empty = 1 - rates_.zero_to_one[k];
      attenuate(k, rates_.one_to_zero[k] / if_empty, state);
      const double weight = state.core.squared_norm();
      if (weight < 1e-100) return ComplexMatrix::Zero(dimension(qubits), dimension(qubits));
      state.core.normalise();
      passing *= if_empty * weight;
    }
    return passing * first_qubits_of(std::move(state), qubits, options_.memory);
  }

  State state_;
  mutable std::once_flag has_components_;
  mutable std::vector<StateVector> components_;
  SimulatorOptions options_;
  FlipRates rates_;
  Rng rng_;
};

class MultinomialSimulator final : public Simulator {
 public:
  using Simulator::Simulator;
  [[nodiscard]] std::string sampler() const override { return "multinomial"; }

  double measure_pair(int j, int k, Shots shots) override {
    if (correlation_.size() == 0) correlation_ = correlation_matrix(state());
    RealVector outcomes = Eigen::Vector2d(1 + correlation_(j, k), 1 - correlation_(j, k)) / 2;
    detail::misread(outcomes, rates());
    const auto minus = static_cast<double>(stream().binomial(shots, outcomes[1]));
    return 1 - 2 * minus / static_cast<double>(shots);
  }

 private:
  /// The state as a whole matrix, which faulty gates need.
  const ComplexMatrix& density() const {
    if (const auto* mixed = std::get_if<MixedState>(&state());
        mixed != nullptr && core_modes_of(state()) == modes() && mixed->frame.isIdentity(0))
      return mixed->core;
    std::call_once(has_density_, [&] { density_ = density_matrix(state()); });
    return density_;
  }

  [[nodiscard]] RealVector outcomes(const QubitCircuit& circuit, Start start) const {
    const bool is_local = circuit.two_qubit_gates() == 0;
    if (!is_local && fault().any()) {
      return detail::noisy_outcomes(
          start == Start::kCopy ? density() : density_matrix(StateVector(modes())), circuit,
          fault());
    }
    // One pass over the matrix beats one for each gate over each of many components.
    if (is_local && start == Start::kCopy && modes() <= kMaxDensityQubits &&
        std::holds_alternative<MixedState>(state()) && core_modes_of(state()) + 4 >= modes())
      return detail::noisy_outcomes(density(), circuit, {});
    RealVector probabilities = RealVector::Zero(dimension(modes()));
    const auto add = [&](ComplexMatrix amplitudes) {
      circuit.apply(amplitudes);
      probabilities += amplitudes.cwiseAbs2();
    };
    if (start == Start::kZeros) {
      add(ComplexVector::Unit(probabilities.size(), 0));
    } else {
      for_each_vector(frame_of(state()), add);
    }
    return probabilities;
  }

  Counts draw_counts(const QubitCircuit& circuit, Start start, Shots shots) override {
    RealVector probabilities = outcomes(circuit, start);
    detail::misread(probabilities, rates());
    const std::vector<Shots> drawn = stream().multinomial(shots, probabilities);
    Counts counts;
    for (Index i = 0; i < probabilities.size(); ++i) {
      if (drawn[i] > 0)
        counts.emplace_hint(counts.end(), fmt::format("{:0{}b}", i, modes()), drawn[i]);
    }
    return counts;
  }

  void for_each_vector(const RealMatrix& frame,
                       const std::function<void(const ComplexVector&)>& visit) const {
    const std::vector<Matchgate> gates = preparation_circuit(frame, core_modes_of(state()));
    for (StateVector vector : components()) {
      vector.resize(modes());
      vector.apply(gates);
      visit(vector.amplitudes());
    }
  }

  /// Learners return to the same settings, so distributions are remembered while they are few.
  RealVector distribution(const Pairing& pairing) {
    if (const std::scoped_lock lock(mutex_); remembered_.contains(pairing)) {
      return remembered_.at(pairing);
    }
    RealVector result = RealVector::Zero(dimension(modes()));
    if (fault().any()) {
      result = outcomes(detail::pairing_circuit(pairing), Start::kCopy);
    } else {
      for_each_vector(frame_of(state())(pairing, Eigen::indexing::all),
                      [&](const ComplexVector& amplitudes) { result += amplitudes.cwiseAbs2(); });
    }
    detail::misread(result, rates());
    const std::scoped_lock lock(mutex_);
    const Index bytes = 8 * (std::ssize(remembered_) + 1) * (result.size() + 64);
    if (static_cast<double>(bytes) < std::min(0x1p27, memory().bytes() / 8))
      remembered_[pairing] = result;
    return result;
  }

  RealVector draw_means(const PairingRequest& request, Rng& rng) override {
    std::vector<Shots> counts = rng.multinomial(request.shots, distribution(request.pairing));
    RealVector ones(modes());
    for (int qubit = modes() - 1; qubit >= 0; --qubit) {  // Sum out the top qubit.
      Shots total = 0;
      for (Index i = 0, half = dimension(qubit); i < half; ++i) {
        total += counts[half + i];
        counts[i] += counts[half + i];
      }
      ones[qubit] = static_cast<double>(total);
    }
    return 1 - 2 * ones.array() / static_cast<double>(request.shots);
  }

  [[nodiscard]] CoreStates core_states(const RealMatrix& frame, int qubits) const override {
    const Index size = dimension(qubits);
    RealVector reads_zero = RealVector::Unit(dimension(modes() - qubits), 0);
    detail::average_over_misreading(reads_zero, rates(), qubits);
    CoreStates states{ComplexMatrix::Zero(size, size), ComplexMatrix::Zero(size, size)};
    if (fault().any()) {
      const ComplexMatrix undone =
          detail::after_noisy_gates(density(), detail::undoing_circuit(frame), fault());
      for (Index others = 0; others < reads_zero.size(); ++others) {
        const auto block = undone.block(others * size, others * size, size, size);
        states.kept += reads_zero[others] * block;
        states.leaked += (1 - reads_zero[others]) * block;
      }
      return states;
    }
    for_each_vector(frame.transpose() * frame_of(state()), [&](ComplexMatrix amplitudes) {
      amplitudes.resize(size, reads_zero.size());
      const ComplexMatrix kept = amplitudes * reads_zero.asDiagonal();
      states.kept += kept * amplitudes.adjoint();
      states.leaked += (amplitudes - kept) * amplitudes.adjoint();
    });
    return states;
  }

  RealMatrix correlation_;
  mutable std::once_flag has_density_;
  mutable ComplexMatrix density_;
  std::mutex mutex_;
  std::map<Pairing, RealVector> remembered_;
};

/// Exact shots until `most_exact` have been asked for in all, and from then on their normal limit.
class ShotSimulator final : public Simulator {
 public:
  ShotSimulator(State state, std::uint64_t seed, const SimulatorOptions& options, double most_exact)
      : Simulator(std::move(state), seed, options), exact_left_(most_exact) {
    spend(0);
  }
  [[nodiscard]] std::string sampler() const override { return moments_ ? "normal-limit" : "shots"; }

  std::vector<PairingData> measure_pairings(const std::vector<PairingRequest>& requests) override {
    for (const PairingRequest& request : requests) spend(request.shots);
    return Simulator::measure_pairings(requests);
  }

  /// In the normal limit: a qubit of contrast c, once undone, has the mean square 1 / c^2.
  StringData measure_strings(const std::string& basis, Shots shots,
                             const FlipRates& undone) override {
    spend(shots);
    if (!moments_) return Simulator::measure_strings(basis, shots, undone);
    const auto& [up, down] = rates();
    if (up != down || up != undone.zero_to_one || down != undone.one_to_zero) {
      throw InputError(
          "the normal-limit sampler cannot calibrate strings; give --readout-error "
          "alone, or --sampler shots");
    }
    const RealVector squares = (1 - 2 * up.array()).pow(-2);
    const std::vector<detail::PairString> strings = detail::pair_strings(basis);
    Pairing pairs;
    for (const auto& string : strings) pairs.insert(pairs.end(), {string.j, string.k});
    const RealVector means = moments_->mean(pairs);
    RealMatrix products = moments_->covariance(pairs) + means * means.transpose();
    for (Index i = 0; i < means.size(); ++i) {
      const int first = strings[i].first();
      products(i, i) = squares.segment(first, strings[i].length()).prod();
      if (i == 0 || strings[i - 1].k / 2 != first) continue;
      products(i, i - 1) = products(i - 1, i) *= squares[first];
    }
    const RealMatrix covariance = products - means * means.transpose();
    const RealVector noise =
        semidefinite_root(covariance) * stream().normal_matrix(means.size(), 1);
    return {shots, means + noise / std::sqrt(static_cast<double>(shots)), covariance};
  }

 private:
  void spend(Shots shots) {
    exact_left_ -= static_cast<double>(shots);
    if (exact_left_ <= 0 && !moments_) moments_.emplace(state(), memory());
  }

  RealVector draw_means(const PairingRequest& request, Rng& rng) override {
    if (moments_) return draw_normal_means(request, rng);
    State rotated = state();
    std::visit([&](auto& s) { s.frame = frame_of(state())(request.pairing, Eigen::indexing::all); },
               rotated);
    ZTally tally(modes());
    draw_shots(rotated, request.shots, rng,
               [&](const std::string& bits, Shots count) { tally.add(bits, count); });
    RealVector means = tally.means();
    if (!rates().any()) return means;
    // Given the true bits, the qubits are misread independently.
    const auto shots = static_cast<double>(request.shots);
    for (int k = 0; k < modes(); ++k) {
      const Shots ones = std::llround(shots * (1 - means[k]) / 2);
      const Shots lost = rng.binomial(ones, rates().one_to_zero[k]);
      const Shots gained = rng.binomial(request.shots - ones, rates().zero_to_one[k]);
      means[k] += 2 * static_cast<double>(lost - gained) / shots;
    }
    return means;
  }

  /// Misreading turns a mean z into c z + o, and scales the covariance of two qubits by their c.
  RealVector draw_normal_means(const PairingRequest& request, Rng& rng) const {
    const auto& [up, down] = rates();
    const RealVector contrasts = 1 - (up + down).array();
    const RealVector means =
        contrasts.cwiseProduct(moments_.value().mean(request.pairing)) + down - up;
    RealMatrix covariance = contrasts.asDiagonal() * moments_.value().covariance(request.pairing) *
                            contrasts.asDiagonal();
    covariance.diagonal() = 1 - means.array().square();
    const RealVector noise = semidefinite_root(covariance) * rng.normal_matrix(modes(), 1);
    return means + noise / std::sqrt(static_cast<double>(request.shots));
  }

  double exact_left_;
  std::optional<detail::PairingMoments> moments_;
};

void validate_rates(const FlipRates& rates, int modes) {
  for (const RealVector* side : {&rates.zero_to_one, &rates.one_to_zero}) {
    if (side->size() != modes || !(side->array() >= 0 && side->array() <= 1).all())
      throw InputError(fmt::format("flip rates are {} probabilities of each kind", modes));
  }
}

bool is_multinomial(const State& state, const SimulatorOptions& options) {
  if (options.sampler != Sampler::kAuto) return options.sampler == Sampler::kMultinomial;
  return modes_of(state) <= std::max(16, core_modes_of(state) + 2);
}

void require_noisy_gates(const State& state, const SimulatorOptions& options) {
  if (modes_of(state) > kMaxDensityQubits) {
    throw LimitError(fmt::format(
        "faulty gates are simulated on at most {} qubits, not {}; the test with --settings local "
        "has none",
        kMaxDensityQubits, modes_of(state)));
  }
  if (!is_multinomial(state, options))
    throw InputError("only the multinomial sampler simulates faulty gates");
  options.memory.require(vector_bytes(2 * modes_of(state), 4), "the density matrix");
}

double most_exact_shots(const State& state, Sampler sampler) {
  constexpr double kAll = std::numeric_limits<double>::infinity();
  if (sampler != Sampler::kAuto) return sampler == Sampler::kShots ? kAll : 0;
  if (modes_of(state) <= 24) return kAll;
  // The cost of a shot grows fourfold with each mode of the core.
  return modes_of(state) <= 30 && core_modes_of(state) <= 5 ? 3e7 : 0;
}

}  // namespace

MixedState noisy_state(const QubitCircuit& circuit, const GateFault& fault) {
  const ComplexMatrix zeros = density_matrix(State(CompressedState::vacuum(circuit.qubits)));
  return MixedState::from_density_matrix(detail::after_noisy_gates(zeros, circuit, fault));
}

std::unique_ptr<MeasurementSource> simulated_source(State state, std::uint64_t seed,
                                                    const SimulatorOptions& options) {
  if (!(options.gate_error >= 0 && options.gate_error <= 1))
    throw InputError("a gate error is from 0 to 1");
  if (fault_of(options).any()) require_noisy_gates(state, options);
  if (options.unknown_rates) validate_rates(*options.unknown_rates, modes_of(state));
  if (is_multinomial(state, options)) {
    options.memory.require(vector_bytes(modes_of(state), 8),
                           fmt::format("the multinomial sampler on {} modes", modes_of(state)));
    return std::make_unique<MultinomialSimulator>(std::move(state), seed, options);
  }
  const auto [up, down] =
      options.unknown_rates.value_or(FlipRates::uniform(1, options.readout_error));
  if ((up + down).maxCoeff() >= 1)
    throw InputError("only the multinomial sampler takes a read-out error that is not under 0.5");
  const double most_exact = most_exact_shots(state, options.sampler);
  return std::make_unique<ShotSimulator>(std::move(state), seed, options, most_exact);
}

}  // namespace tdoped
