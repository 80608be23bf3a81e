#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/detail/spectra.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/impurity/models.h"

namespace tdoped::api {
namespace {

/// The cuts of a long run cost far more than the usual tolerance, so its steps need not meet that.
constexpr double kCappedTolerance = 1e-4;
/// With so many active modes a run takes minutes, or much longer.
constexpr int kManyActiveModes = 23;
constexpr const char* kRemedy = "--max-core (try 16) reaches any time, for a larger error bound";

CompressedState pure_initial_state(Inputs& inputs, const Operand& operand) {
  if (std::error_code ignored; operand.value() == nullptr && !exists(operand.path(), ignored)) {
    throw InputError(
        fmt::format("the initial state '{:.200}' is not a string of bits, 'free-ground' or a file",
                    operand.string()));
  }
  State state = inputs.state(operand, Shrink::kNot);
  if (auto* pure = std::get_if<CompressedState>(&state)) return std::move(*pure);
  throw InputError(operand.string() +
                   ": the initial state must be pure, and this is a density matrix");
}

void start_from(const Operand& initial, BitOrder order, Inputs& inputs,
                EvolutionOptions& settings) {
  const std::string word = initial.string();
  if (word == "free-ground") {
    settings.from_free_ground = true;
  } else if (word.find_first_not_of("01") == std::string::npos) {
    settings.initial_bits =
        order == BitOrder::kBig ? std::string(word.rbegin(), word.rend()) : word;
  } else {
    settings.initial_state = pure_initial_state(inputs, initial);
  }
}

Figure dynamics_figure(const std::vector<Dynamics::Point>& points, double epsilon) {
  Figure figure =
      spectrum_figure(points.back().spectrum, fmt::format("At T = {:g}", points.back().time));
  if (points.size() == 1) return figure;
  Series nullity{.name = fmt::format("At a truncation error of {:g}", epsilon)};
  for (const Dynamics::Point& point : points) {
    nullity.x.push_back(point.time);
    nullity.y.push_back(point.approximate_nullity);
  }
  figure.insert(figure.begin(), {"Dynamics", {"Time T"}, {"Approximate nullity"}, {nullity}});
  return figure;
}

Dynamics::Point point_of(const Evolution& evolution, std::size_t index, double epsilon) {
  const auto& [time, spectrum] = evolution.points[index];
  Dynamics::Point point{reported(spectrum, epsilon), time};
  if (!evolution.error_estimates.empty()) point.error_estimate = evolution.error_estimates[index];
  return point;
}

std::string heading(bool has_estimate) {
  return fmt::format("{:>10}{:>9}{:>21}{:>17}{:>13}{}\n", "time", "nullity", "approximate nullity",
                     "least eigenvalue", "error bound", has_estimate ? "  error estimate" : "");
}

std::string row_of(const Dynamics::Point& point) {
  return fmt::format("{:>10.6g}{:>9}{:>21}{:>17.9f}{:>13.2e}{}\n", point.time, point.nullity,
                     point.approximate_nullity, point.spectrum.normal_eigenvalues[0],
                     point.spectrum.error_bound,
                     point.error_estimate ? fmt::format("{:>16.2e}", *point.error_estimate) : "");
}

bool prints_rows_early(const EvolveOptions& options, const Call& call) {
  return options.max_core.given() && call.front.print;
}

/// A run with files to save goes on if the row cannot be printed. The report then fails in its
/// turn.
void print_last_row(const Evolution& so_far, const EvolveOptions& options, const Call& call) {
  const std::size_t index = so_far.points.size() - 1;
  try {
    call.front.print((index == 0 ? heading(true) : "") +
                     row_of(point_of(so_far, index, *options.epsilon)));
  } catch (const std::exception&) {
    if (!options.output.given() && !options.plot.given()) throw;
  }
}

EvolutionOptions settings_of(const EvolveOptions& options, const Call& call, Inputs& inputs) {
  const std::optional<int> max_core = options.max_core.given();
  EvolutionOptions settings{
      .times = options.step.given() ? time_grid(*options.time, *options.step)
                                    : std::vector{*options.time},
      .engine = *options.engine,
      .tolerance = max_core && !options.tolerance.given() ? kCappedTolerance : *options.tolerance,
      .occupations = !prints_rows_early(options, call),  // No row shows them.
      .keep_state = call.wants_state(options.output, *options.keep_state),
      .memory = inputs.memory,
      .on_shortfall =
          [](const std::string& why) {
            console().write(fmt::format("evolve: {}; going as far as fits; {}\n", why, kRemedy));
          },
      .on_active_modes =
          [is_said = false](int modes) mutable {
            if (modes < kManyActiveModes || std::exchange(is_said, true)) return;
            console().write(fmt::format(
                "evolve: this time may be out of reach: it takes {} active modes or more, and each "
                "doubles the cost; {}\n",
                modes, kRemedy));
          },
      .max_core = max_core};
  start_from(*options.initial, *options.bit_order, inputs, settings);
  if (options.hamiltonian.model.given() == "quench" && !options.initial.given())
    settings.initial_bits = anderson_quench(*options.hamiltonian.modes).initial_bits;
  return settings;
}

/// With a progress bar, and for a capped run with its rows as they come, until Ctrl-C.
Evolution watched_evolution(const Hamiltonian& hamiltonian, EvolutionOptions& settings,
                            const EvolveOptions& options, const Call& call) {
  detail::Progress progress("evolve");
  std::optional<detail::FirstCtrlC> ctrl_c;
  settings.progress = [&](double fraction) { progress.update(fraction); };
  settings.should_stop = [&] {
    // Before the first step there is nothing to keep.
    if (!ctrl_c && call.front.lends_ctrl_c) ctrl_c.emplace();
    return ctrl_c && ctrl_c->has_come();
  };
  settings.on_point = [&](const Evolution& so_far) {
    if (!prints_rows_early(options, call)) return;
    progress.clear();
    print_last_row(so_far, options, call);
  };
  Evolution evolution = tdoped::evolve(hamiltonian, settings);
  if (evolution.shortfall.empty() && ctrl_c && ctrl_c->has_come())
    evolution.shortfall = "it came during the last step, so the result is whole";
  return evolution;
}

/// Its error bound leaves out that of the initial state, which with_inputs adds.
Dynamics dynamics_of(Evolution evolution, const EvolutionOptions& settings,
                     const EvolveOptions& options, Call& call) {
  const double inherited = settings.initial_state ? settings.initial_state->error_bound : 0;
  Dynamics result{{}, evolution.engine, evolution.active_modes};
  for (std::size_t i = 0; i < evolution.points.size(); ++i) {
    result.points.push_back(point_of(evolution, i, *options.epsilon));
    evolution.points[i].spectrum = {};
  }
  if (!evolution.shortfall.empty() && settings.max_core) {
    result.warnings.push_back("Ctrl-C: " + evolution.shortfall);
    result.status = Status::kInterrupted;
  } else if (!evolution.shortfall.empty()) {
    result.warnings.push_back(fmt::format("{}; {}{}", evolution.shortfall, kRemedy,
                                          evolution.state ? "; no state is saved" : ""));
    result.status = Status::kOverLimit;
    evolution.state.reset();
  } else if (evolution.state && !settings.max_core) {
    evolution.state->shrink(settings.tolerance + inherited - evolution.state->error_bound);
  }
  result.error_bound =
      (evolution.state && options.output.given() ? evolution.state->error_bound
                                                 : result.points.back().spectrum.error_bound) -
      inherited;
  if (evolution.state) result.state = call.keep(options.output, std::move(*evolution.state));
  result.figure = dynamics_figure(result.points, *options.epsilon);
  call.keep(options.plot, result.figure);
  return result;
}

Dynamics compute_evolve(const EvolveOptions& options, Call& call) {
  const StateOptions input{.tolerance = options.tolerance.given(),
                           .max_core = options.initial.given() && !(*options.initial).is_array()
                                           ? options.max_core.given()
                                           : std::nullopt,
                           .bit_order = options.bit_order};
  Dynamics dynamics = with_inputs(call, input, [&](Inputs& inputs) {
    const Hamiltonian hamiltonian = inputs.hamiltonian(options.hamiltonian).hamiltonian;
    EvolutionOptions settings = settings_of(options, call, inputs);
    Dynamics result = dynamics_of(watched_evolution(hamiltonian, settings, options, call), settings,
                                  options, call);
    call.idle(result.engine == Engine::kDense && !settings.keep_state && !settings.initial_state,
              "on the dense engine, without -o", options.tolerance);
    call.idle((settings.initial_bits.empty() || !options.initial.given()) &&
                  !has_a_bit_order(*options.initial),
              "unless --initial is a string of bits or a vector", options.bit_order);
    return result;
  });
  dynamics.error_estimate = dynamics.points.back().error_estimate;
  return dynamics;
}

void report_evolve(const Dynamics& result, const EvolveOptions& options, const Call& call,
                   Report& report) {
  report.put("engine", result.engine == Engine::kDense ? "dense" : "compressed");
  report.put("active_modes", result.active_modes);
  if (prints_rows_early(options, call)) {
    report.text.insert(0, "\n");
    return;
  }
  report.text += "\n" + heading(result.error_estimate.has_value());
  for (const Dynamics::Point& point : result.points) {
    Json entry{{"time", point.time}};
    entry.update(spectrum_keys(point));
    if (point.error_estimate) entry["error_estimate"] = *point.error_estimate;
    report.keys["points"].push_back(std::move(entry));
    report.text += row_of(point);
  }
}

const Definition kEvolveCommand{
    {.name = "evolve",
     .operands = "[H]",
     .summary = "Evolve under a Hamiltonian, and follow the nullity",
     .details =
         "H is an FCIDUMP, or a file of operators as OpenFermion, Qiskit or PennyLane write them. "
         "The\n"
         "compressed engine takes any number of modes if H is quadratic but for even terms on a "
         "few\n"
         "Majoranas, in any basis; a looser --tolerance makes it much faster.\n"
         "With --max-core the cost is linear in the time, and --tolerance only sets the time step; "
         "it is\n"
         "then 1e-4 unless given. Rows are printed as they come, and Ctrl-C keeps what is done, "
         "with exit\n"
         "status 130. The model 'quench' has an initial state of its own.",
     .example = "tdoped evolve --model tfim --modes 1000 --time 2 --step 0.25 --tolerance 1e-3"},
    compute_evolve,
    report_evolve};

}  // namespace

Dynamics evolve(const std::optional<Operand>& hamiltonian, const EvolveOptions& options) {
  return kEvolveCommand(operands_of({hamiltonian}), options);
}

Command evolve_command() { return kEvolveCommand.command(); }

}  // namespace tdoped::api
