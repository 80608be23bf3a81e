#include "tdoped/states/compressed_state.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/routines.h"
#include "tdoped/states/compressed/core_shrinker.h"
#include "tdoped/states/compressed/frame_moves.h"

namespace tdoped {
namespace {

/// The frame keeps P, or negates it, and on the core P is the sign of a sector.
void apply_folded(const detail::FoldedSum& sum, CompressedState& state, const MemoryLimit& limit) {
  const std::vector<int> rows = sum.rows();
  detail::bring_to_front(rows, state, MemoryLimit(limit.bytes() / 2));
  StateVector signed_core = state.core;
  if (signed_core.sector(1).size() > 0) signed_core.writable_sector(1) *= -1;
  signed_core.apply(relabelled(sum.with_parity, rows));
  state.core.apply(relabelled(sum.plain, rows));
  state.core.add(determinant(state.frame) < 0 ? -1 : 1, signed_core);
}

}  // namespace

CompressedState CompressedState::vacuum(int modes, const MemoryLimit& limit) {
  limit.require(frame_bytes(modes, 2), fmt::format("the frame of {} modes", modes));
  RealMatrix frame = detail::large_matrix(Index{2} * modes, Index{2} * modes);
  frame.setZero().diagonal().setOnes();
  return {std::move(frame), StateVector()};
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
  const MajoranaSum reduced = detail::without_certain_qubits(sum, *this);
  const std::vector<int> rows = support(reduced);
  if (auto short_form = rows.size() > 8 ? detail::folded(sum, modes()) : std::nullopt) {
    for (MajoranaSum* part : {&short_form->plain, &short_form->with_parity})
      *part = detail::without_certain_qubits(std::move(*part), *this);
    if (short_form->rows().size() < rows.size()) {
      apply_folded(*short_form, *this, limit);
      return;
    }
  }
  detail::bring_to_front(rows, *this, limit, is_even(reduced));
  core.apply(relabelled(reduced, rows));
}

double CompressedState::shrink(double tolerance) {
  const double weight = std::max(std::pow(std::max(tolerance, 0.0), 2), detail::kRoundingWeight);
  if (detail::least_occupation_floor(core) > weight + 1e-13) return 0;
  const double distance = std::sqrt(detail::CoreShrinker(*this).drop(0, weight));
  error_bound += distance;
  return distance;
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
