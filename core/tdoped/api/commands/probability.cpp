#include <algorithm>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/states.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/text/text.h"

namespace tdoped::api {
namespace {

/// Those among the operands, without the spaces between registers. All are equally wide.
std::vector<std::string> given_keys(const std::vector<Operand>& operands) {
  std::vector<std::string> keys;
  for (const Operand& operand : std::span(operands).subspan(1)) {
    if (const auto* list = held_in<Keys>(operand)) {
      keys.insert(keys.end(), list->bits.begin(), list->bits.end());
    } else {
      keys.push_back(operand.string());
    }
  }
  for (std::string& key : keys) {
    if (key.find_first_not_of("01 ") != std::string::npos ||
        key.find_first_of("01") == std::string::npos) {
      throw InputError(fmt::format("the key {} is no string of bits; a file goes after --counts",
                                   detail::excerpt(key)));
    }
    std::erase(key, ' ');
    if (key.size() == keys[0].size()) continue;
    throw InputError(fmt::format("the key {} has {} bits, and the first key {}",
                                 detail::excerpt(key), key.size(), keys[0].size()));
  }
  return keys;
}

/// They are as wide as the state, or as a transpiled circuit was at first. Integers may be either.
std::vector<std::string> keys_of_file(const ProbabilityOptions& options, const Operand& operand,
                                      int width, Inputs& inputs,
                                      std::vector<std::string>& warnings) {
  const BitOrder order = *options.input.bit_order;
  const auto fits = [&](int bits) {
    try {
      return !read_counts(*options.counts, bits, order).empty();
    } catch (const InputError&) {
      return false;
    }
  };
  const auto own = static_cast<int>(inputs.notes().layout.size());
  const std::optional<bool> follows = options.input.apply_layout.given();
  if (inputs.notes().is_transpiled && own < width && follows != false && fits(own)) {
    if (follows || !fits(width)) {
      width = own;
    } else {
      inputs.warn_of_layout(operand, "a key");
    }
  }
  std::vector<std::string> keys;
  for (const auto& entry :
       in_bit_order(read_counts(*options.counts, width, order, warnings), order))
    keys.push_back(entry.first);
  return keys;
}

/// Whether keys of that width are what the circuit's own measurements give, if it has any.
bool are_as_measured(const detail::CircuitNotes& notes, int width, const StateOptions& options) {
  const detail::ClassicalBits& bits = notes.bits;
  if (!bits.any_is_measured()) return true;
  if (bits.order == BitOrder::kBig && !options.bit_order.given()) return false;
  const bool is_own =
      width == std::ssize(notes.layout) && (width < notes.qubits || *options.apply_layout);
  return is_own && notes.is_transpiled ? bits.qubits == notes.layout : bits.are_the_qubits(width);
}

Probabilities compute_probability(const ProbabilityOptions& options, Call& call) {
  const Operand& operand = call.operands[0];
  const BitOrder order = *options.input.bit_order;
  call.idle(operand.is_array(), "on a stored state", options.input.tolerance,
            options.input.encoding);
  std::vector<std::string> keys = given_keys(call.operands);
  if (options.counts.given().has_value() == (call.operands.size() > 1))
    throw InputError("give either keys, or --counts");
  return with_inputs(call, options.input, [&](Inputs& inputs) {
    Probabilities result;
    EncodedState state = inputs.state_to_fit(operand);
    if (options.counts.given())
      keys = keys_of_file(options, operand, modes_of(state.state), inputs, result.warnings);
    if (keys.empty()) return result;
    inputs.fit(operand, {"the keys have", static_cast<int>(keys[0].size()), true, true}, state);
    if (!are_as_measured(inputs.notes(), static_cast<int>(keys[0].size()), options.input)) {
      result.warnings.push_back(fmt::format(
          "{}: the keys are read as its qubits, with qubit 0 {}, which is not how its own "
          "measurements give them",
          operand.string(), order == BitOrder::kBig ? "leftmost" : "rightmost"));
    }
    result.bits = keys;
    // A router leaves the qubits that it borrows as 0.
    for (std::string& key : keys) {
      if (order == BitOrder::kBig) std::ranges::reverse(key);
      key.insert(0, modes_of(state.state) - key.size(), '0');
    }
    const RealVector logs = state.log_probabilities(keys);
    result.log_probabilities.assign(logs.begin(), logs.end());
    for (const double log : logs) result.probabilities.push_back(std::exp(log));
    return result;
  });
}

void report_probability(const Probabilities& result, const ProbabilityOptions&, const Call&,
                        Report& report) {
  report.keys["bits"] = result.bits;
  report.keys["probabilities"] = result.probabilities;
  report.keys["log_probabilities"] = result.log_probabilities;
  report.put("error_bound", result.error_bound);
  for (std::size_t i = 0; i < result.bits.size(); ++i) {
    report.text += fmt::format("{} {:<15.9g} log {:.9g}\n", result.bits[i], result.probabilities[i],
                               result.log_probabilities[i]);
  }
}

const Definition kProbabilityCommand{
    {.name = "probability",
     .operands = "STATE [BITS...]",
     .summary = "Compute the probability of each of some outcomes",
     .details =
         "A key has a bit for every qubit, with qubit 0 rightmost unless --bit-order is big. "
         "The natural\nlogarithms do not underflow. The error bound is on each probability, "
         "and on any sum of them.",
     .example = "tdoped probability examples/doped.qasm 000001 000111",
     .in_any_encoding = true},
    compute_probability,
    report_probability};

}  // namespace

Probabilities probability(const Operand& state, std::vector<std::string> keys,
                          const ProbabilityOptions& options) {
  if (options.counts.given() && keys.empty()) return kProbabilityCommand({state}, options);
  return kProbabilityCommand({state, {"<keys>", {Keys{std::move(keys)}}}}, options);
}

Command probability_command() { return kProbabilityCommand.command(); }

}  // namespace tdoped::api
