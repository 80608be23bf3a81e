// For each sample bound, the states on which it is hardest to meet, and what failing means there.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "dense.h"

#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/learning/tester.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::hard {

/// The fewest modes on which a pure state of definite parity can be other than Gaussian.
inline constexpr int kCore = 4;

/// One run on one state with so many copies. It returns whether the run failed.
using Trial = std::function<bool(double copies)>;
using Trials = std::vector<Trial>;

/// `fails(source, state, copies)` for each state.
template <class Fails>
Trials on_each(const std::vector<State>& states, Rng& rng, const Fails& fails) {
  Trials trials;
  for (const State& state : states) {
    const std::shared_ptr<MeasurementSource> source = simulated_source(state, rng.bits());
    trials.emplace_back([=](double copies) { return fails(*source, state, copies); });
  }
  return trials;
}

inline ComplexMatrix maximally_mixed(int modes) {
  return ComplexMatrix::Identity(dimension(modes), dimension(modes)) / std::ldexp(1.0, modes);
}

/// Cats just farther than `distance` from the vacuum, beside empty modes, and a Haar-random core.
/// An error of distance^2 in the correlation matrix makes the cats' levels cross the empty ones.
inline std::vector<State> pure_states(int n, double distance, Rng& rng) {
  std::vector<State> states;
  for (const double weight : {1.5, 3.0}) {
    states.emplace_back(CompressedState{random_orthogonal(n, rng),
                                        checks::cat_state(kCore, weight * distance * distance)});
  }
  states.emplace_back(random_compressible_state(n, kCore, rng));
  return states;
}

/// Columns F with F F^dag = G_frame^dag rho G_frame.
inline ComplexMatrix factor_in(const RealMatrix& frame, const State& state) {
  const std::vector<StateVector> cores = core_components(state);
  const RealMatrix relative = frame.transpose() * frame_of(state);
  ComplexMatrix factor(dimension(mode_count(frame)), std::ssize(cores));
  for (Index i = 0; i < factor.cols(); ++i)
    factor.col(i) = CompressedState{relative, cores[i]}.to_vector().amplitudes();
  return factor;
}

/// The trace distance, on the span of the learned core and of what leaks from it.
inline double distance(const State& learned, const State& truth) {
  const ComplexMatrix factor = factor_in(frame_of(learned), truth);
  const Index size = dimension(kCore);
  const ComplexMatrix leak = factor.bottomRows(factor.rows() - size);
  ComplexMatrix small(size + factor.cols(), factor.cols());
  small << factor.topRows(size), qr_basis(leak, leak.cols()).adjoint() * leak;
  ComplexMatrix estimate = ComplexMatrix::Zero(small.rows(), small.rows());
  for (const StateVector& core : core_components(learned))
    estimate.topLeftCorner(size, size) += density_matrix(core);
  return density_trace_distance(estimate, small * small.adjoint());
}

/// Lemmas 37 and 38.
inline Trials estimation(CorrelationEstimate (*estimator)(MeasurementSource&, double), int n,
                         double epsilon, Rng& rng) {
  Trials trials;
  for (const State& state :
       std::vector<State>{MixedState::from_density_matrix(maximally_mixed(n)),
                          CompressedState::vacuum(n), random_compressible_state(n, n, rng)}) {
    const std::shared_ptr<MeasurementSource> source = simulated_source(state, rng.bits());
    trials.emplace_back([=, truth = correlation_matrix(state)](double copies) {
      const RealMatrix error = estimator(*source, copies).correlation - truth;
      return normal_eigenvalues(error).maxCoeff() > epsilon;
    });
  }
  return trials;
}

/// Pure states of n qubits, as in Lemma 42.
inline Trials tomography(int n, double epsilon, Rng& rng) {
  const std::vector<State> states{CompressedState::from_vector(random_state(n, rng)),
                                  CompressedState::from_vector(StateVector(n))};
  return on_each(states, rng, [=](MeasurementSource& source, const State& state, double copies) {
    const CoreCounts counts =
        source.measure_core(frame_of(state), n, to_shots(copies / std::pow(3, n)));
    return trace_distance(StateVector::from_amplitudes(pure_tomography(counts.kept, 1).state),
                          std::get<CompressedState>(state).core) > epsilon;
  });
}

/// Theorem 44's first round owes epsilon / 2. An exact second round leaves the root of the leak.
inline Trials first_round(int n, double epsilon, Rng& rng) {
  return on_each(pure_states(n, epsilon / 2, rng), rng,
                 [=](MeasurementSource& source, const State& state, double copies) {
                   const ComplexMatrix factor = factor_in(
                       normal_form(estimate_by_pairings(source, copies).correlation).frame, state);
                   return factor.bottomRows(factor.rows() - dimension(kCore)).norm() > epsilon / 2;
                 });
}

/// Algorithm 1 or 3. Half the copies go to each round, which is within a factor 2 of the best
/// split.
inline Trials learning(int n, const LearningGoal& goal, Rng& rng) {
  std::vector<State> states = pure_states(n, goal.epsilon, rng);
  if (goal.mixed)
    states.emplace(states.begin(), MixedState{random_orthogonal(n, rng), maximally_mixed(kCore)});
  return on_each(states, rng, [=](MeasurementSource& source, const State& state, double copies) {
    const Shots per_basis = to_shots(copies / 2 / std::pow(3, kCore));
    return distance(learn(source, goal, copies / 2, per_basis).state, state) > goal.epsilon;
  });
}

/// Algorithm 2 at t = 0, on states at its two thresholds. One mode filled with probability
/// epsilon_A is that close; a cat of weight w is at least sqrt(w) from every pure Gaussian state.
inline Trials testing(int n, const TestingGoal& goal, Rng& rng) {
  const auto unless = [goal](TestVerdict right) {
    return [=](MeasurementSource& source, const State& /*state*/, double copies) {
      return test_by_threshold(source, goal, copies).verdict != right;
    };
  };
  const RealMatrix frame = random_orthogonal(n, rng);
  const ComplexMatrix filled{{1 - goal.close, 0}, {0, goal.close}};
  Trials trials = on_each({MixedState{frame, filled}, CompressedState::vacuum(n)}, rng,
                          unless(TestVerdict::kClose));
  const CompressedState far{frame, checks::cat_state(n, 1.001 * goal.far * goal.far)};
  trials.push_back(on_each({far}, rng, unless(TestVerdict::kFar))[0]);
  return trials;
}

}  // namespace tdoped::hard
