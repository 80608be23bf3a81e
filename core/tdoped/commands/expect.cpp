#include "tdoped/commands/expect.h"

#include <fmt/core.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/detail/placed_impurity.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::commands {
namespace {

/// Each term that is not quadratic costs passes over the core. So an impurity that is written in a
/// rotated basis is first brought back to its few terms, and the bound covers what that drops.
Expectation mean_of(const MajoranaSum& sum, EncodedState state) {
  MajoranaSum quadratic;
  MajoranaSum rest;
  for (const auto& [string, coefficient] : sum.terms())
    (string.weight() <= 2 ? quadratic : rest).add(string, coefficient);
  if (rest.terms().empty() || !state.encoding.is_as_written())
    return {{}, state.expectation(sum).real()};
  const detail::PlacedImpurity impurity = detail::place_impurity(rest, 1e-12 * rest.one_norm());
  if (!impurity.obstacle.empty() || impurity.terms.terms().size() >= rest.terms().size())
    return {{}, state.expectation(sum).real()};

  const double value = state.expectation(quadratic).real();
  const int modes = modes_of(state.state);
  RealMatrix majoranas(2 * modes, impurity.size());
  for (int r = 0; r < impurity.size(); ++r) majoranas.col(r) = impurity.majorana(r, modes);
  RealMatrix turn = orthogonal_compression(majoranas);
  turn.topRows(impurity.size()) = majoranas.transpose();
  std::visit([&](auto& inner) { inner.frame = turn * inner.frame; }, state.state);
  return {{}, value + state.expectation(impurity.terms).real(), impurity.dropped};
}

}  // namespace

Expectation expect(const Operand& state, const HamiltonianInput& hamiltonian,
                   const InputOptions& options) {
  const HamiltonianFile file = open_hamiltonian(hamiltonian);
  const MajoranaSum& sum = file.hamiltonian.sum();
  Expectation result = with_inputs(options.in_any_encoding(), [&](Inputs& inputs) {
    EncodedState loaded = inputs.encoded_state(state, Shrink::kNot);
    if (file.hamiltonian.modes() > modes_of(loaded.state)) {
      throw InputError(fmt::format("{}: it has {} qubits, and the operator {}", state.string(),
                                   modes_of(loaded.state), file.hamiltonian.modes()));
    }
    // Long strings over rotated qubits fall into many terms.
    if (const int modes = modes_of(loaded.state);
        modes <= kMostDenselyReencoded && !loaded.encoding.rotated_qubits().empty() &&
        loaded.encoding.terms_on_modes(to_pauli(sum)) >
            30.0 * static_cast<double>(sum.terms().size())) {
      const Encoding plain = Encoding::as_written(modes);
      loaded = {inputs.reencoded(state, loaded, plain), plain};
    }
    return mean_of(sum, std::move(loaded));
  });
  result.warnings.insert(result.warnings.end(), file.warnings.begin(), file.warnings.end());
  double width = 0;
  for (const auto& [string, coefficient] : sum.terms())
    width += string.weight() > 0 ? 2 * std::abs(coefficient) : 0;
  if (result.error_estimate)
    result.value_estimate = result.value_bound + width * *result.error_estimate;
  result.value_bound += width * std::min(1.0, result.error_bound);
  return result;
}

}  // namespace tdoped::commands
