// Runs a circuit with larger and larger cores, until one meets the tolerance.
#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/kernels/dispatch.h"
#include "tdoped/base/memory.h"
#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/circuits/engines/dense_run.h"
#include "tdoped/circuits/engines/foresight.h"
#include "tdoped/circuits/engines/truncation.h"

namespace tdoped {
namespace {

using detail::GateEngine;
using detail::Pass;
using detail::PassPlan;

/// A core of this size takes long enough to be worth a look ahead, or the rest of the tolerance.
constexpr int kSlowModes = 20;

/// Rounded up to two digits.
double rounded_up(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::ceil(value / unit) * unit;
}

/// What would have worked, from one quick run with a small core. `reached` is the last cap tried.
std::string advice(GateEngine& engine, int reached, double rounding,
                   const SimulationOptions& options) {
  const int largest = std::max(0, engine.most_modes(options.memory) - 4);
  const auto quick = static_cast<int>(20 - std::log2(engine.gates().size() + 1));
  const int cap = std::clamp(std::max(quick, reached - 6), 0, largest);
  SimulationOptions quiet = options;
  quiet.progress = [](double) {};
  quiet.exact_modes = kMaxModes;
  quiet.memory = MemoryLimit(std::min(options.memory.bytes(), vector_bytes(cap + 6, 2.5)));
  Pass pass(engine, {.cap = cap, .top = cap, .budget = 0.7}, quiet);
  const std::string capped = fmt::format("--max-core {} gives an answer", largest);
  if (!pass.run()) return capped + ", though no --tolerance looks useful";
  // A run with a tolerance also spends some of it on modes that are nearly empty.
  const double tolerance = rounded_up(std::max(1.25 * pass.bound() + rounding, 1e-12));
  return fmt::format("--tolerance {:.2g} needs about {} modes, and {} with its own bound",
                     tolerance, cap, capped);
}

std::unique_ptr<GateEngine> engine_for(const DopedCircuit& circuit, const CompressedState* start,
                                       const SimulationOptions& options) {
  std::unique_ptr<GateEngine> engine;
  if (start == nullptr && 4 * circuit.non_gaussian_count() > options.exact_modes &&
      circuit.modes > options.exact_modes && !detail::plain_loops_requested()) {
    engine = detail::species_engine(circuit, options.tolerance);
  }
  return engine ? std::move(engine) : std::make_unique<detail::FrameEngine>(circuit, start);
}

/// Thrown through a pass, and caught where the engine is free for the advice.
struct Foreseen : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void look_ahead(const DopedCircuit& circuit, const CompressedState* start, int most_modes,
                bool core_has_fallen, const SimulationOptions& options) {
  if (const auto overflow = detail::proved_overflow(circuit, start, options)) {
    throw Foreseen(fmt::format("{}, a core of {} modes or more is over the memory limit of {}",
                               detail::place_of(*overflow->gate), overflow->modes,
                               detail::size_in_words(options.memory.bytes())));
  }
  if (!options.foresee) return;
  if (const NonGaussianGate* gate = detail::foreseen_overflow(circuit, start, most_modes,
                                                              options.tolerance, core_has_fallen)) {
    throw Foreseen(
        fmt::format("{}, the core is going to pass the {} modes that fit in memory (an estimate: "
                    "with --memory-limit it is tried all the same)",
                    detail::place_of(*gate), most_modes));
  }
}

/// After a pass that reached the end. `given` is the error that did not come from its cuts.
Simulation conclude(GateEngine& engine, Pass& pass, double given,
                    const SimulationOptions& options) {
  pass.spend_the_rest(options.shrink_at_end ? 0 : kSlowModes + 2);
  Simulation result{engine.finish()};
  result.state.error_bound = std::min(1.0, given + pass.bound());
  result.error_estimate = std::min(1.0, given + pass.estimate());
  return result;
}

Simulation simulate_from(const DopedCircuit& circuit, const CompressedState* start,
                         SimulationOptions options) {
  if (!(options.tolerance > 0)) options.tolerance = 0;
  const std::unique_ptr<GateEngine> engine = engine_for(circuit, start, options);
  const double rounding = circuit.rounding_error + engine->rounding_error();
  const int top = options.max_core.value_or(kMaxModes);
  if (top < 0) throw InputError("the largest core cannot be negative");
  PassPlan plan{.cap = std::clamp(options.exact_modes, 0, top),
                .top = top,
                .budget = std::max(options.tolerance - rounding, options.tolerance / 2),
                .must_finish = options.max_core.has_value()};
  const double given = rounding + (start == nullptr ? 0 : start->error_bound);
  detail::DenseRun dense(circuit, start, options);
  plan.gives_way = [&](std::size_t gates_left, int core_modes) {
    return dense.takes_over(gates_left, core_modes);
  };
  const int most_modes = engine->most_modes(options.memory);
  if (!options.max_core) {
    plan.large_bytes = vector_bytes(kSlowModes, 1.25);
    plan.before_large_core = [&](bool core_has_fallen) {
      plan.large_bytes = INFINITY;
      look_ahead(circuit, start, most_modes, core_has_fallen, options);
    };
  }
  const auto refusal = [&](const std::string& cause) {
    return fmt::format("{}. {}", cause, advice(*engine, plan.cap, rounding, options));
  };

  try {
    for (;; plan.cap = std::min(top, plan.cap + 2)) {
      Pass pass(*engine, plan, options);
      const bool done = pass.run();
      if (dense.has_taken_over()) {
        engine->restart();  // Frees its core.
        const DopedCircuit nothing{.modes = circuit.modes};
        detail::FrameEngine holder(nothing, nullptr);
        holder.hold(dense.run());
        Pass last(holder, plan, options);
        return conclude(holder, last, given, options);
      }
      plan.cap = pass.cap();
      if (!done && !pass.cap_has_cost() && !pass.shortage().empty())
        throw LimitError(refusal(pass.shortage()));
      if (done) return conclude(*engine, pass, given, options);
    }
  } catch (const Foreseen& foreseen) {
    throw LimitError(refusal(foreseen.what()));
  }
}

}  // namespace

Simulation simulate_with_estimate(const DopedCircuit& circuit, const SimulationOptions& options) {
  options.memory.require(frame_bytes(circuit.modes, 2),
                         fmt::format("the frame of {} modes", circuit.modes));
  return simulate_from(circuit, nullptr, options);
}

CompressedState simulate(const DopedCircuit& circuit, const SimulationOptions& options) {
  return simulate_with_estimate(circuit, options).state;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the released signature.
CompressedState simulate(const DopedCircuit& circuit, CompressedState state,
                         const SimulationOptions& options) {
  if (state.modes() != circuit.modes) {
    throw InputError(
        fmt::format("the circuit has {} qubits, and the state {}", circuit.modes, state.modes()));
  }
  return simulate_from(circuit, &state, options).state;
}

}  // namespace tdoped
