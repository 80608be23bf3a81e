#include <algorithm>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/impurity/finder/placed_impurity.h"
#include "tdoped/linalg/symplectic.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped::api {
namespace {

double mean_by_parts(const detail::PackedSum& sum, const EncodedState& state) {
  double value = 0;
  sum.for_each_part([&](const MajoranaSum& part) { value += state.expectation(part).real(); });
  return value;
}

/// Long strings over rotated qubits fall into many terms.
bool spreads_in(const Encoding& encoding, const detail::PackedSum& sum) {
  if (encoding.rotated_qubits().empty()) return false;
  double terms = 0;
  sum.for_each_part(
      [&](const MajoranaSum& part) { terms += encoding.terms_on_modes(to_pauli(part)); });
  return terms > 30 * static_cast<double>(sum.size());
}

struct Mean {
  double value;
  double dropped = 0;
};

/// Each term that is not quadratic costs passes over the core. So an impurity that is written in a
/// rotated basis is first brought back to its few terms, with a bound on the norm that this drops.
Mean mean_of(const detail::PackedSum& sum, EncodedState state, const MemoryLimit& limit) {
  const int modes = modes_of(state.state);
  const double held = sum.bytes() + 2 * detail::bytes_of(sum.loose);
  // A string of over four Majoranas is a reflection of the frame, and a Pfaffian of its own size.
  int weight = 0;
  for (const auto& term : sum.loose.terms()) weight = std::max(weight, term.first.weight());
  const double frames = weight > 4 ? 4 + 3.0 * weight / modes : 1;
  limit.require(held + frame_bytes(modes, frames), "the mean of the operator");
  MajoranaSum quadratic;
  detail::PackedSum rest{.quartics = sum.quartics};
  for (const auto& [string, coefficient] : sum.loose.terms())
    (string.weight() <= 2 ? quadratic : rest.loose).add(string, coefficient);
  // Turning the frame takes a complex matrix of its size, and copies.
  if (rest.size() == 0 || !state.encoding.is_as_written() ||
      !limit.allows(held + frame_bytes(modes, 5))) {
    return {mean_by_parts(sum, state)};
  }
  const detail::PlacedImpurity impurity = detail::place_impurity(rest, 1e-12 * rest.one_norm());
  if (!impurity.obstacle.empty() || impurity.terms.terms().size() >= rest.size())
    return {mean_by_parts(sum, state)};

  const double value = state.expectation(quadratic).real();
  RealMatrix majoranas(2 * modes, impurity.size());
  for (int r = 0; r < impurity.size(); ++r) majoranas.col(r) = impurity.majorana(r, modes);
  RealMatrix turn = orthogonal_compression(majoranas);
  turn.topRows(impurity.size()) = majoranas.transpose();
  std::visit([&](auto& inner) { inner.frame = turn * inner.frame; }, state.state);
  return {value + state.expectation(impurity.terms).real(), impurity.dropped};
}

/// Fits the state to the operator at that place among the operands, or to a model.
void fit_to_operator(int width, std::size_t place, const ExpectOptions& options, const Call& call,
                     Inputs& inputs, EncodedState& state, std::vector<std::string>& warnings) {
  const bool is_model = place == call.operands.size();
  const auto* terms = is_model ? nullptr : held_in<detail::OperatorTerms>(call.operands[place]);
  const bool has_width = terms != nullptr && terms->modes > 0;
  // A list of terms names only the qubits that it acts on.
  const bool is_exact = has_width || options.hamiltonian.modes.given() ||
                        (terms != nullptr && !terms->arrays.empty());
  const std::string subject =
      call.operands.size() <= 2 ? "the operator" : fmt::format("operator {} has", place);
  inputs.fit(call.operands[0], {subject.c_str(), width, is_exact}, state);
  if (!has_width || width == modes_of(state.state) || inputs.notes().is_transpiled ||
      options.input.apply_layout.given())
    return;
  warnings.push_back(fmt::format(
      "{}: it acts on the first {} of the {} qubits of {}, which has no layout",
      call.operands[place].string(), width, modes_of(state.state), call.operands[0].string()));
}

Expectation compute_expect(const ExpectOptions& options, Call& call) {
  const Operand& state = call.operands[0];
  const std::size_t count = std::max<std::size_t>(1, call.operands.size() - 1);
  std::vector<double> widths(count);  // Twice a bound on the norm of H without its constant.
  Expectation result = with_inputs(call, options.input, [&](Inputs& inputs) {
    std::vector<Hamiltonian> operators;
    operators.reserve(count);
    for (std::size_t i = 0; i < count; ++i)
      operators.push_back(inputs.hamiltonian(options.hamiltonian, i + 1).hamiltonian);
    Expectation means;
    const auto add_mean = [&](std::size_t i, EncodedState own) {
      const detail::PackedSum& sum = operators[i].packed();
      fit_to_operator(operators[i].modes(), i + 1, options, call, inputs, own, means.warnings);
      const int modes = modes_of(own.state);
      if (modes <= kMostDenselyReencoded && spreads_in(own.encoding, sum)) {
        const Encoding plain = Encoding::as_written(modes);
        own = {inputs.reencoded(state, own, plain), plain};
      }
      sum.for_each([&](const MajoranaString& string, Complex coefficient) {
        widths[i] += string.weight() > 0 ? 2 * std::abs(coefficient) : 0;
      });
      const Mean mean = mean_of(sum, std::move(own), inputs.memory);
      means.values.push_back(mean.value);
      means.error_bounds.push_back(mean.dropped + operators[i].dropped());
    };
    EncodedState loaded = inputs.state_to_fit(state, Shrink::kNot);
    for (std::size_t i = 0; i + 1 < count; ++i) add_mean(i, loaded);
    add_mean(count - 1, std::move(loaded));
    return means;
  });
  result.value = result.values[0];
  result.state_error_bound = result.error_bound;
  double estimate = 0;
  for (std::size_t i = 0; i < count; ++i) {
    double& bound = result.error_bounds[i];
    estimate = std::max(estimate, bound + widths[i] * result.error_estimate.value_or(0));
    bound += widths[i] * std::min(1.0, result.state_error_bound);
  }
  result.error_bound = std::ranges::max(result.error_bounds);
  if (result.error_estimate) result.error_estimate = estimate;

  call.idle(state.is_array(), "on a stored state", options.input.encoding);
  // Rewriting a state in another encoding spends the tolerance.
  call.idle(state.is_array() && !result.encoding, "on a stored state", options.input.tolerance);
  call.idle_without_an_order(options.input.bit_order);
  return result;
}

void report_expect(const Expectation& result, const ExpectOptions&, const Call& call,
                   Report& report) {
  if (result.values.size() == 1) {
    report.put("value", result.value);
    report.put("error_bound", result.error_bound);
  }
  for (std::size_t i = 0; i < result.values.size() && result.values.size() > 1; ++i) {
    report.text += fmt::format("{:<23} {:.9g} +- {:.3g}\n", call.operands[i + 1].string(),
                               result.values[i], result.error_bounds[i]);
  }
  report.keys["values"] = result.values;
  report.keys["error_bounds"] = result.error_bounds;
  report.put("state_error_bound", result.state_error_bound);
}

const Definition kExpectCommand{
    {.name = "expect",
     .operands = "STATE [H...]",
     .summary = "Compute the means of operators",
     .details =
         "Each H is any Hermitian operator on the qubits, in a form that 'ground' reads. The error "
         "bound is on\nthe value: twice the state's, times the sum of the moduli of H's "
         "coefficients.",
     .example = "tdoped expect examples/doped.qasm --model tfim --modes 6",
     .in_any_encoding = true},
    compute_expect,
    report_expect};

}  // namespace

Expectation expect(const Operand& state, const std::optional<Operand>& hamiltonian,
                   const ExpectOptions& options) {
  return kExpectCommand(operands_of({state, hamiltonian}), options);
}

Expectation expect_each(const Operand& state, std::vector<Operand> operators,
                        const ExpectOptions& options) {
  operators.insert(operators.begin(), state);
  return kExpectCommand(operators, options);
}

Command expect_command() { return kExpectCommand.command(); }

}  // namespace tdoped::api
