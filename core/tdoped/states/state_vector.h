#pragma once

#include <array>
#include <span>

#include "tdoped/gaussian/matchgate.h"
#include "tdoped/operators/sums.h"

namespace tdoped {

/// 2^n amplitudes, stored as an even and an odd parity sector. A sector that is zero takes no
/// memory and no time, so states of definite parity cost half. The norm need not be 1.
class StateVector {
 public:
  /// The basis state whose bit k is qubit k.
  explicit StateVector(int modes = 0, Index basis_state = 0);
  /// Throws an InputError unless the length is a power of two.
  static StateVector from_amplitudes(const ComplexVector& amplitudes);
  static StateVector zero(int modes);

  [[nodiscard]] int modes() const { return modes_; }
  [[nodiscard]] ComplexVector amplitudes() const;
  [[nodiscard]] bool has_definite_parity() const;

  /// Basis state i is entry i / 2 of the sector of its parity. A zero sector may be empty.
  [[nodiscard]] const ComplexVector& sector(int parity) const { return sectors_[parity]; }
  /// The same for writing: an empty sector is filled with zeros first.
  ComplexVector& writable_sector(int parity);
  void clear_sector(int parity) { sectors_[parity].resize(0); }
  [[nodiscard]] Index sector_size() const { return modes_ == 0 ? 1 : dimension(modes_ - 1); }

  [[nodiscard]] double squared_norm() const;
  void scale(Complex factor);
  void normalise() { scale(1 / std::sqrt(squared_norm())); }
  /// this += factor * other.
  void add(Complex factor, const StateVector& other);
  /// Adds empty modes on top, or projects the top modes onto |0> and removes them.
  void resize(int modes);
  /// The squared norm of the part whose top qubit is 1.
  [[nodiscard]] double top_weight() const;

  /// Gates first to last. Like all Gaussian unitaries, they act up to a global phase.
  void apply(std::span<const Matchgate> gates);
  void apply_gaussian(const RealMatrix& orthogonal);
  /// Any operator: it need not be unitary or conserve parity.
  void apply(const MajoranaSum& sum);

 private:
  int modes_;
  std::array<ComplexVector, 2> sectors_;
};

/// <bra|ket>.
Complex inner_product(const StateVector& bra, const StateVector& ket);

/// For normalised vectors; from the orthogonal component, so that it is accurate near zero.
double trace_distance(const StateVector& a, const StateVector& b);

/// C[j][k] = -i <gamma_j gamma_k>, in O(n^2 2^n).
RealMatrix correlation_matrix(const StateVector& state);

}  // namespace tdoped
