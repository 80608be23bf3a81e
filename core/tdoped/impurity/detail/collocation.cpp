#include "tdoped/impurity/detail/collocation.h"

#include <boost/math/quadrature/gauss.hpp>

namespace tdoped::detail {

const GaussRule& gauss_rule() {
  static const GaussRule rule = [] {
    using Rule = boost::math::quadrature::gauss<double, kStages>;
    GaussRule result{};
    for (int i = 0; i < kStages / 2; ++i) {
      const int below = kStages / 2 - 1 - i;
      const int above = kStages / 2 + i;
      result.nodes[below] = (1 - Rule::abscissa()[i]) / 2;
      result.nodes[above] = (1 + Rule::abscissa()[i]) / 2;
      result.weights[below] = result.weights[above] = Rule::weights()[i] / 2;
    }
    return result;
  }();
  return rule;
}

StageValues lagrange_integrals(std::span<const double> nodes, double end) {
  const GaussRule& rule = gauss_rule();
  StageValues integrals{};
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (int i = 0; i < kStages; ++i) {
      double term = end * rule.weights[i];
      for (std::size_t m = 0; m < nodes.size(); ++m) {
        if (m != j) term *= (end * rule.nodes[i] - nodes[m]) / (nodes[j] - nodes[m]);
      }
      integrals[j] += term;
    }
  }
  return integrals;
}

StageValues midpoint_weights(int power) {
  const StageValues& nodes = gauss_rule().nodes;
  if (power == 0) return lagrange_integrals(nodes, 0.5);
  StageValues weights{};
  for (int j = 0; j < kStages; ++j) {
    Taylor lagrange{1};
    for (int m = 0; m < kStages; ++m) {
      if (m == j) continue;
      const double spacing = nodes[j] - nodes[m];
      lagrange = product(lagrange, {(0.5 - nodes[m]) / spacing, 1 / spacing});
    }
    weights[j] = lagrange[power - 1] / power;
  }
  return weights;
}

// Horner's shift of the majorant by 1/2.
Taylor over_the_step(Taylor at_midpoint) {
  for (int done = 0; done < kStages; ++done) {
    for (int k = kStages - 1; k >= done; --k) at_midpoint[k] += at_midpoint[k + 1] / 2;
  }
  return at_midpoint;
}

Taylor product(const Taylor& a, const Taylor& b) {
  Taylor result{};
  for (int k = 0; k <= kStages; ++k) {
    for (int i = 0; i <= k; ++i) result[k] += a[i] * b[k - i];
  }
  return result;
}

}  // namespace tdoped::detail
