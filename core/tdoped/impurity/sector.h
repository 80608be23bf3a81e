#pragma once

#include <optional>
#include <vector>

namespace tdoped {

/// The states among which the lowest is sought. The default is all of them.
struct Sector {
  std::optional<int> particles;
  /// Particles in `spin_up_modes` less those in the other modes. It needs `particles`.
  std::optional<int> twice_spin;
  std::vector<int> spin_up_modes;

  /// Throws an InputError unless that many modes have such states.
  void validate(int modes) const;
  /// The particles in `spin_up_modes`, if the spin is given.
  [[nodiscard]] std::optional<int> spin_up_particles() const;
};

}  // namespace tdoped
