#include "tdoped/impurity/ground/sector_list.h"

#include <algorithm>
#include <memory>
#include <numeric>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/ground/number_basis.h"
#include "tdoped/impurity/split.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped::detail {
namespace {

constexpr double kMostSectors = 1000;
/// That a floor is wrong, summed over the sectors.
constexpr double kTotalMissProbability = 2e-6;

/// A term's copies, masks, moves and kernels.
constexpr double kDenseTermBytes = 800;

/// Refuses so many bytes of vectors, if they do not fit beside the terms.
using RequireVectors = std::function<void(double)>;

int size_of_set(Index mask) { return std::popcount(static_cast<std::uint64_t>(mask)); }

SectorList by_parity(const std::vector<MaskTerm>& terms, int modes, int levels,
                     const RequireVectors& require_vectors) {
  const bool even = std::ranges::all_of(terms, [](const auto& t) { return parity(t.x) == 0; });
  const bool real =
      std::ranges::all_of(terms, [](const auto& t) { return t.coefficient.imag() == 0; });
  const int qubits = even ? modes - 1 : modes;
  require_vectors(vector_bytes(qubits, (real ? 0.5 : 1) * (SectorSearch::kWorkVectors + levels)));
  SectorList list;
  for (int p = 0; p < (even ? 2 : 1); ++p) {
    list.searches.emplace_back(
        SectorOperator(even ? sector_terms(terms, modes, p, p) : terms, dimension(qubits), real),
        SectorSearch::Plan{.miss_probability = kTotalMissProbability / 2});
  }
  list.state_of = [=](std::size_t p, const ComplexVector& amplitudes) {
    if (!even) return StateVector::from_amplitudes(amplitudes);
    StateVector state = StateVector::zero(modes);
    state.writable_sector(static_cast<int>(p)) = amplitudes;
    return state;
  };
  return list;
}

/// The sets of modes whose numbers label the sectors, or none if H does not conserve particles.
/// Spin up is first if the sector names a spin. Adds the norm of what that leaves out to `dropped`.
std::vector<Index> conserved_sets(const MajoranaSum& sum, const std::vector<MaskTerm>& terms,
                                  int modes, const Sector& sector, double& dropped) {
  // A sector that is asked for is granted as loosely as H is taken to be Hermitian.
  const double tolerance = (sector.particles ? 1e-8 : 1e-14) * largest_coefficient(sum);
  const Index all = dimension(modes) - 1;
  if (number_leak(terms, all) > tolerance) {
    if (!sector.particles) return {};
    throw InputError("the sector names a number of particles, which H does not conserve");
  }
  LeftOut left_out;
  const std::vector<Transition> moves = transitions(terms, &left_out);
  // Within a sector that is named, what leaves it is no part of H.
  dropped += left_out.rounding + (sector.particles ? 0 : left_out.leak);
  if (sector.twice_spin) {
    Index up = 0;
    for (const int mode : sector.spin_up_modes) up |= dimension(mode);
    if (number_leak(terms, up) <= tolerance) return {up, all ^ up};
    throw InputError("the sector names a spin, which H does not conserve");
  }
  std::vector<Index> sets = conserved_numbers(moves, modes);
  const auto times_choices = [](double count, Index set) { return count * (size_of_set(set) + 1); };
  while (std::accumulate(sets.begin(), sets.end(), 1.0, times_choices) > kMostSectors) {
    std::ranges::stable_sort(sets, std::greater(), size_of_set);
    sets[sets.size() - 2] |= sets.back();
    sets.pop_back();
  }
  return sets;
}

struct Numbers {
  std::vector<int> particles;  // In each set.
  int total = 0;
  double size = 1;
  double floor = 0;  // The least energy of the hopping, less a bound on the norm of the rest.
};

/// All that the sector allows, by ascending floor.
std::vector<Numbers> allowed_numbers(const Split& parts, int modes, const std::vector<Index>& sets,
                                     const Sector& sector) {
  const Hopping hopping = hopping_of(parts.quadratic, modes);
  std::vector<Numbers> list{{.floor = hopping.constant - parts.rest.one_norm()}};
  for (const Index set : sets) {
    std::vector<int> own;
    for (int mode = 0; mode < modes; ++mode) {
      if (bit(set, mode) == 1) own.push_back(mode);
    }
    const RealVector energies = hermitian_eigenvalues(hopping.matrix(own, own));
    std::vector<Numbers> longer;
    for (Numbers numbers : list) {
      numbers.particles.push_back(0);
      longer.push_back(numbers);
      for (int k = 0; k < energies.size(); ++k) {
        ++numbers.particles.back();
        ++numbers.total;
        numbers.size *= static_cast<double>(energies.size() - k) / (k + 1);
        numbers.floor += energies[k];
        longer.push_back(numbers);
      }
    }
    list = std::move(longer);
  }
  std::erase_if(list, [&](const Numbers& numbers) {
    return numbers.total != sector.particles.value_or(numbers.total) ||
           numbers.particles[0] != sector.spin_up_particles().value_or(numbers.particles[0]);
  });
  std::ranges::stable_sort(list, {}, &Numbers::floor);
  return list;
}

SectorOperator operator_on(const std::shared_ptr<const NumberBasis>& basis,
                           const NumberBasis::Layout& layout) {
  const auto product = [basis, layout](const double* in, double* out, double shift) {
    if (basis->is_real()) {
      basis->apply(layout, in, out, shift);
    } else {
      basis->apply(layout, reinterpret_cast<const Complex*>(in), reinterpret_cast<Complex*>(out),
                   shift);
    }
  };
  return {product, layout.size, basis->is_real()};
}

}  // namespace

SectorList sectors_of(const Hamiltonian& hamiltonian, const Sector& sector, int levels,
                      const MemoryLimit& limit) {
  const int modes = hamiltonian.modes();
  sector.validate(modes);
  const double result_bytes = vector_bytes(modes - 1, 3);
  const RequireVectors require_vectors = [&](double bytes) {
    limit.require(
        bytes + table_bytes(kDenseTermBytes * static_cast<double>(hamiltonian.packed().size())),
        fmt::format("the ground state on {} modes", modes));
  };
  require_vectors(result_bytes);
  Split parts = split(hamiltonian);
  const double norm = std::max(norm_bound(parts, modes), 1e-300);
  parts = {0, parts.quadratic * (1 / norm), {parts.rest.unpacked() * (1 / norm)}};
  const MajoranaSum sum = parts.quadratic + parts.rest.loose;
  const std::vector<MaskTerm> terms = mask_terms(sum);
  double dropped = hamiltonian.dropped() / norm;
  const std::vector<Index> sets = conserved_sets(sum, terms, modes, sector, dropped);
  if (sets.empty()) {
    SectorList list = by_parity(terms, modes, levels, require_vectors);
    list.norm = norm;
    list.dropped = dropped;
    return list;
  }

  const std::vector<Numbers> allowed = allowed_numbers(parts, modes, sets, sector);
  const auto basis = std::make_shared<NumberBasis>(sum, modes, sets);
  const double largest = std::ranges::max(allowed, {}, &Numbers::size).size;
  require_vectors(result_bytes +
                  (basis->is_real() ? 8 : 16) * largest * (SectorSearch::kTwoPassVectors + levels));
  SectorList list{.norm = norm, .dropped = dropped, .ordered = true};
  for (const Numbers& numbers : allowed) {
    list.searches.emplace_back(
        operator_on(basis, basis->layout(numbers.particles)),
        SectorSearch::Plan{
            .miss_probability = kTotalMissProbability / static_cast<double>(allowed.size() + 1),
            .known_floor = numbers.floor - 2 - 1e-13,
            .restarts = false});
    list.particles.push_back(numbers.total);
  }
  list.state_of = [=](std::size_t k, const ComplexVector& amplitudes) {
    return basis->expanded(basis->layout(allowed[k].particles), amplitudes);
  };
  return list;
}

}  // namespace tdoped::detail
