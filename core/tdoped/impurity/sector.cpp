#include "tdoped/impurity/sector.h"

#include <set>

#include <fmt/format.h>

#include "tdoped/base/errors.h"

namespace tdoped {

void Sector::validate(int modes) const {
  if (particles && (*particles < 0 || *particles > modes)) {
    throw InputError(fmt::format("{} modes cannot hold {} particles", modes, *particles));
  }
  if (!twice_spin) return;
  if (!particles) throw InputError("a sector of given spin needs its number of particles");
  const std::set<int> up_modes(spin_up_modes.begin(), spin_up_modes.end());
  if (up_modes.size() < spin_up_modes.size() ||
      (!up_modes.empty() && (*up_modes.begin() < 0 || *up_modes.rbegin() >= modes))) {
    throw InputError(fmt::format("the spin-up modes must be distinct, and in 0..{}", modes - 1));
  }
  const bool possible = *twice_spin >= -*particles && *twice_spin <= *particles &&
                        (*particles + *twice_spin) % 2 == 0;
  const int up = possible ? (*particles + *twice_spin) / 2 : 0;
  if (!possible || up > std::ssize(up_modes) || *particles - up > modes - std::ssize(up_modes)) {
    throw InputError(fmt::format("no state of {} particles in {} modes has twice the spin {}",
                                 *particles, modes, *twice_spin));
  }
}

std::optional<int> Sector::spin_up_particles() const {
  if (!particles || !twice_spin) return std::nullopt;
  return (*particles + *twice_spin) / 2;
}

}  // namespace tdoped
