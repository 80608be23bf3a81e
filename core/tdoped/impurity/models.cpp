#include "tdoped/impurity/models.h"

#include <algorithm>
#include <numbers>
#include <set>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/base/limits.h"

namespace tdoped {
namespace {

void require_modes(const char* model, int modes, int fewest) {
  if (modes < fewest) {
    throw InputError(fmt::format("the {} model needs {} modes or more", model, fewest));
  }
  if (modes > kMaxModes) throw LimitError(fmt::format("a model has at most {} modes", kMaxModes));
}

/// The pairing model, repeated until the graph is simple: about 40 tries at any size.
std::set<std::pair<int, int>> random_four_regular_graph(int vertices, Rng& rng) {
  while (true) {
    const std::vector<int> ends = rng.permutation(4 * vertices);
    std::set<std::pair<int, int>> edges;
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      const int a = ends[i] / 4;
      const int b = ends[i + 1] / 4;
      if (a == b || !edges.emplace(std::min(a, b), std::max(a, b)).second) break;
    }
    if (2 * edges.size() == ends.size()) return edges;
  }
}

}  // namespace

Hamiltonian ising_model(int modes, double impurity, double coupling) {
  require_modes("Ising", modes, 2);
  PauliSum sum = impurity * pauli('Z', 0) * pauli('Z', 1);
  for (int j = 0; j < modes; ++j) {
    sum += coupling * pauli('X', j) * pauli('X', (j + 1) % modes) + pauli('Z', j);
  }
  return {to_majorana(sum), modes};
}

Hamiltonian expander_model(int modes, Rng& rng, double impurity) {
  require_modes("expander", modes, 3);
  MajoranaSum sum = impurity * majoranas({0, 1, 2, 3});
  for (const auto& [a, b] : random_four_regular_graph(2 * modes, rng)) sum.add({{a, b}}, kI);
  return {sum, modes};
}

Hamiltonian anderson_model(int modes, double repulsion, double hybridisation) {
  require_modes("Anderson", modes, 2);
  if (modes % 2 == 1) throw InputError("the Anderson model has two spins: its modes are even");
  const MajoranaSum up = creation(0) * annihilation(0);
  const MajoranaSum down = creation(1) * annihilation(1);
  MajoranaSum sum = repulsion * (up * down - 0.5 * (up + down));
  for (int mode = 0; mode + 2 < modes; ++mode) {
    const MajoranaSum hop = creation(mode) * annihilation(mode + 2);
    sum += (mode < 2 ? -hybridisation : -1.0) * (hop + hop.adjoint());
  }
  return {sum, modes};
}

Quench anderson_quench(int modes) {
  require_modes("Anderson", modes, 6);
  if (modes % 2 == 1) throw InputError("the Anderson model has two spins: its modes are even");
  MajoranaSum sum = anderson_model(4, 0.1, -0.1).sum();
  std::string bits = "1100";
  const int levels = modes / 2 - 2;
  for (int mode = 4; mode < modes; ++mode) {
    const int level = mode / 2 - 1;
    const double angle = std::numbers::pi * level / (levels + 1);
    const MajoranaSum hop = creation(2 + mode % 2) * annihilation(mode);
    sum += std::sin(angle) / std::sqrt(2 * levels + 2) * (hop + hop.adjoint()) -
           std::cos(angle) * creation(mode) * annihilation(mode);
    bits += 2 * level <= levels ? '1' : '0';
  }
  return {{sum, modes}, {bits.rbegin(), bits.rend()}};
}

Hamiltonian named_model(const std::string& name, int modes, Rng& rng) {
  if (name == "tfim") return ising_model(modes);
  if (name == "expander") return expander_model(modes, rng);
  if (name == "anderson") return anderson_model(modes);
  if (name == "quench") return anderson_quench(modes).hamiltonian;
  throw InputError("there is no model '" + name +
                   "'; there are tfim, expander, anderson and quench");
}

Hamiltonian random_impurity_model(int modes, int impurity_size, Rng& rng) {
  require_modes("random impurity", modes, std::max(2, (impurity_size + 1) / 2));
  const auto hermitian_term = [&](const std::vector<int>& indices) {
    return Complex(rng.uniform(-1, 1)) * (indices.size() % 4 == 2 ? kI : 1.0) * majoranas(indices);
  };
  MajoranaSum sum;
  std::vector<int> order;
  for (int layer = 0; layer < 3; ++layer) {
    order = rng.permutation(2 * modes);
    for (int i = 0; i < 2 * modes; i += 2) sum += hermitian_term({order[i], order[i + 1]});
  }
  for (int term = 0; term < 3 && impurity_size >= 4; ++term) {
    std::vector<int> indices = rng.permutation(impurity_size);
    indices.resize(std::size_t{2} * rng.integer(2, impurity_size / 2));
    for (int& index : indices) index = order[index];
    sum += hermitian_term(indices);
  }
  return {sum, modes};
}

}  // namespace tdoped
