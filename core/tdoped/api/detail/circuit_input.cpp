// Runs a circuit in the encoding that suits it.
#include <limits>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/text/text.h"

namespace tdoped::api {
namespace {

/// No core of a circuit with this total kappa takes as long as a search.
constexpr Index kCheapKappa = 16;

/// The result, or the message of a LimitError.
template <class Value>
struct Attempt {
  std::optional<Value> value;
  std::string refusal;
};

template <class Action>
auto attempt(const Action& action) -> Attempt<decltype(action())> {
  try {
    return {action()};
  } catch (const LimitError& error) {
    return {std::nullopt, error.what()};
  }
}

}  // namespace

std::string Inputs::hint_for(const DopedCircuit& found) {
  SimulationOptions trial = simulation_options(false);
  trial.max_core = 12;
  trial.memory = MemoryLimit(
      std::min(memory.bytes(), std::max(vector_bytes(20), frame_bytes(found.modes, 2))));
  const bool works =
      memory.allows(vector_bytes(static_cast<int>(std::min<Index>(total_kappa(found), 99)), 2.5)) ||
      (found.non_gaussian_count() <= 200 &&
       simulate(found, trial).error_bound <= *options_.tolerance);
  const bool all_local = total_kappa(found) <= Index{4} * found.non_gaussian_count();
  if (!works && !all_local) return "";
  return fmt::format(". With --encoding auto it {}, with {} non-Gaussian gates",
                     works ? "runs" : "may run", found.non_gaussian_count());
}

SimulationOptions Inputs::simulation_options(bool shrink_at_end) {
  return {.tolerance = *options_.tolerance,
          .shrink_at_end = shrink_at_end,
          .memory = memory,
          .max_core = options_.max_core.given(),
          .foresee = !call_.common.memory_limit.given(),
          .progress = [this](double fraction) { progress_.update(fraction); }};
}

std::optional<EncodedCircuit> Inputs::better_encoding(const QubitCircuit& circuit,
                                                      Index kappa) const {
  if (kappa == 0) return std::nullopt;
  auto found = attempt([&] { return find_encoding(circuit, gate_precision()); }).value;
  if (found && total_kappa(found->circuit) >= kappa) found.reset();
  return found;
}

std::pair<Simulation, Encoding> Inputs::run_circuit(const Operand& operand, bool shrink_at_end) {
  const Path& path = operand.path();
  // A file is read again for a search, so that a long one is never held. A pipe cannot be.
  std::optional<QubitCircuit> held;
  if (std::error_code ignored;
      operand.value() != nullptr || !std::filesystem::is_regular_file(path, ignored))
    held = circuit(operand);
  const auto written = attempt([&] {
    constexpr auto kUse = detail::CircuitUse::kFromZeros;
    if (held) return detail::recognise_for(kUse, *held, gate_precision());
    detail::Recogniser recogniser(gate_precision(), kUse);
    notes_ = open_circuit(
        operand, [&](const QubitGate& gate) { recogniser.add(gate); }, warnings_, kUse);
    return detail::naming(path, [&] { return recogniser.finish(notes_.qubits); });
  });
  const Index kappa =
      written.value ? total_kappa(*written.value) : std::numeric_limits<Index>::max();
  const auto search = [&] {
    if (held) return better_encoding(*held, kappa);
    if (written.value) return better_encoding(read_qasm(path), kappa);
    return better_encoding(circuit(operand), kappa);  // Its notes and warnings were never reached.
  };
  const auto run = [&](const DopedCircuit& doped) {
    return attempt([&] {
      return detail::naming(operand.path(), [&] {
        return simulate_with_estimate(doped, simulation_options(shrink_at_end));
      });
    });
  };

  const bool searches = always_searches() || (call_.command.in_any_encoding &&
                                              !options_.encoding.given() && kappa > kCheapKappa);
  std::optional<EncodedCircuit> found = searches ? search() : std::nullopt;
  std::string refusal;
  if (found) {
    auto [simulation, why_not] = run(found->circuit);
    if (simulation) return {std::move(*simulation), std::move(found->encoding)};
    refusal = why_not;
  }
  // Strings over qubits that are certain cost nothing, so the larger kappa may still do.
  auto [simulation, why_not] =
      written.value ? run(*written.value) : Attempt<Simulation>{std::nullopt, written.refusal};
  if (simulation) return {std::move(*simulation), Encoding::as_written(written.value->modes)};
  if (!searches) found = attempt(search).value.value_or(std::nullopt);
  if (refusal.empty()) refusal = why_not + (found ? hint_for(found->circuit) : "");
  throw LimitError(refusal);
}

}  // namespace tdoped::api
