#include "tdoped/impurity/dynamics/initial_state.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/impurity/split.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {

InitialState::InitialState(const Hamiltonian& hamiltonian, const EvolutionOptions& options) {
  const int modes = hamiltonian.modes();
  if (options.initial_state) {
    if (options.initial_state->modes() != modes) {
      throw InputError(fmt::format("the initial state has {} modes, and the Hamiltonian {}",
                                   options.initial_state->modes(), modes));
    }
    options.memory.require(frame_bytes(modes, 6), "the frame of the initial state");
    compressed = {options.initial_state->frame, options.initial_state->core};
    if (compressed.core.has_definite_parity())
      parity =
          (compressed.core.sector(1).size() > 0) == (determinant(compressed.frame) < 0) ? 0 : 1;
    return;
  }
  if (options.from_free_ground) {
    options.memory.require(frame_bytes(modes, 6), "the free ground state");
    FreeGround ground = free_ground(hamiltonian);
    compressed.frame = std::move(ground.frame);
    parity = ground.parity;
    is_stationary = true;
    return;
  }
  const std::string& bits = options.initial_bits;
  if ((!bits.empty() && std::ssize(bits) != modes) ||
      bits.find_first_not_of("01") != std::string::npos) {
    throw InputError(
        fmt::format("the initial state '{:.40}' is not a string of {} bits", bits, modes));
  }
  z = RealVector::Ones(modes);
  for (Index k = 0; k < std::ssize(bits); ++k) z[k] = bits.rbegin()[k] == '1' ? -1 : 1;
  parity = static_cast<int>(std::count(bits.begin(), bits.end(), '1') % 2);
}

RealMatrix InitialState::rotate(RealMatrix vectors, bool transposed) const {
  if (!is_basis_state()) {
    const RealMatrix& frame = compressed.frame;
    return transposed ? RealMatrix(frame.transpose() * vectors) : frame * vectors;
  }
  vectors(Eigen::seqN(1, z.size(), 2), Eigen::indexing::all).array().colwise() *= z.array();
  return vectors;
}

StateVector InitialState::to_vector(const MemoryLimit& limit) const {
  if (!is_basis_state()) return compressed.to_vector(limit);
  Index bits = 0;
  for (int k = 0; k < z.size(); ++k) bits += z[k] < 0 ? dimension(k) : 0;
  return StateVector(static_cast<int>(z.size()), bits);
}

}  // namespace tdoped::detail
