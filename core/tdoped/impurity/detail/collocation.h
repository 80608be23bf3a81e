// The scalar side of collocation at the Gauss nodes of [0, 1]. A polynomial q is given by q(0) and
// by its slopes at the nodes.
#pragma once

#include <array>
#include <span>

namespace tdoped::detail {

inline constexpr int kStages = 6;
/// One number for each node.
using StageValues = std::array<double, kStages>;
/// Taylor coefficients up to the degree of q, or bounds on their norms.
using Taylor = std::array<double, kStages + 1>;

/// The root mean square of prod_j (x - node_j), which is 1 / (binomial(12, 6) sqrt(13)), rounded
/// up.
inline constexpr double kNodePolynomialNorm = 3.002e-4;

struct GaussRule {
  StageValues nodes;  ///< Ascending.
  StageValues weights;
};
const GaussRule& gauss_rule();

/// The integrals from 0 to `end` of the Lagrange polynomials of the nodes, and then zeros.
StageValues lagrange_integrals(std::span<const double> nodes, double end);

/// The weights of the slopes in the coefficient of (x - 1/2)^power in q(x) - q(0).
StageValues midpoint_weights(int power);

/// Bounds on ||q^(k)|| / k! over [0, 1], from the norms of the coefficients of (x - 1/2)^k.
Taylor over_the_step(Taylor at_midpoint);

/// Leibniz's rule.
Taylor product(const Taylor& a, const Taylor& b);

}  // namespace tdoped::detail
