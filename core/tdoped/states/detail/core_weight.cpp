#include "tdoped/states/detail/core_weight.h"

#include <array>

#include "tdoped/base/detail/bits.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped::detail {
namespace {

void walsh_transform(ComplexVector& values) {
  for (Index step = 1; step < values.size(); step *= 2) {
    for (Index i = 0; i < values.size(); i = ((i | step) + 1) & ~step) {
      const Complex other = values[i + step];
      values[i + step] = values[i] - other;
      values[i] += other;
    }
  }
}

}  // namespace

RealVector even_moments(const StateVector& core) {
  const int modes = core.modes();
  if (modes == 0) return RealVector::Ones(1);
  constexpr std::array<Complex, 4> kPowersOfI{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  const ComplexVector amplitudes = core.amplitudes();
  RealVector moments(dimension(2 * modes - 1));
  ComplexVector means(amplitudes.size());
  for (Index x = 0; x < amplitudes.size(); ++x) {
    if (parity(x) == 1) continue;
    for (Index i = 0; i < means.size(); ++i)
      means[i] = std::conj(amplitudes[i ^ x]) * amplitudes[i];
    walsh_transform(means);  // Entry z is now <X^x Z^z>.
    for (Index z = 0; z < means.size(); ++z) {
      // On qubit k, gamma_S is X^a Y^b Z^c: a and b say which of its Majoranas are in S, and c is
      // the parity of the higher ones. And Y = i X Z.
      Index set = 0;
      int turns = 0;
      for (int k = 0; k < modes; ++k) {
        const int b = bit(z, k) ^ parity(x >> (k + 1));
        set |= Index{2 * b + (b ^ bit(x, k))} << (2 * k);
        turns += b;
      }
      turns += 3 * std::popcount(static_cast<std::uint64_t>(set)) / 2;
      moments[set / 2] = (kPowersOfI[turns % 4] * means[z]).real();
    }
  }
  return moments;
}

double weight_by_moments(const RealVector& moments, const RealMatrix& correlation,
                         const Kernels& kernels) {
  std::vector<double> pairs;
  for (Index j = 0; j < correlation.cols(); ++j) {
    for (Index i = 0; i < j; ++i) pairs.insert(pairs.end(), kernels.lanes, correlation(i, j));
  }
  RealVector work(moments.size() / 2 * kernels.lanes);
  std::array<double, kMaxLanes> weights{};
  kernels.core_weights({static_cast<int>(correlation.cols()), moments.data()}, pairs.data(),
                       work.data(), weights.data());
  return weights[0];
}

// In its normal modes, 2^m rho is the product of the 1 + lambda_k Z_k.
double weight_by_rotation(StateVector core, const RealMatrix& correlation) {
  const NormalForm form = normal_form(correlation);
  core.apply_gaussian(form.frame.transpose());
  RealVector weights = core.amplitudes().cwiseAbs2();
  for (int k = core.modes() - 1; k >= 0; --k) {
    for (Index i = 0, half = dimension(k); i < half; ++i)
      weights[i] = (1 + form.values[k]) * weights[i] + (1 - form.values[k]) * weights[half + i];
  }
  return weights[0];
}

}  // namespace tdoped::detail
