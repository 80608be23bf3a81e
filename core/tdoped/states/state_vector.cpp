#include "tdoped/states/state_vector.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/base/kernels/dispatch.h"
#include "tdoped/base/memory.h"
#include "tdoped/base/parallel.h"
#include "tdoped/states/dense/dense_operator.h"
#include "tdoped/states/dense/gate_kernels.h"

namespace tdoped {
namespace {

/// Calls body(first, length) for pieces of 0..size, on all threads if there are several.
template <class Body>
void for_pieces(Index size, const Body& body) {
  const Index piece = std::min<Index>(size, 1 << 17);
  if (size > 0) detail::parallel_for(size / piece, true, [&](Index i) { body(i * piece, piece); });
}

ComplexVector zero_vector(Index size) {
  ComplexVector vector(size);
  detail::use_large_pages(vector.data(), 16 * size);
  for_pieces(size, [&](Index first, Index length) { vector.segment(first, length).setZero(); });
  return vector;
}

void require_same_modes(const StateVector& a, const StateVector& b) {
  if (a.modes() == b.modes()) return;
  throw InputError(fmt::format("the states have {} and {} modes", a.modes(), b.modes()));
}

}  // namespace

StateVector::StateVector(int modes, Index basis_state) : modes_(modes) {
  if (modes > 40) throw LimitError(fmt::format("a dense vector cannot have {} modes", modes));
  if (modes < 0 || basis_state < 0 || basis_state >= dimension(modes)) {
    throw InputError(fmt::format("{} modes have no basis state {}", modes, basis_state));
  }
  writable_sector(detail::parity(basis_state))[basis_state / 2] = 1;
}

StateVector StateVector::zero(int modes) {
  StateVector state;
  state.clear_sector(0);
  state.modes_ = modes;
  return state;
}

StateVector StateVector::from_amplitudes(const ComplexVector& amplitudes) {
  if (!std::has_single_bit(static_cast<std::uint64_t>(amplitudes.size()))) {
    throw InputError(fmt::format("a state vector has 2^n entries, not {}", amplitudes.size()));
  }
  StateVector state = zero(detail::qubit_count(amplitudes.size()));
  for (Index i = 0; i < amplitudes.size(); ++i) {
    if (amplitudes[i] != 0.0) state.writable_sector(detail::parity(i))[i / 2] = amplitudes[i];
  }
  return state;
}

ComplexVector StateVector::amplitudes() const {
  ComplexVector result = ComplexVector::Zero(dimension(modes_));
  for (int parity = 0; parity < 2; ++parity) {
    for (Index j = 0; j < sectors_[parity].size(); ++j) {
      result[2 * j + (parity ^ detail::parity(j))] = sectors_[parity][j];
    }
  }
  return result;
}

bool StateVector::has_definite_parity() const {
  return sectors_[0].size() == 0 || sectors_[1].size() == 0;
}

ComplexVector& StateVector::writable_sector(int parity) {
  if (sectors_[parity].size() == 0) sectors_[parity] = zero_vector(sector_size());
  return sectors_[parity];
}

double StateVector::squared_norm() const {
  return sectors_[0].squaredNorm() + sectors_[1].squaredNorm();
}

void StateVector::scale(Complex factor) {
  for (ComplexVector& sector : sectors_) sector *= factor;
}

void StateVector::add(Complex factor, const StateVector& other) {
  require_same_modes(*this, other);
  for (int parity = 0; parity < 2; ++parity) {
    const ComplexVector& source = other.sector(parity);
    if (source.size() == 0) continue;
    ComplexVector& target = writable_sector(parity);
    for_pieces(source.size(), [&](Index first, Index length) {
      target.segment(first, length) += factor * source.segment(first, length);
    });
  }
}

void StateVector::resize(int modes) {
  if (modes == modes_) return;
  modes_ = modes;
  if (modes == 0) clear_sector(1);
  for (ComplexVector& sector : sectors_) {
    if (sector.size() == 0) continue;
    const Index kept = std::min(sector.size(), sector_size());
    ComplexVector resized = zero_vector(sector_size());
    resized.head(kept) = sector.head(kept);
    sector = std::move(resized);
  }
}

double StateVector::top_weight() const {
  if (modes_ <= 1) return sectors_[1].squaredNorm();
  return sectors_[0].tail(sectors_[0].size() / 2).squaredNorm() +
         sectors_[1].tail(sectors_[1].size() / 2).squaredNorm();
}

void StateVector::apply(std::span<const Matchgate> gates) {
  std::vector<detail::PairGate> batch;
  const auto flush = [&] {
    for (int parity = 0; parity < 2; ++parity) {
      if (sectors_[parity].size() == 0) continue;
      if (modes_ >= detail::kFewestBlockedModes && !detail::plain_loops_requested()) {
        detail::apply_blocked(batch, parity, sectors_[parity], detail::active_kernels());
      } else {
        for (const auto& gate : batch) detail::apply_plain(gate, parity, sectors_[parity]);
      }
    }
    batch.clear();
  };
  for (const Matchgate& gate : gates) {
    if (gate.mode < 0 || gate.mode + gate.width > modes_) {
      throw InputError("a matchgate acts outside the modes");
    }
    if (gate.is_odd() || modes_ == 1) {
      flush();
      apply(to_majorana(pauli_expansion(gate.unitary(), {gate.mode})));
    } else {
      batch.push_back(detail::pair_gate(gate, modes_));
    }
  }
  flush();
}

void StateVector::apply_gaussian(const RealMatrix& orthogonal) {
  if (mode_count(orthogonal) != modes_) throw InputError("the Gaussian unitary has other modes");
  apply(matchgate_circuit(orthogonal));
}

void StateVector::apply(const MajoranaSum& sum) {
  if (sum.extent() > modes_) throw InputError("the operator acts outside the modes");
  StateVector result = zero(modes_);
  detail::DenseOperator(detail::mask_terms(sum), modes_).apply(*this, result);
  *this = std::move(result);
}

Complex inner_product(const StateVector& bra, const StateVector& ket) {
  require_same_modes(bra, ket);
  Complex sum = 0;
  for (int parity = 0; parity < 2; ++parity) {
    if (bra.sector(parity).size() == ket.sector(parity).size()) {
      sum += bra.sector(parity).dot(ket.sector(parity));
    }
  }
  return sum;
}

double trace_distance(const StateVector& a, const StateVector& b) {
  StateVector orthogonal = a;
  orthogonal.add(-inner_product(b, a), b);
  return std::min(1.0, std::sqrt(orthogonal.squared_norm()));
}

}  // namespace tdoped
