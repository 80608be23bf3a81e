#include "tdoped/learning/simulator.h"

#include <map>
#include <mutex>
#include <numeric>

#include <fmt/core.h>

#include "tdoped/base/detail/bits.h"
#include "tdoped/base/detail/parallel.h"
#include "tdoped/base/errors.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/learning/detail/normal_limit.h"
#include "tdoped/learning/detail/readout.h"
#include "tdoped/learning/detail/stand_in.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/detail/frame_moves.h"
#include "tdoped/states/detail/top_measurement.h"
#include "tdoped/states/sampling.h"

namespace tdoped {
namespace {

/// The first qubits' unnormalised states, by whether the others read 0.
struct CoreStates {
  ComplexMatrix kept;
  ComplexMatrix leaked;
};

/// What the three samplers share.
class Simulator : public MeasurementSource {
 public:
  Simulator(State state, std::uint64_t seed, const SimulatorOptions& options)
      : state_(std::move(state)),
        components_(core_components(state_)),
        options_(options),
        rates_(options.unknown_rates.value_or(
            FlipRates::uniform(modes_of(state_), options.readout_error))),
        rng_(seed) {}

  [[nodiscard]] int modes() const override { return modes_of(state_); }
  [[nodiscard]] KnownErrors known_errors() const override {
    return {options_.readout_error, error_bound_of(state_)};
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
    const CoreStates states = core_states(frame.transpose() * frame_of(state_), qubits);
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
    const DopedCircuit doped = recognise(circuit, 1e-13);
    if (start == Start::kZeros) return sample(simulate(doped), shots, rng_);
    return detail::sample_after(doped, frame_of(state_), components_, shots, rng_);
  }

  virtual RealVector draw_means(const PairingRequest& request, Rng& rng) = 0;

  /// For the state's core in the given frame; here by the compressed engine.
  [[nodiscard]] virtual CoreStates core_states(const RealMatrix& frame, int qubits) const {
    const Index size = dimension(qubits);
    ComplexMatrix kept = ComplexMatrix::Zero(size, size);
    ComplexMatrix whole = kept;
    std::vector<int> rows(Index{2} * qubits);
    std::iota(rows.begin(), rows.end(), 0);
    for (const StateVector& component : components_) {
      CompressedState state{frame, component};
      const ComplexVector projected = detail::project_onto_first(qubits, state).kept.amplitudes();
      kept += projected * projected.adjoint();
      detail::bring_to_front(rows, state, options_.memory);
      ComplexMatrix amplitudes = state.core.amplitudes();
      amplitudes.resize(size, amplitudes.size() / size);
      whole += amplitudes * amplitudes.adjoint();
    }
    return {kept, whole - kept};
  }

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const std::vector<StateVector>& components() const { return components_; }
  [[nodiscard]] const FlipRates& rates() const { return rates_; }
  Rng& stream() { return rng_; }

 private:
  State state_;
  std::vector<StateVector> components_;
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
  Counts draw_counts(const QubitCircuit& circuit, Start start, Shots shots) override {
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
    for_each_vector(frame_of(state())(pairing, Eigen::all),
                    [&](const ComplexVector& amplitudes) { result += amplitudes.cwiseAbs2(); });
    detail::misread(result, rates());
    const std::scoped_lock lock(mutex_);
    if ((std::ssize(remembered_) + 1) * (result.size() + 64) < (1 << 24))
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
    for_each_vector(frame, [&](ComplexMatrix amplitudes) {
      amplitudes.resize(size, reads_zero.size());
      const ComplexMatrix kept = amplitudes * reads_zero.asDiagonal();
      states.kept += kept * amplitudes.adjoint();
      states.leaked += (amplitudes - kept) * amplitudes.adjoint();
    });
    return states;
  }

  RealMatrix correlation_;
  std::mutex mutex_;
  std::map<Pairing, RealVector> remembered_;
};

class ShotSimulator final : public Simulator {
 public:
  using Simulator::Simulator;
  [[nodiscard]] std::string sampler() const override { return "shots"; }

 private:
  RealVector draw_means(const PairingRequest& request, Rng& rng) override {
    State rotated = state();
    std::visit([&](auto& s) { s.frame = frame_of(state())(request.pairing, Eigen::all); }, rotated);
    ZTally tally(modes());
    draw_shots(rotated, request.shots, rng,
               [&](const std::string& bits, Shots count) { tally.add(bits, count); });
    return tally.means();
  }
};

class NormalLimitSimulator final : public Simulator {
 public:
  NormalLimitSimulator(State state, std::uint64_t seed, const SimulatorOptions& options)
      : Simulator(std::move(state), seed, options), moments_(this->state(), options.memory) {}
  [[nodiscard]] std::string sampler() const override { return "normal-limit"; }

 private:
  RealVector draw_means(const PairingRequest& request, Rng& rng) override {
    const RealVector noise =
        semidefinite_root(moments_.covariance(request.pairing)) * rng.normal_matrix(modes(), 1);
    return moments_.mean(request.pairing) + noise / std::sqrt(static_cast<double>(request.shots));
  }

  detail::PairingMoments moments_;
};

bool misreads(const SimulatorOptions& options) {
  return options.readout_error > 0 || options.unknown_rates;
}

void validate_rates(const FlipRates& rates, int modes) {
  for (const RealVector* side : {&rates.zero_to_one, &rates.one_to_zero}) {
    if (side->size() != modes || !(side->array() >= 0 && side->array() <= 1).all())
      throw InputError(fmt::format("flip rates are {} probabilities of each kind", modes));
  }
}

Sampler choose_sampler(const State& state, const SimulatorOptions& options) {
  if (options.sampler != Sampler::kAuto) return options.sampler;
  const int modes = modes_of(state);
  if (modes <= std::max(16, core_modes_of(state) + 2) || misreads(options)) {
    return Sampler::kMultinomial;
  }
  // The cost of a shot grows fourfold with each mode of the core.
  const int most_modes = core_modes_of(state) <= 5 ? 30 : 24;
  return modes <= most_modes ? Sampler::kShots : Sampler::kNormalLimit;
}

}  // namespace

std::unique_ptr<MeasurementSource> simulated_source(State state, std::uint64_t seed,
                                                    const SimulatorOptions& options) {
  if (options.unknown_rates) validate_rates(*options.unknown_rates, modes_of(state));
  const Sampler sampler = choose_sampler(state, options);
  if (sampler == Sampler::kMultinomial) {
    options.memory.require(vector_bytes(modes_of(state), 8),
                           fmt::format("the multinomial sampler on {} modes", modes_of(state)));
    return std::make_unique<MultinomialSimulator>(std::move(state), seed, options);
  }
  if (misreads(options)) throw InputError("read-out errors need the multinomial sampler");
  if (sampler == Sampler::kShots) {
    return std::make_unique<ShotSimulator>(std::move(state), seed, options);
  }
  return std::make_unique<NormalLimitSimulator>(std::move(state), seed, options);
}

}  // namespace tdoped
