#include "tdoped/io/detail/integrals.h"

namespace tdoped::detail {
namespace {

/// Calls visit(p, q), and visit(q, p) if that differs.
template <class Visit>
void both_ways(ModePair pair, const Visit& visit) {
  visit(pair.first, pair.second);
  if (pair.first != pair.second) visit(pair.second, pair.first);
}

/// Adds a product of distinct Majoranas.
void add_sorted(MajoranaSum& sum, std::vector<int> indices, Complex coefficient) {
  for (std::size_t i = 1; i < indices.size(); ++i) {
    for (std::size_t j = i; j > 0 && indices[j - 1] > indices[j]; --j) {
      std::swap(indices[j - 1], indices[j]);
      coefficient = -coefficient;
    }
  }
  sum.add({std::move(indices)}, coefficient);
}

}  // namespace

void IntegralSum::add_hop(int p, int q, double value) {
  if (p == q) add_constant(value / 2);
  add_sorted(sum_, {2 * p, 2 * q + 1}, kI * value / 2.0);
}

// Half the anticommutator of the two hops, less the contractions that normal ordering removes.
void IntegralSum::add_two_hops(int p, int q, int r, int s, double value) {
  if (q == r) add_hop(p, s, -value / 2);
  if (s == p) add_hop(r, q, -value / 2);
  if (p == q) add_hop(r, s, value / 2);
  if (r == s) add_hop(p, q, value / 2);
  if (p == q && r == s) add_constant(-value / 4);
  if (p == r && q == s) add_constant(value / 4);
  // Two pairs that share one Majorana anticommute.
  if (p != r && q != s) add_sorted(sum_, {2 * p, 2 * q + 1, 2 * r, 2 * s + 1}, -value / 4);
}

void IntegralSum::add(ModePair pq, double value) {
  both_ways(pq, [&](int p, int q) { add_hop(p, q, value); });
}

void IntegralSum::add(ModePair pq, ModePair rs, double value) {
  const bool own_mirror = pq == rs || pq == ModePair{rs.second, rs.first};
  both_ways(pq, [&](int p, int q) {
    both_ways(rs, [&](int r, int s) { add_two_hops(p, q, r, s, own_mirror ? value / 2 : value); });
  });
}

}  // namespace tdoped::detail
