#include "tdoped/impurity/dynamics/compressed_evolution.h"

#include <algorithm>

#include <fmt/format.h>
#include <omp.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/interrupt.h"
#include "tdoped/gaussian/occupations.h"
#include "tdoped/impurity/dynamics/core_integrator.h"
#include "tdoped/impurity/split.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/linalg/symplectic.h"

namespace tdoped::detail {
namespace {

/// The most of the tolerance that truncation and rounding take. The free motion behind the
/// occupations gets a hundredth of what they do take, and the time steps get half of the rest.
constexpr double kTruncationShare = 0.9;
/// The longest horizon, in units of 1 / ||A||.
constexpr double kLongestHorizon = 2000;
/// One whose active modes are found at once.
constexpr double kFirstHorizon = 32;

/// `value` to three significant digits, rounded by `round` so that advice stays true.
double three_digits(double value, double (*round)(double)) {
  if (!(value > 0)) return 0;
  const double unit = std::pow(10, std::floor(std::log10(value)) - 2);
  return round(value / unit) * unit;
}

}  // namespace

void require_reachable_time(const FreeMotion& motion, const PlacedImpurity& impurity, double time) {
  if (!((motion.rate() + impurity.terms.one_norm()) * time <= 1e7))
    throw LimitError("the time is over 1e7 in units of the Hamiltonian's rates");
}

CompressedEvolution::CompressedEvolution(const MajoranaSum& quadratic, PlacedImpurity impurity,
                                         int modes, InitialState initial,
                                         const EvolutionOptions& options, double bytes_held)
    : modes_(modes),
      impurity_(std::move(impurity)),
      motion_(quadratic, modes),
      initial_(std::move(initial)),
      options_(options),
      // A frame that is given is held by the options, by the caller and here.
      bytes_held_(bytes_held + frame_bytes(modes, initial_.is_basis_state() ? 0 : 3)) {
  require_reachable_time(motion_, impurity_, options.times.back());
  const int core = initial_.compressed.core.modes();
  options.memory.require(run_bytes(0, core),
                         fmt::format("evolving {} modes{}{}", modes,
                                     core > 0 ? fmt::format(" from a core of {}", core) : "",
                                     options.keep_state ? ", with the frame of the state," : ""));
  options.memory.require(table_bytes(bytes_held_ + motion_.bytes(1) + space_bytes(0).peak),
                         fmt::format("the paths of the impurity in {} modes", modes));
  look_ahead();
  plan();
  kept_ = std::min(space_->rank(), modes_needed(*space_));
}

std::unique_ptr<ActiveSpace> CompressedEvolution::space_until(double horizon) const {
  const double last = space_ ? space_bytes(space_->horizon()).kept : 0;
  if (!options_.memory.allows(
          table_bytes(bytes_held_ + motion_.bytes(1) + last + space_bytes(horizon).peak)))
    return nullptr;
  return std::make_unique<ActiveSpace>(motion_, impurity_, initial_, horizon);
}

ActiveSpace::Bytes CompressedEvolution::space_bytes(double horizon) const {
  return ActiveSpace::bytes(motion_, impurity_, initial_, horizon);
}

double CompressedEvolution::run_bytes(double horizon, int active) const {
  const double parities = initial_.compressed.core.has_definite_parity() ? 1 : 2;
  // Making a frame takes two, and moving that of the initial state takes one.
  const double frames = options_.keep_state ? 2 : static_cast<double>(!initial_.is_basis_state());
  const double tables = bytes_held_ + motion_.bytes(omp_get_max_threads()) +
                        space_bytes(horizon).kept + 96.0 * modes_ * active;
  return table_bytes(tables) + frame_bytes(modes_, frames) +
         vector_bytes(active, CoreIntegrator::kVectors * parities);
}

int CompressedEvolution::most_modes(double horizon) const {
  int most = 0;
  while (most < 40 && options_.memory.allows(run_bytes(horizon, most + 1))) ++most;
  return most;
}

// The frame's 2n columns, the time steps and the free motion from point to point all round.
double CompressedEvolution::rounding(double time) const {
  const double sources = std::sqrt(modes_) + impurity_.size();
  return 1e-12 + 1e-14 * sources * (1 + motion_.rate() * time) +
         2e-15 * static_cast<double>(options_.times.size());
}

double CompressedEvolution::prepaid(double time) const {
  return initial_.compressed.error_bound + impurity_.dropped * time;
}

int CompressedEvolution::modes_needed(const ActiveSpace& space) const {
  return space.modes_needed(kTruncationShare * tolerance() - rounding(space.horizon()));
}

bool CompressedEvolution::fits(const ActiveSpace& space) const {
  return modes_needed(space) <= std::min(most_modes(space.horizon()), space.rank()) &&
         options_.memory.allows(run_bytes(space.horizon(), 0));
}

void CompressedEvolution::look_ahead() const {
  if (motion_.rate() * options_.times.back() <= kFirstHorizon) return;
  FreeMotion tight = motion_;
  tight.tighten_rate();
  const double horizon = std::min(options_.times.back(), kFirstHorizon / tight.rate());
  const double bytes = ActiveSpace::bytes(tight, impurity_, initial_, horizon).peak;
  if (2 * tight.rate() < motion_.rate() && options_.memory.allows(bytes_held_ + bytes))
    options_.on_active_modes(modes_needed(ActiveSpace(tight, impurity_, initial_, horizon)));
}

// Horizons double, so that a hopeless request is found out while the paths are still short.
void CompressedEvolution::plan() {
  const double end = options_.times.back();
  const double longest = std::min(end, kLongestHorizon / motion_.rate());
  double tried = std::min(longest, kFirstHorizon / motion_.rate());
  space_ = space_until(0);
  while (space_->horizon() < longest) {
    check_interrupt();
    std::unique_ptr<ActiveSpace> next = space_until(tried);
    if (!next || !fits(*next)) break;
    space_ = std::move(next);
    tried = std::min(longest, 2 * tried);
  }
  if (space_->horizon() == end) return;
  for (int halving = 0; halving < 12 && space_->horizon() < tried; ++halving) {
    const double middle = three_digits((space_->horizon() + tried) / 2, std::floor);
    if (middle <= space_->horizon()) break;
    std::unique_ptr<ActiveSpace> next = space_until(middle);
    if (next && fits(*next)) {
      space_ = std::move(next);
    } else {
      tried = middle;
    }
  }
  shortfall_ = advice();
}

std::string CompressedEvolution::advice() const {
  const double end = options_.times.back();
  std::string text = fmt::format(
      "time {:g} is out of reach at tolerance {:g}, with room for {} active modes; --time {:.3g} "
      "fits",
      end, options_.tolerance, most_modes(space_->horizon()), space_->horizon());
  if (end > std::min(kLongestHorizon, std::max(64.0, 4 * motion_.rate() * space_->horizon())) /
                motion_.rate()) {
    return text;
  }
  const std::unique_ptr<ActiveSpace> whole = space_until(end);
  if (!whole) return text + ", and the impurity's paths alone are over the memory limit";
  const double left = 1 - (options_.initial_state ? kInitialCoreShare : 0) -
                      (impurity_.dropped > 0 ? kImpurityBasisShare : 0);
  const double needed =
      (whole->error_bound(std::min(most_modes(end), whole->rank()), end) + rounding(end)) /
      (kTruncationShare * left);
  if (needed >= 1) return text + ", and no tolerance below 1 does";
  return text + fmt::format(", and so does --tolerance {:.3g}", three_digits(needed, std::ceil));
}

RealMatrix CompressedEvolution::free_z_values(const std::vector<double>& times,
                                              double accuracy) const {
  if (initial_.is_basis_state()) return motion_.z_values(initial_.z, times, accuracy);
  if (initial_.is_stationary)
    return vacuum_z_values(initial_.compressed.frame).replicate(1, std::ssize(times));
  RealMatrix frame = initial_.compressed.frame;
  RealMatrix values(modes_, std::ssize(times));
  for (Index i = 0; i < values.cols(); ++i) {
    motion_.advance(frame, times[i] - (i == 0 ? 0 : times[i - 1]));
    values.col(i) = vacuum_z_values(frame);
  }
  return values;
}

Evolution CompressedEvolution::run() const {
  reaches_the_end() ? options_.on_active_modes(kept_) : options_.on_shortfall(shortfall_);
  const double horizon = space_->horizon();
  std::vector<double> times = options_.times;
  std::erase_if(times, [&](double time) { return time > horizon; });
  if (times.empty() || times.back() < horizon) times.push_back(horizon);

  Evolution result{.engine = Engine::kCompressed, .active_modes = kept_, .shortfall = shortfall_};
  const double rounded = rounding(horizon);
  const double truncated = space_->error_bound(kept_, horizon);
  const double free_accuracy = (truncated + rounded) / 100;
  const double spare = tolerance() - truncated - rounded - free_accuracy;
  StateVector start = initial_.compressed.core;
  start.resize(kept_);
  CoreIntegrator integrator(*space_, std::move(start), impurity_, motion_,
                            spare / 2 / (1 + truncated));
  const RealMatrix free_z =
      options_.occupations ? free_z_values(times, free_accuracy) : RealMatrix();
  RealMatrix active = initial_.rotate(to_symplectic(space_->modes(kept_)), false);
  for (Index i = 0; i < std::ssize(times); ++i) {
    check_interrupt();
    integrator.advance_to(times[i], [&](double time) { options_.progress(time / horizon); });
    const RealMatrix core = correlation_matrix(integrator.state());
    Spectrum spectrum = padded_spectrum(core, modes_);
    const double truncation = space_->error_bound(kept_, times[i]);
    spectrum.error_bound = truncation + (1 + truncation) * integrator.defect_bound() +
                           free_accuracy + rounded + prepaid(times[i]);
    if (options_.occupations) {  // The free motion, corrected on the active modes.
      motion_.advance(active, times[i] - (i == 0 ? 0 : times[i - 1]));
      spectrum.occupations = occupations_with_core(free_z.col(i), active, core);
    }
    result.points.push_back({times[i], std::move(spectrum)});
  }
  if (options_.keep_state) {
    RealMatrix frame =
        initial_.rotate(to_symplectic(qr_basis(space_->modes(kept_), modes_)), false);
    motion_.advance(frame, horizon);
    result.state = {std::move(frame), std::move(integrator.state()),
                    result.points.back().spectrum.error_bound};
  }
  return result;
}

}  // namespace tdoped::detail
