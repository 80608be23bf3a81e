#include "tdoped/impurity/capped/capped_evolution.h"

#include <algorithm>

#include <fmt/format.h>
#include <omp.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/impurity/capped/capped_state.h"
#include "tdoped/impurity/capped/step_control.h"
#include "tdoped/impurity/dynamics/compressed_evolution.h"

namespace tdoped::detail {
namespace {

/// A core of one parity on fewer modes is Gaussian.
constexpr int kLeastInteractingCore = 4;
/// A core, with the two vectors of its Chebyshev series.
constexpr double kKickVectors = 1.5;
/// The longest free motion between two looks at Ctrl-C, in units of 1 / ||A||.
constexpr double kLongestMove = 100;

/// H as the run takes it.
struct CappedModel {
  MajoranaSum quadratic;
  PlacedImpurity impurity;
  std::optional<ConservedSpecies> conserved;  ///< The two above are then its own.
};

void require_core_for(const PlacedImpurity& impurity, int modes, int max_core) {
  const int own = (impurity.size() + 1) / 2;
  const int least = own == 0 ? 0 : std::min(modes, std::max(own, kLeastInteractingCore));
  if (max_core >= least) return;
  throw InputError(fmt::format(
      "--max-core {} is too small for an impurity of {} modes: it needs at least {}{}", max_core,
      own, least, own < least ? ", since a smaller core holds no interaction" : ""));
}

CappedModel capped_model(const Hamiltonian& hamiltonian, const InitialState& initial,
                         const EvolutionOptions& options) {
  const int modes = hamiltonian.modes();
  const double allowed =
      kImpurityBasisShare * options.tolerance / std::max(options.times.back(), 1e-200);
  const Split parts = split(hamiltonian, initial.parity);
  CappedModel model{parts.quadratic, compressible_impurity(parts.rest, allowed)};
  require_core_for(model.impurity, modes, options.max_core.value());
  model.conserved = conserved_species(parts, model.impurity, modes, allowed, options.memory);
  if (model.conserved) {
    model.quadratic = model.conserved->quadratic;
    model.impurity = model.conserved->impurity;
  }
  model.impurity.dropped += hamiltonian.dropped();
  return model;
}

class CappedEvolution {
 public:
  CappedEvolution(InitialState initial, CappedModel model, int modes,
                  const EvolutionOptions& options, double bytes_held, CappedPath path);

  Evolution run();

 private:
  /// Throws a LimitError unless the run fits, with so much in its frame or orbitals and its core.
  void require_room(double basis_bytes, double core_bytes) const;
  /// Whether the state has the conserved numbers, nearly enough.
  bool start_on_species(const InitialState& initial, const ConservedSpecies& conserved);
  void start_on_frame(InitialState initial);
  /// The modes of the core during a kick.
  [[nodiscard]] int grown_core() const { return std::min(modes_, max_core_ + splitting_.width()); }

  /// Kicks the state at the middle of the step, and returns the weights of its cuts.
  std::vector<double> take_step(double step);
  /// Leaves the interaction picture at the present time.
  void catch_up();

  const EvolutionOptions& options_;
  int modes_;
  int max_core_;
  double bytes_held_;
  PlacedImpurity impurity_;
  FreeMotion motion_;
  Splitting splitting_;
  std::unique_ptr<CappedState> state_;
  double start_error_;

  double now_ = 0;
  double state_time_ = 0;  // Up to which the free motion has acted on the state.
  RealMatrix paths_;       // The impurity's Majoranas, moved back to then,
  double paths_lag_ = 0;   // from so long ago.
};

CappedEvolution::CappedEvolution(InitialState initial, CappedModel model, int modes,
                                 const EvolutionOptions& options, double bytes_held,
                                 CappedPath path)
    : options_(options),
      modes_(modes),
      max_core_(std::min(modes, options.max_core.value())),
      bytes_held_(bytes_held + frame_bytes(modes, options.initial_state ? 1 : 0)),
      impurity_(std::move(model.impurity)),
      motion_(model.quadratic, modes),
      start_error_(options.initial_state ? options.initial_state->error_bound : 0) {
  motion_.tighten_rate();
  require_reachable_time(motion_, impurity_, options.times.back());
  int widest = model.conserved ? kWidestSpeciesKick : kMaxImpurityMajoranas;
  while (widest > 0 && !options.memory.allows(
                           vector_bytes(std::min(modes, max_core_ + widest), 2 * kKickVectors)))
    --widest;
  splitting_ = cheapest_splitting(impurity_.terms, model.conserved ? Unit::kMode : Unit::kMajorana,
                                  widest, modes - max_core_);
  if (path == CappedPath::kFrame || !model.conserved ||
      !start_on_species(initial, *model.conserved)) {
    if (path == CappedPath::kSpecies) throw InputError("no particle number is conserved");
    start_on_frame(std::move(initial));
  }
  start_error_ += std::sqrt(state_->cut(max_core_));
  catch_up();
}

void CappedEvolution::require_room(double basis_bytes, double core_bytes) const {
  const double saved = options_.keep_state ? frame_bytes(modes_, 1.5) + vector_bytes(max_core_) : 0;
  options_.memory.require(
      table_bytes(bytes_held_ + motion_.bytes(omp_get_max_threads())) + basis_bytes +
          std::max(core_bytes, saved),
      fmt::format("evolving {} modes{} with a core of {}, which grows to {} in each step,", modes_,
                  options_.keep_state ? " and keeping their frame," : "", max_core_, grown_core()));
}

bool CappedEvolution::start_on_species(const InitialState& initial,
                                       const ConservedSpecies& conserved) {
  // The orbitals are shared out as those of the impurity are, and half filled at the worst.
  const Index of_first = std::ranges::count(conserved.species, 0);
  const int first =
      static_cast<int>(grown_core() * of_first / std::max<Index>(1, std::ssize(conserved.species)));
  const int second = grown_core() - first;
  double orbitals = 0;
  for (const Indices& own : conserved.modes) {
    const Index filled =
        initial.is_basis_state() ? (initial.z(own).array() < 0).count() : std::ssize(own);
    orbitals += 16.0 * static_cast<double>(std::ssize(own) * (filled + Index{3} * grown_core()));
  }
  require_room(orbitals, splitting_.kicks.empty()
                             ? 0
                             : species_core_bytes(string_count(first, first / 2),
                                                  string_count(second, second / 2)));
  SpeciesState state;
  if (initial.is_basis_state()) {
    std::vector<bool> filled;
    for (const double z : initial.z) filled.push_back(z < 0);
    state = SpeciesState(conserved.modes, filled);
  } else {
    double distance = 0;
    state = SpeciesState(conserved.modes, initial.compressed, distance, options_.memory);
    if (distance > std::max(kInitialCoreShare * options_.tolerance, std::min(start_error_, 0.01)))
      return false;
    start_error_ += distance;
  }
  state_ = capped_species(std::move(state), splitting_, conserved, options_.memory);
  return true;
}

void CappedEvolution::start_on_frame(InitialState initial) {
  const double parities = initial.compressed.core.has_definite_parity() ? 1 : 2;
  require_room(frame_bytes(modes_, options_.occupations || !initial.is_basis_state() ? 2 : 1),
               splitting_.kicks.empty() ? 0 : vector_bytes(grown_core(), kKickVectors * parities));
  state_ = capped_frame(std::move(initial), splitting_, motion_, options_.memory);
}

std::vector<double> CappedEvolution::take_step(double step) {
  motion_.advance(paths_, -(paths_lag_ + step / 2));
  paths_lag_ = step / 2;
  std::vector<double> weights;
  for (const auto [kick, share] : splitting_.turns()) {
    check_interrupt();
    state_->kick(kick, paths_(Eigen::indexing::all, splitting_.kicks[kick].majoranas),
                 share * step);
    weights.push_back(state_->cut(max_core_));
  }
  return weights;
}

void CappedEvolution::catch_up() {
  const double time = now_ - std::exchange(state_time_, now_);
  const auto moves = std::lround(std::ceil(time * motion_.rate() / kLongestMove));
  for (auto left = moves; left > 0; --left) {
    check_interrupt();
    state_->move(time / static_cast<double>(moves));
  }
  paths_ = RealMatrix::Zero(Index{2} * modes_, impurity_.size());
  paths_(impurity_.rows, Eigen::indexing::all) = impurity_.basis;
  paths_lag_ = 0;
}

Evolution CappedEvolution::run() {
  StepControl control(impurity_, splitting_, motion_, options_.tolerance, start_error_);
  Evolution result{.engine = Engine::kCompressed, .active_modes = state_->core_modes()};
  const double end = options_.times.back();
  for (const double time : options_.times) {
    const double last_point = now_;
    while (now_ < time && !options_.should_stop()) {
      const double steps = std::ceil((time - now_) / control.longest_step() - 1e-9);
      const double next = steps > 1 ? now_ + (time - now_) / steps : time;
      control.record(next - now_, take_step(next - now_));
      now_ = next;
      result.active_modes = std::max(result.active_modes, state_->core_modes());
      options_.progress(now_ / end);
    }
    if (now_ == time || now_ > last_point || result.points.empty()) {
      if (options_.occupations) catch_up();
      result.points.push_back({now_, state_->spectrum(options_.occupations)});
      result.points.back().spectrum.error_bound = control.bound();
      result.error_estimates.push_back(control.estimate());
      options_.on_point(result);
    }
    if (now_ < time) {
      result.shortfall = fmt::format("stopped at time {:.10g} of {:g}", now_, end);
      break;
    }
  }
  if (options_.keep_state) {
    catch_up();
    result.state = state_->finish();
    result.state->error_bound = control.bound();
  }
  return result;
}

}  // namespace

Evolution evolve_capped(const Hamiltonian& hamiltonian, const EvolutionOptions& options,
                        double bytes_held, CappedPath path) {
  if (options.engine == Engine::kDense)
    throw InputError("--max-core needs the compressed engine, so leave out --engine dense");
  if (!(options.tolerance > 0)) throw InputError("the time steps need a tolerance above 0");
  InitialState initial(hamiltonian, options);
  CappedModel model = capped_model(hamiltonian, initial, options);
  const double terms = hamiltonian.packed().bytes() + 3 * bytes_of(model.quadratic);
  CappedEvolution evolution(std::move(initial), std::move(model), hamiltonian.modes(), options,
                            bytes_held + terms, path);
  return evolution.run();
}

}  // namespace tdoped::detail
