#include "tdoped/learning/likelihood/settings.h"

#include <limits>

#include "tdoped/circuits/compiler.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/linalg/decompositions.h"

namespace tdoped::detail {

std::vector<Setting> likelihood_settings(int modes) {
  const int extra = 2 * modes;
  const int circle = extra + 1;
  std::vector<Setting> settings;
  for (int idle = 0; idle < circle; ++idle) {
    Pairing pairing;
    for (int step = 1; step <= modes; ++step) {
      const int one = (idle + step) % circle;
      const int other = (idle + circle - step) % circle;
      if (one == extra || other == extra) {
        pairing.insert(pairing.begin(), {one + other - extra, idle});
      } else {
        pairing.insert(pairing.end(), {one, other});
      }
    }
    // An even permutation needs no odd gate.
    if (modes > 1 && determinant(pairing_rotation(pairing)) < 0) std::swap(pairing[2], pairing[3]);
    settings.push_back({std::move(pairing), idle != extra});
  }
  return settings;
}

RealMatrix scrambling_rotation(int modes) {
  Rng rng(derive_seed(modes, "scrambling"));
  return random_orthogonal(modes, 1, rng);
}

QubitCircuit setting_circuit(const Setting& setting, const RealMatrix& scrambling) {
  QubitCircuit circuit = compile_gate_by_gate(
      {mode_count(scrambling), {RealMatrix(scrambling(setting.pairing, Eigen::indexing::all))}});
  if (setting.mixes_parities) circuit.add("h", {0});
  return circuit;
}

FirstRound correlation_from(const std::vector<Counts>& counts, const RealMatrix& scrambling,
                            Readout readout) {
  const int modes = mode_count(scrambling);
  const std::vector<Setting> settings = likelihood_settings(modes);
  RealMatrix half = RealMatrix::Zero(scrambling.rows(), scrambling.rows());
  Shots copies = 0;
  Shots fewest = std::numeric_limits<Shots>::max();
  for (std::size_t i = 0; i < settings.size(); ++i) {
    ZTally tally(modes);
    for (const auto& [bits, count] : counts[i]) tally.add(bits, count);
    const RealVector means = tally.means();
    const auto& [pairing, mixes_parities] = settings[i];
    for (int k = mixes_parities ? 1 : 0; k < modes; ++k) {
      half(pairing[Index{2} * k], pairing[Index{2} * k + 1]) =
          (means[k] - readout.offset(k)) / readout.contrast(k);
    }
    copies += tally.shots();
    fewest = std::min(fewest, tally.shots());
  }
  const RealMatrix scrambled = half - half.transpose();
  const double shots = static_cast<double>(fewest) / std::pow(readout.gain(modes), 2);
  return {{scrambling.transpose() * (scrambled * scrambling), copies, shots}, std::move(readout)};
}

}  // namespace tdoped::detail
