// The order of the modes. Each wire sits in a slot, and the slots form paths along the matchgates.
// A gate on two wires has two readings: as it is, or times a SWAP, after which the wires have
// exchanged their slots. Both are exact, so a wrong guess only costs non-Gaussian gates.
#pragma once

#include <array>
#include <vector>

namespace tdoped::detail {

struct WirePair {
  std::array<int, 2> wires;
  int depth;
  /// As it is, the gate needs no neighbours: it is diagonal.
  bool is_diagonal;
  /// In each reading, whether it is non-Gaussian even on neighbours.
  std::array<bool, 2> is_doped;
};

struct WireOrder {
  /// The paths, by slot. Wire w starts in slot w.
  std::vector<std::vector<int>> paths;
  /// For each gate, whether it is read with an exchange.
  std::vector<bool> exchanges;
};

/// For gates that are sorted by depth. The search gives up after about a second.
WireOrder wire_order(const std::vector<WirePair>& gates, int wires);

}  // namespace tdoped::detail
