#include "tdoped/states/compressed_state.h"

#include <algorithm>

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/gaussian/detail/sweep.h"
#include "tdoped/linalg/normal_form.h"
#include "tdoped/states/detail/frame_moves.h"
#include "tdoped/states/detail/occupation_floor.h"

namespace tdoped {
namespace {

/// The sum with Z_q replaced by its value, for each qubit q that it touches only through Z_q and
/// that is certain to read 0 or 1. This keeps Jordan-Wigner strings over idle qubits off the core.
MajoranaSum without_certain_qubits(MajoranaSum sum, const CompressedState& state) {
  for (const int index : support(sum)) {
    const int value = index % 2 == 0 ? detail::certain_z(state, index / 2) : 0;
    if (value == 0) continue;
    MajoranaSum replaced;
    const bool only_through_z =
        std::all_of(sum.terms().begin(), sum.terms().end(), [&](auto& term) {
          MajoranaString rest = term.first;
          const auto removed =
              std::erase_if(rest.indices, [&](int i) { return i / 2 == index / 2; });
          replaced.add(rest, term.second * (removed == 2 ? Complex(0, value) : 1.0));
          return removed != 1;
        });
    if (only_through_z) sum = replaced;
  }
  return sum;
}

}  // namespace

CompressedState CompressedState::vacuum(int modes, const MemoryLimit& limit) {
  limit.require(frame_bytes(modes, 2), fmt::format("the frame of {} modes", modes));
  return {RealMatrix::Identity(Index{2} * modes, Index{2} * modes), StateVector()};
}

CompressedState CompressedState::from_vector(StateVector state) {
  CompressedState result = vacuum(state.modes());
  result.core = std::move(state);
  return result;
}

StateVector CompressedState::to_vector(const MemoryLimit& limit) const {
  limit.require(vector_bytes(modes(), core.has_definite_parity() ? 1 : 2),
                fmt::format("a dense vector on {} modes", modes()));
  StateVector vector = core;
  vector.resize(modes());
  vector.apply(preparation_circuit(frame, core.modes()));
  return vector;
}

void CompressedState::apply(const MajoranaSum& sum, const MemoryLimit& limit) {
  if (sum.extent() > modes()) throw InputError("the operator acts outside the modes");
  const MajoranaSum reduced = without_certain_qubits(sum, *this);
  const std::vector<int> rows = support(reduced);
  detail::bring_to_front(rows, *this, limit, is_even(reduced));
  core.apply(relabelled(reduced, rows));
}

double CompressedState::shrink(double tolerance) {
  const double allowed_weight = std::pow(std::max(tolerance, 1e-12), 2);
  if (detail::least_occupation_floor(core) > allowed_weight + 1e-13) return 0;
  const int old_modes = core.modes();
  NormalForm form = normal_form(correlation_matrix(core));

  // The eigenvalues, good to 1e-14, only nominate modes: the weight dropped is measured below.
  std::vector<Matchgate> gates;
  int first_nominee = old_modes;
  while (first_nominee > 0 && (1 - form.values[first_nominee - 1]) / 2 <= allowed_weight + 1e-13) {
    --first_nominee;
    detail::sweep(form.frame, Index{2} * first_nominee, 0, first_nominee, gates);
  }
  detail::rotate_core(gates, *this);

  double dropped = 0;
  while (core.modes() > first_nominee) {
    const double weight = core.top_weight();
    if (dropped + weight > std::min(allowed_weight, 0.99)) break;
    dropped += weight;
    core.resize(core.modes() - 1);
  }
  if (core.modes() < old_modes) core.normalise();
  error_bound += std::sqrt(dropped);
  return std::sqrt(dropped);
}

double CompressedState::post_select(int qubit, int outcome, const MemoryLimit& limit) {
  CompressedState kept = *this;
  kept.apply(to_majorana(PauliSum(0.5) + (0.5 - outcome) * pauli('Z', qubit)), limit);
  const double probability = kept.core.squared_norm();
  if (probability < 1e-24) {
    throw InputError(fmt::format("qubit {} never reads {}", qubit, outcome));
  }
  kept.core.normalise();
  // The state that was meant may be mixed, and all of its error may lie in this outcome.
  kept.error_bound = std::min(1.0, error_bound / probability);
  kept.shrink();
  *this = std::move(kept);
  return probability;
}

}  // namespace tdoped
