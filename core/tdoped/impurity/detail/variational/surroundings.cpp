#include "tdoped/impurity/detail/variational/surroundings.h"

#include <algorithm>
#include <queue>

#include "tdoped/base/random.h"

namespace tdoped::detail::variational {

SparseState surroundings(const ActiveHamiltonian& hamiltonian, const SparseState& state,
                         Index added) {
  DeterminantList chosen = state.determinants;
  const auto for_each_neighbour = [&](Determinant source, const auto& visit) {
    for (const Move& move : hamiltonian.moves()) {
      if (move.acts_on(source) && move.coefficient != 0.0) visit(source ^ move.flip);
    }
  };
  const Index nearest = chosen.size() + added / 2;
  for (Index k = 0; k < chosen.size() && chosen.size() < nearest; ++k) {
    for_each_neighbour(chosen[k], [&](Determinant next) { chosen.insert(next, next.hash()); });
  }

  Index largest = 0;
  state.amplitudes.cwiseAbs2().maxCoeff(&largest);
  DeterminantList seen({state.determinants[largest]});
  std::priority_queue<std::pair<double, Index>> lowest_first;
  lowest_first.emplace(0, 0);
  for (Index left = added / 2; left > 0 && !lowest_first.empty(); --left) {
    const Determinant lowest = seen[lowest_first.top().second];
    lowest_first.pop();
    chosen.insert(lowest, lowest.hash());
    for_each_neighbour(lowest, [&](Determinant next) {
      const Index place = seen.size();
      if (seen.insert(next, next.hash()) == place) {
        lowest_first.emplace(-hamiltonian.diagonal(next), place);
      }
    });
  }

  std::vector<Determinant> sorted(chosen.size());
  for (Index k = 0; k < chosen.size(); ++k) sorted[k] = chosen[k];
  std::ranges::sort(sorted, {}, [&](Determinant item) { return item ^ hamiltonian.reference(); });
  return {DeterminantList(std::move(sorted)), Rng(chosen.size()).normal_matrix(chosen.size(), 1)};
}

}  // namespace tdoped::detail::variational
