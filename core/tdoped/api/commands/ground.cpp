#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "tdoped/api/detail/inputs.h"
#include "tdoped/api/detail/spectra.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/impurity/ground_state.h"
#include "tdoped/impurity/variational_ground.h"
#include "tdoped/operators/packed_sum.h"
#include "tdoped/states/compressed/core_shrinker.h"

namespace tdoped::api {
namespace {

/// Up to here `auto` tries the dense engine first, or up to 20 modes if there is a time limit.
constexpr int kDenseGroundModes = 26;

/// Prints a line on the console, at most one a second.
class EnergyLog {
 public:
  void operator()(const VariationalEnergy& now) {
    detail::check_interrupt();
    if (clock_.seconds() < last_shown_ + 1) return;
    last_shown_ = clock_.seconds();
    console().write(
        fmt::format("ground: {:6.1f} s {:>9} determinants   energy {:.9f}   estimate {:.9f}\n",
                    last_shown_, now.determinants, now.energy, now.energy_estimate));
  }

 private:
  detail::Stopwatch clock_;
  double last_shown_ = 0;
};

Sector sector_of(const HamiltonianFile& file, const GroundOptions& options) {
  Sector sector{file.particles, file.twice_spin, file.spin_up_modes};
  if (options.particles.given()) {
    sector.particles =
        *options.particles == kAnyParticles ? std::nullopt : options.particles.given();
    sector.twice_spin.reset();
  }
  if (options.twice_spin.given()) sector.twice_spin = *options.twice_spin;
  if (sector.spin_up_modes.empty()) {
    for (int mode = 0; mode < file.hamiltonian.modes(); mode += 2) {
      sector.spin_up_modes.push_back(mode);
    }
  }
  sector.validate(file.hamiltonian.modes());
  return sector;
}

Ground ground_of(const Spectrum& spectrum, const GroundOptions& options) {
  Ground result{{}, reported(spectrum, *options.epsilon)};
  result.figure = spectrum_figure(spectrum, "Ground state");
  return result;
}

Ground dense_ground(const Hamiltonian& hamiltonian, const Sector& sector,
                    const GroundOptions& options, Call& call) {
  Rng rng(derive_seed(*options.common.seed, "lanczos"));
  GroundState found = ground_state(hamiltonian, sector, rng, *options.common.memory_limit);
  Spectrum spectrum = spectrum_of(correlation_matrix(found.state));
  spectrum.error_bound = found.error_bound;

  Ground result = ground_of(spectrum, options);
  result.energy = result.energy_estimate = found.energy;
  result.particles = found.particles;
  result.error_bound = found.error_bound;
  result.error_bound_to = "ground space";
  result.dense = {found.residual, found.degeneracy};
  if (found.degeneracy > 1) {
    result.warnings.push_back(fmt::format(
        "the ground level is {}{}-fold degenerate, to 1e-8 of the norm of H; the spectrum is that "
        "of one state in it",
        found.degeneracy == GroundState::kMostCounted ? "at least " : "", found.degeneracy));
  }
  if (call.wants_state(options.output, *options.keep_state)) {
    CompressedState state = CompressedState::from_vector(std::move(found.state));
    state.error_bound = found.error_bound;
    state.shrink(*options.tolerance);
    detail::cap_core(state, options.max_core.given().value_or(state.modes()));
    if (options.output.given() &&
        state.error_bound > found.error_bound + std::max(*options.tolerance, 1e-11)) {
      result.warnings.push_back(
          fmt::format("with a core of {} modes the saved state has an error bound of {:.2g}",
                      state.core.modes(), state.error_bound));
    }
    if (options.output.given())
      result.error_bound = result.spectrum.error_bound = state.error_bound;
    result.state = call.keep(options.output, std::move(state));
  }
  return result;
}

std::vector<std::string> doubts_about(const VariationalGround& found, bool is_saved,
                                      double largest_coefficient) {
  std::vector<std::string> doubts;
  if (found.stop != VariationalGround::Stop::kConverged) {
    const std::array limits{"", "time", "memory", "active modes"};
    doubts.push_back(fmt::format(
        "the search stopped at its limit of {}, an estimated {:.1e} above the ground energy",
        limits[static_cast<int>(found.stop)], found.energy - found.energy_estimate));
  }
  if (found.has_rival) {
    doubts.emplace_back(
        "a state with other numbers of particles could not be ruled out: the ground level may be "
        "degenerate, or lie there");
  }
  if (found.neglected > 1e-9 * largest_coefficient) {
    doubts.push_back(fmt::format(
        "terms of norm at most {:.1e} were taken for rounding in H and dropped, so the energy may "
        "be off by that much",
        found.neglected));
  }
  if (is_saved && found.state) {
    doubts.push_back(fmt::format(
        "the saved state has a core of {} modes, and its error bound of {:.2g} is on the distance "
        "to the variational state; that is an estimated {:.2g} from the ground state",
        found.state->core.modes(), found.state->error_bound, found.error_estimate));
  }
  return doubts;
}

Ground compressed_ground(const Hamiltonian& hamiltonian, const Sector& sector, double seconds_spent,
                         const GroundOptions& options, Call& call) {
  VariationalOptions settings{.sector = sector,
                              .accuracy = options.accuracy.given(),
                              .memory = *options.common.memory_limit,
                              .keep_state = call.wants_state(options.output, *options.keep_state),
                              .tolerance = *options.tolerance,
                              .progress = EnergyLog()};
  if (options.seconds.given()) settings.seconds = *options.seconds - seconds_spent;
  const int max_core = options.max_core.given().value_or(settings.max_core);
  settings.max_core = std::max(settings.max_core, max_core);
  VariationalGround found = variational_ground(hamiltonian, settings);
  if (found.state) detail::cap_core(*found.state, max_core);

  Ground result = ground_of(found.spectrum, options);
  result.engine = Engine::kCompressed;
  result.energy = found.energy;
  result.energy_estimate = found.energy_estimate;
  result.particles = found.particles;
  result.error_bound_to = "variational state";
  result.compressed = {found.error_estimate, found.stop == VariationalGround::Stop::kConverged,
                       found.determinants, found.impurity_modes, found.active_modes};
  const bool is_saved = options.output.given().has_value();
  result.warnings = doubts_about(found, is_saved, hamiltonian.packed().largest_coefficient());
  if (found.state) {
    if (is_saved) result.error_bound = result.spectrum.error_bound = found.state->error_bound;
    result.state = call.keep(options.output, std::move(*found.state));
  }
  return result;
}

/// The result of the first engine that takes H. If neither does, the error has both reasons.
Ground first_that_can(const std::array<std::function<Ground()>, 2>& engines) {
  std::vector<std::string> reasons;
  bool over_limit = false;
  for (const auto& engine : engines) {
    try {
      return engine();
    } catch (const InputError& error) {
      reasons.emplace_back(error.what());
    } catch (const LimitError& error) {
      reasons.emplace_back(error.what());
      over_limit = true;
    }
  }
  if (!over_limit) throw InputError(reasons[0]);
  throw LimitError(fmt::format("neither engine takes H: {}; and {}", reasons[0], reasons[1]));
}

Ground compute_ground(const GroundOptions& options, Call& call) {
  return with_inputs(call, {}, [&](Inputs& inputs) {
    const detail::Stopwatch clock;
    const HamiltonianFile file = inputs.hamiltonian(options.hamiltonian);
    const Sector sector = sector_of(file, options);
    const auto dense = [&] { return dense_ground(file.hamiltonian, sector, options, call); };
    const auto compressed = [&] {
      return compressed_ground(file.hamiltonian, sector, clock.seconds(), options, call);
    };

    Ground result;
    if (*options.engine != Engine::kAuto) {
      result = *options.engine == Engine::kDense ? dense() : compressed();
    } else if (file.hamiltonian.modes() <= (options.seconds.given() ? 20 : kDenseGroundModes)) {
      result = first_that_can({dense, compressed});
    } else {
      result = first_that_can({compressed, dense});
    }
    if (result.dense && options.seconds.given() && clock.seconds() > *options.seconds)
      result.warnings.emplace_back("the dense engine cannot stop early, and took over --seconds");
    result.warnings.insert(result.warnings.begin(), file.sector_warnings.begin(),
                           file.sector_warnings.end());
    call.idle(result.dense.has_value(), "on the dense engine's search", options.accuracy,
              options.seconds);
    call.idle(!result.state, "without -o", options.tolerance, options.max_core);
    call.keep(options.plot, result.figure);
    return result;
  });
}

/// With more digits than other numbers: large models differ only in the last.
void put_energy(Report& report, const std::string& key, double energy) {
  report.put(key, fmt::format("{:.13g}", energy));
  report.keys[key] = energy;
}

void report_ground(const Ground& result, const GroundOptions&, const Call&, Report& report) {
  report.put("engine", result.engine == Engine::kDense ? "dense" : "compressed");
  put_energy(report, "energy", result.energy);
  if (result.dense) {
    report.keys["energy_estimate"] = result.energy_estimate;
    report.put("residual", result.dense->residual);
    report.put("degeneracy", result.dense->degeneracy);
  }
  if (result.compressed) {
    put_energy(report, "energy_estimate", result.energy_estimate);
    report.put("error_estimate", result.compressed->error_estimate);
    report.put("converged", result.compressed->converged);
    report.put("determinants", result.compressed->determinants);
    report.put("impurity_modes", result.compressed->impurity_modes);
    report.put("active_modes", result.compressed->active_modes);
  }
  if (result.particles) report.put("particles", *result.particles);
  put_spectrum(result, report);
  report.put("error_bound_to", result.error_bound_to);
}

const Definition kGroundCommand{
    {.name = "ground",
     .operands = "[H]",
     .summary = "Find the ground state of a Hamiltonian",
     .details =
         "The dense engine takes any H on up to about 26 modes. The compressed engine takes any "
         "number of\nmodes if H conserves particles and is quadratic but for an impurity. Its "
         "energy is never below\nthe true one; its distance to the ground state is estimated, "
         "not bounded.",
     .example = "tdoped ground --model anderson --modes 200 --tolerance 0.01 -o ground.npz"},
    compute_ground,
    report_ground};

}  // namespace

Ground ground(const std::optional<Operand>& hamiltonian, const GroundOptions& options) {
  return kGroundCommand(operands_of({hamiltonian}), options);
}

Command ground_command() { return kGroundCommand.command(); }

}  // namespace tdoped::api
