#include "tdoped/states/detail/qubit_gate_kernel.h"

#include <algorithm>
#include <utility>

#include "tdoped/base/detail/bits.h"
#include "tdoped/base/detail/interrupt.h"
#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail {
namespace {

/// 2^12 amplitudes in 4 lanes are 256 kB.
constexpr int kWindowQubits = 12;
/// A pass is chosen among so many of the next gates.
constexpr std::size_t kGatesInSight = 4096;

int set_bits(Index mask) { return std::popcount(static_cast<std::uint64_t>(mask)); }

Index mask_of(const DenseGate& gate) {
  Index mask = 0;
  for (const int qubit : gate.qubits) mask |= dimension(qubit);
  return mask;
}

/// The low bits of `value`, moved to the set bits of `mask`.
Index deposited(Index value, Index mask) {
  Index result = 0;
  for (; mask != 0 && value != 0; mask &= mask - 1, value /= 2)
    result |= (value % 2) * (mask & -mask);
  return result;
}

struct GatePass {
  Index window = 0;
  std::vector<const DenseGate*> gates;
};

/// Takes from `pending` each gate that waits for no other and still fits.
GatePass next_pass(std::vector<const DenseGate*>& pending, int width) {
  GatePass pass;
  Index blocked = 0;
  for (const DenseGate*& gate : pending) {
    const Index mask = mask_of(*gate);
    if ((mask & blocked) == 0 && set_bits(pass.window | mask) <= width) {
      pass.window |= mask;
      pass.gates.push_back(std::exchange(gate, nullptr));
    } else {
      blocked |= mask;
    }
  }
  std::erase(pending, nullptr);
  while (set_bits(pass.window) < width) pass.window |= pass.window + 1;
  return pass;
}

WindowQubitGate placed_in(Index window, const DenseGate& gate) {
  WindowQubitGate result{.size = static_cast<int>(gate.matrix.rows()),
                         .diagonal = gate.matrix.isDiagonal(0),
                         .matrix = reinterpret_cast<const double*>(gate.matrix.data()),
                         .offsets = {}};
  for (int row = 0; row < result.size; ++row) {
    for (int j = 0; j < std::ssize(gate.qubits); ++j)
      result.offsets[row] |= bit(row, j) << set_bits(window & (dimension(gate.qubits[j]) - 1));
  }
  return result;
}

// The lanes are the lowest qubits outside the window, so that every cache line is used whole.
void run_pass(const GatePass& pass, StateVector& state, const Kernels& kernels) {
  std::vector<WindowQubitGate> gates;
  gates.reserve(pass.gates.size());
  for (const DenseGate* gate : pass.gates) gates.push_back(placed_in(pass.window, *gate));
  const Index lanes = kernels.lanes;
  const Index size = dimension(set_bits(pass.window));
  const Index outside = (dimension(state.modes()) - 1) & ~pass.window;
  const Index groups = dimension(state.modes()) / (size * lanes);
  const Index parts = std::min<Index>(groups, 32);
  const std::array sectors{state.writable_sector(0).data(), state.writable_sector(1).data()};
  parallel_for(parts, state.modes() > 14, [&](Index part) {
    thread_local RealVector buffer;
    buffer.resize(2 * lanes << kWindowQubits);
    for (Index group = part * groups / parts; group < (part + 1) * groups / parts; ++group) {
      std::array<std::array<Complex*, kMaxLanes>, 2> origins{};  // By the window's parity.
      for (Index lane = 0; lane < lanes; ++lane) {
        const Index others = deposited(group * lanes + lane, outside);
        for (const int odd : {0, 1})
          origins[odd][lane] = sectors[parity(others) ^ odd] + others / 2;
      }
      const auto for_each_amplitude = [&, window = pass.window, size, lanes](const auto& copy) {
        double* slots = buffer.data();  // NOLINT(misc-const-correctness): one `copy` writes it.
        for (Index i = 0, bits = 0; i < size; ++i, bits = (bits - window) & window) {
          const std::array<Complex*, kMaxLanes>& from = origins[parity(i)];
          for (Index lane = 0; lane < lanes; lane += 2)
            copy(from[lane][bits / 2], from[lane + 1][bits / 2], slots + lane,
                 slots + lanes + lane);
          slots += 2 * lanes;
        }
      };
      for_each_amplitude([](Complex first, Complex second, double* real, double* imaginary) {
        real[0] = first.real();
        real[1] = second.real();
        imaginary[0] = first.imag();
        imaginary[1] = second.imag();
      });
      kernels.apply_qubit_gates(gates.data(), static_cast<int>(gates.size()), set_bits(pass.window),
                                buffer.data());
      for_each_amplitude(
          [](Complex& first, Complex& second, const double* real, const double* imaginary) {
            const std::array<Complex, 2> pair{{{real[0], imaginary[0]}, {real[1], imaginary[1]}}};
            first = pair[0];
            second = pair[1];
          });
    }
  });
}

}  // namespace

void apply_in_windows(std::span<const DenseGate> gates, StateVector& state, const Kernels& kernels,
                      const std::function<void(std::size_t)>& done) {
  const int width = std::min(kWindowQubits, state.modes() - 3);
  std::vector<const DenseGate*> pending;
  for (std::size_t seen = 0; seen < gates.size() || !pending.empty();) {
    check_interrupt();
    while (seen < gates.size() && pending.size() < kGatesInSight) pending.push_back(&gates[seen++]);
    run_pass(next_pass(pending, width), state, kernels);
    done(seen - pending.size());
  }
}

}  // namespace tdoped::detail
