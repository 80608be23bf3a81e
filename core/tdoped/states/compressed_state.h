#pragma once

#include <span>

#include "tdoped/base/limits.h"
#include "tdoped/states/state_vector.h"

namespace tdoped {

/// Definition 31: G_frame (core (x) |0...0>), with the core on the first modes. The cost of every
/// operation is polynomial in the modes and exponential only in the core.
struct CompressedState {
  RealMatrix frame;
  StateVector core;
  /// On the trace distance to the state that was meant, which may be mixed.
  double error_bound = 0;

  static CompressedState vacuum(int modes, const MemoryLimit& limit = {});
  /// The identity frame and a full core. `shrink` compresses it.
  static CompressedState from_vector(StateVector state);

  [[nodiscard]] int modes() const { return mode_count(frame); }
  [[nodiscard]] StateVector to_vector(const MemoryLimit& limit = {}) const;

  /// Gaussian gates change the frame alone.
  void apply(std::span<const Matchgate> gates) { apply_to_rows(gates, frame); }
  void apply_gaussian(const RealMatrix& orthogonal) { frame = orthogonal * frame; }
  /// Any operator on kappa Majoranas. The core gains at most kappa modes (Lemma 28).
  /// `error_bound` stays as it is, which is right for a unitary.
  void apply(const MajoranaSum& sum, const MemoryLimit& limit = {});

  /// Drops the emptiest normal modes of the core, for a trace distance of at most `tolerance` (or
  /// 1e-12, which is rounding error). Returns the distance, and adds it to `error_bound`.
  double shrink(double tolerance = 0);

  /// Keeps the part in which `qubit` reads `outcome`, and returns its probability, by which
  /// `error_bound` is divided. Throws an InputError if that is zero.
  double post_select(int qubit, int outcome, const MemoryLimit& limit = {});

  /// <psi| sum |psi>, for strings of any length.
  [[nodiscard]] Complex expectation(const MajoranaSum& sum) const;
  [[nodiscard]] Complex expectation(const PauliSum& sum) const {
    return expectation(to_majorana(sum));
  }
};

}  // namespace tdoped
