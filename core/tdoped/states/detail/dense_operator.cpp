#include "tdoped/states/detail/dense_operator.h"

#include "tdoped/base/detail/interrupt.h"

namespace tdoped::detail {
namespace {

const double* doubles(const ComplexVector& vector) {
  return vector.size() == 0 ? nullptr : reinterpret_cast<const double*>(vector.data());
}

}  // namespace

std::vector<MaskTerm> sector_terms(const std::vector<MaskTerm>& terms, int modes, int from,
                                   int to) {
  // A sector index leaves out qubit 0, where Z is the parity times Z on all other qubits.
  const Index others = (dimension(modes) - 1) / 2;
  std::vector<MaskTerm> result;
  for (const MaskTerm& term : terms) {
    if (parity(term.x) != (from ^ to)) continue;
    const bool on_first = bit(term.z, 0) == 1;
    result.push_back({term.x / 2, on_first ? (term.z / 2) ^ others : term.z / 2,
                      on_first && from == 1 ? -term.coefficient : term.coefficient});
  }
  return result;
}

std::vector<SignedTerm> signed_terms(const std::vector<MaskTerm>& terms, bool real_vectors) {
  const Index stride = real_vectors ? 1 : 2;
  std::vector<SignedTerm> result;
  for (const MaskTerm& term : terms) {
    const Complex c = parity_sign(term.x & term.z) * term.coefficient;
    if (c.real() != 0) result.push_back({stride * term.x, stride * term.z, c.real()});
    if (c.imag() != 0) result.push_back({2 * term.x + 1, 2 * term.z + 1, -c.imag()});
  }
  return result;
}

DenseOperator::DenseOperator(const std::vector<MaskTerm>& terms, int modes) {
  for (int to = 0; to < 2; ++to) {
    for (int from = 0; from < 2; ++from) {
      blocks_[to][from] = SignedSum(signed_terms(sector_terms(terms, modes, from, to)),
                                    2 * StateVector::zero(modes).sector_size());
    }
  }
}

void DenseOperator::apply(const StateVector& in, StateVector& out, double product, double keep,
                          double extra_weight, const StateVector* extra) const {
  check_interrupt();
  for (int to = 0; to < 2; ++to) {
    Combination combination{product, out.sector(to).size() == 0 ? 0 : keep, extra_weight,
                            extra == nullptr ? nullptr : doubles(extra->sector(to))};
    const auto target = [&] { return reinterpret_cast<double*>(out.writable_sector(to).data()); };
    bool written = false;
    for (int from = 0; from < 2; ++from) {
      if (blocks_[to][from].empty() || in.sector(from).size() == 0) continue;
      blocks_[to][from].apply(doubles(in.sector(from)), target(), combination);
      combination = {.product = product, .keep = 1};
      written = true;
    }
    if (written) continue;
    if (combination.keep == 0 && combination.extra == nullptr) {
      out.clear_sector(to);
    } else {
      SignedSum({}, 2 * out.sector_size()).apply(nullptr, target(), combination);
    }
  }
}

}  // namespace tdoped::detail
