#include "tdoped/states/detail/matchgate_kernel.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "tdoped/base/detail/bits.h"
#include "tdoped/base/detail/interrupt.h"
#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail {
namespace {

/// Qubits in a window: 2^12 amplitudes in 8 lanes are 512 kB.
constexpr int kWidestWindow = 13;
/// Qubits left outside, so that 8 lanes of one parity can be filled.
constexpr int kFewestSpectators = 4;

struct Window {
  int first;
  int qubits;
};

/// The places in `pending` of the gates inside the window that wait for no gate outside it.
std::vector<std::size_t> ready_gates(const std::vector<const PairGate*>& pending, Window window) {
  std::vector<std::size_t> ready;
  Index open = (dimension(window.qubits) - 1) << window.first;
  for (std::size_t i = 0; i < pending.size() && (open & (open / 2)) != 0; ++i) {
    const Index pair = Index{3} << pending[i]->mode;
    if ((open & pair) == pair) {
      ready.push_back(i);
    } else {
      open &= ~pair;
    }
  }
  return ready;
}

WindowGate in_window(const PairGate& gate, Window window) {
  WindowGate result{.mode = gate.mode - window.first, .real = {}, .imaginary = {}};
  for (int i = 0; i < 8; ++i) {
    const Complex entry = gate.blocks[i / 4](i / 2 % 2, i % 2);
    result.real[i / 4][i / 2 % 2][i % 2] = entry.real();
    result.imaginary[i / 4][i / 2 % 2][i % 2] = entry.imag();
  }
  return result;
}

/// Runs the gates for `lanes` settings of the other qubits at a time.
void apply_pass(const std::vector<WindowGate>& gates, Window window, int sector_parity,
                ComplexVector& sector, const Kernels& kernels) {
  const Index lanes = kernels.lanes;
  const Index size = dimension(window.qubits - 1);
  const Index groups = sector.size() / (2 * size * lanes);
  const Index parts = std::min<Index>(groups, 8);
  parallel_for(2 * parts, sector.size() > 8192, [&](Index task) {
    const Index window_parity = task % 2;
    RealVector buffer(2 * size * lanes);
    for (Index group = task / 2 * groups / parts; group < (task / 2 + 1) * groups / parts;
         ++group) {
      std::array<Complex*, kMaxLanes> origins{};
      for (Index lane = 0; lane < lanes; ++lane) {
        const Index count = group * lanes + lane;
        const Index others = 2 * count + (parity(count) ^ sector_parity ^ window_parity);
        const Index below = others % dimension(window.first);
        origins[lane] = sector.data() + (below + ((others - below) << window.qubits)) / 2;
      }
      const auto for_each_amplitude = [&](const auto& copy) {
        for (Index prefixes = 0; prefixes < size; ++prefixes) {
          const Index bits = (prefixes ^ (2 * prefixes) ^ (window_parity * size));
          const Index offset = (bits << window.first) / 2;
          for (Index lane = 0; lane < lanes; ++lane)
            copy(origins[lane][offset], &buffer[2 * lanes * prefixes + lane]);
        }
      };
      for_each_amplitude([&](const Complex& amplitude, double* slot) {
        slot[0] = amplitude.real();
        slot[lanes] = amplitude.imag();
      });
      kernels.apply_window(gates.data(), static_cast<int>(gates.size()), window.qubits,
                           static_cast<int>(window_parity), buffer.data());
      for_each_amplitude(
          [&](Complex& amplitude, const double* slot) { amplitude = {slot[0], slot[lanes]}; });
    }
  });
}

}  // namespace

PairGate pair_gate(const Matchgate& gate, int modes) {
  if (gate.width == 2) return {gate.mode, blocks_of(gate.rotation)};
  const int lower = std::min(gate.mode, modes - 2);
  const Index corner = Index{2} * (gate.mode - lower);
  Eigen::Matrix4d rotation = Eigen::Matrix4d::Identity();
  rotation.block<2, 2>(corner, corner) = gate.rotation.topLeftCorner<2, 2>();
  return {lower, blocks_of(rotation)};
}

void apply_plain(const PairGate& gate, int sector_parity, ComplexVector& sector) {
  const auto mix = [&](int block, Index first, Index second) {
    const Eigen::Vector2cd old(sector[first], sector[second]);
    const Eigen::Vector2cd mixed = gate.blocks[block] * old;
    sector[first] = mixed[0];
    sector[second] = mixed[1];
  };
  if (gate.mode == 0) {  // Qubit 0 is implied, so the other qubits choose the block.
    for (Index j = 0; j < sector.size(); j += 2) mix(sector_parity ^ parity(j), j, j + 1);
    return;
  }
  const Index low = dimension(gate.mode - 1);
  for (Index base = 0; base < sector.size(); base += 4 * low) {
    for (Index j = base; j < base + low; ++j) {
      mix(0, j, j + 3 * low);
      mix(1, j + low, j + 2 * low);
    }
  }
}

void apply_blocked(std::span<const PairGate> gates, int sector_parity, ComplexVector& sector,
                   const Kernels& kernels) {
  const int modes = qubit_count(sector.size()) + 1;
  const int width = std::min(kWidestWindow, modes - kFewestSpectators);
  std::vector<const PairGate*> pending;
  for (const PairGate& gate : gates) pending.push_back(&gate);
  while (!pending.empty()) {
    check_interrupt();
    Window best{};
    std::vector<std::size_t> chosen;
    for (int first = 0; first + width <= modes; ++first) {
      std::vector<std::size_t> ready = ready_gates(pending, {first, width});
      if (ready.size() <= chosen.size()) continue;
      chosen = std::move(ready);
      best = {first, width};
    }
    std::vector<WindowGate> pass;
    pass.reserve(chosen.size());
    for (const std::size_t i : chosen) {
      pass.push_back(in_window(*std::exchange(pending[i], nullptr), best));
    }
    std::erase(pending, nullptr);
    apply_pass(pass, best, sector_parity, sector, kernels);
  }
}

}  // namespace tdoped::detail
