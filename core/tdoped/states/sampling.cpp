#include "tdoped/states/sampling.h"

#include <algorithm>
#include <bit>

#include "tdoped/base/detail/bits.h"
#include "tdoped/base/detail/parallel.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/density_matrix.h"
#include "tdoped/states/detail/core_shrinker.h"
#include "tdoped/states/detail/frame_moves.h"
#include "tdoped/states/detail/rotated_shots.h"
#include "tdoped/states/detail/top_measurement.h"

namespace tdoped {
namespace {

/// Whether the remaining qubits are so few that all their amplitudes cost less than measuring on.
bool worth_expanding(const CompressedState& state, Shots shots) {
  const int shot_bits = 64 - std::countl_zero(static_cast<std::uint64_t>(shots));
  return state.modes() <= std::max(state.core.modes() + 2, std::min(16, 8 + shot_bits));
}

/// A run of shots that agree on the qubits measured so far.
struct Branch {
  CompressedState state;
  Shots shots;
  std::string bits;
};

/// A one-qubit gate on each qubit before its measurement, or none at all.
using Bases = std::span<const Eigen::Matrix2cd>;

void draw_from_amplitudes(Branch& branch, Bases bases, Rng& rng, const OutcomeSink& sink) {
  ComplexMatrix amplitudes = branch.state.to_vector().amplitudes();
  for (int k = 0; k < std::min<Index>(branch.state.modes(), std::ssize(bases)); ++k)
    apply_qubit_gate(bases[k], {k}, amplitudes);
  const std::vector<Shots> counts = rng.multinomial(branch.shots, amplitudes.col(0).cwiseAbs2());
  for (Index i = 0; i < std::ssize(counts); ++i) {
    if (counts[i] == 0) continue;
    for (int qubit = 0; qubit < branch.state.modes(); ++qubit) {
      branch.bits.rbegin()[qubit] = static_cast<char>('0' + detail::bit(i, qubit));
    }
    sink(branch.bits, counts[i]);
  }
}

/// Measuring in any product basis raises the nullity by at most one in all (docs/circuits.md), so
/// the core keeps this many modes. The frame is made even.
int prepare_for_bases(CompressedState& state) {
  const int modes = std::min(state.modes(), std::max(2, state.core.modes() + 1));
  state.core.resize(modes);
  if (determinant(state.frame) < 0)
    detail::rotate_core({{0, 1, Eigen::Vector4d(1, -1, 1, 1).asDiagonal()}}, state);
  return modes;
}

void draw_pure(CompressedState state, Bases bases, Shots shots, Rng& rng, const OutcomeSink& sink) {
  const int kept_modes = bases.empty() ? 0 : prepare_for_bases(state);
  const std::string zeros(state.modes(), '0');
  std::vector<Branch> stack;
  stack.push_back({std::move(state), shots, zeros});
  while (!stack.empty()) {
    Branch branch = std::move(stack.back());
    stack.pop_back();
    if (worth_expanding(branch.state, branch.shots)) {
      draw_from_amplitudes(branch, bases, rng, sink);
      continue;
    }
    const int qubit = branch.state.modes() - 1;
    branch.state.core.normalise();
    if (const int extra = branch.state.core.modes() - kept_modes; !bases.empty()) {
      if (extra > 0) detail::CoreShrinker(branch.state).drop(extra, -1);
      branch.state.core.resize(kept_modes);
    }
    const detail::TopMeasurement measurement(std::move(branch.state));
    const auto remainder = [&](int outcome) {
      return bases.empty() ? measurement.remainder(outcome)
                           : measurement.remainder(Eigen::RowVector2cd(bases[qubit].row(outcome)));
    };
    const Shots ones = rng.binomial(branch.shots, bases.empty() ? measurement.weight_of_one()
                                                                : remainder(1).core.squared_norm());
    // The smaller share is finished first, so the stack holds at most log2(shots) frames.
    const int larger = ones > branch.shots / 2 ? 1 : 0;
    for (const int outcome : {larger, 1 - larger}) {
      const Shots share = outcome == 1 ? ones : branch.shots - ones;
      branch.bits.rbegin()[qubit] = static_cast<char>('0' + outcome);
      if (share > 0) stack.push_back({remainder(outcome), share, branch.bits});
    }
  }
}

void draw_in_bases(const State& state, Bases bases, Shots shots, Rng& rng,
                   const OutcomeSink& sink) {
  const std::vector<StateVector> components = core_components(state);
  const std::vector<Shots> shares = share_shots(components, shots, rng);
  for (std::size_t i = 0; i < components.size(); ++i) {
    if (shares[i] > 0) draw_pure({frame_of(state), components[i]}, bases, shares[i], rng, sink);
  }
}

}  // namespace

std::vector<Shots> share_shots(const std::vector<StateVector>& components, Shots shots, Rng& rng) {
  RealVector weights(components.size());
  for (Index i = 0; i < weights.size(); ++i) weights[i] = components[i].squared_norm();
  return rng.multinomial(shots, weights);
}

void ZTally::add(const std::string& bits, Shots count) {
  shots_ += count;
  for (Index qubit = 0; qubit < ones_.size(); ++qubit) {
    ones_[qubit] += static_cast<double>(count * (bits.rbegin()[qubit] - '0'));
  }
}

void draw_shots(const State& state, Shots shots, Rng& rng, const OutcomeSink& sink) {
  draw_in_bases(state, {}, shots, rng, sink);
}

Counts sample(const State& state, Shots shots, Rng& rng) {
  return detail::sample_in_bases(state, {}, shots, rng);
}

Counts detail::sample_in_bases(const State& state, Bases bases, Shots shots, Rng& rng) {
  const auto is_plain = [](const Eigen::Matrix2cd& basis) { return basis.isIdentity(0); };
  if (std::all_of(bases.begin(), bases.end(), is_plain)) bases = {};
  // On many qubits shots share little, so batches with their own streams lose nothing.
  const Index batches = modes_of(state) > 30 && core_modes_of(state) <= 16 ? 8 : 1;
  std::vector<Counts> parts(batches);
  const std::uint64_t seed = rng.bits();
  detail::parallel_for(batches, true, [&](Index batch) {
    Rng stream(derive_seed(seed, std::to_string(batch)));
    draw_in_bases(state, bases, shots / batches + (batch < shots % batches ? 1 : 0), stream,
                  [&](const std::string& bits, Shots count) { parts[batch][bits] += count; });
  });
  for (Index batch = 1; batch < batches; ++batch) {
    for (const auto& [bits, count] : parts[batch]) parts[0][bits] += count;
  }
  return parts[0];
}

Counts with_readout_flips(Counts counts, double probability, Rng& rng) {
  const std::size_t width = counts.empty() || probability <= 0 ? 0 : counts.begin()->first.size();
  for (std::size_t place = 0; place < width; ++place) {
    Counts next;
    for (const auto& [bits, count] : counts) {
      const Shots flips = rng.binomial(count, probability);
      if (flips < count) next[bits] += count - flips;
      std::string flipped = bits;
      flipped[place] = bits[place] == '0' ? '1' : '0';
      if (flips > 0) next[flipped] += flips;
    }
    counts = std::move(next);
  }
  return counts;
}

}  // namespace tdoped
