#include "tdoped/states/detail/signed_sum.h"

#include <algorithm>

#include "tdoped/base/detail/bits.h"
#include "tdoped/base/detail/parallel.h"

namespace tdoped::detail {

SignedSum::SignedSum(std::vector<SignedTerm> terms, Index size, const Kernels& kernels)
    : terms_(std::move(terms)), size_(size), kernels_(&kernels) {
  const int lanes = kernels.lanes;
  const Index tile = Index{kTileVectors} * lanes;
  if (size < tile) return;
  for (const SignedTerm& term : terms_) {
    TileTerm prepared{};
    prepared.lane_flip = static_cast<int>(term.x % lanes);
    prepared.flip = term.x - prepared.lane_flip;
    prepared.tile_signs = term.z & ~(tile - 1);
    for (int lane = 0; lane < lanes; ++lane) {
      prepared.lanes[0][lane] =
          term.coefficient * parity_sign(term.z & (lane ^ prepared.lane_flip));
      prepared.lanes[1][lane] = -prepared.lanes[0][lane];
    }
    for (int r = 0; r < kTileVectors; ++r) {
      prepared.vector_signs |= static_cast<unsigned>(parity(term.z & (Index{r} * lanes))) << r;
    }
    tile_terms_.push_back(prepared);
  }
  std::sort(tile_terms_.begin(), tile_terms_.end(), [](const TileTerm& a, const TileTerm& b) {
    return std::pair(a.lane_flip, a.flip) < std::pair(b.lane_flip, b.flip);
  });
}

void SignedSum::apply(const double* in, double* out, const Combination& combination) const {
  if (size_ < Index{kTileVectors} * kernels_->lanes || plain_loops_requested()) {
    apply_plain(in, out, combination);
    return;
  }
  const Index piece = std::min<Index>(size_, 4096);
  parallel_for(size_ / piece, size_ > 8192, [&](Index i) {
    kernels_->signed_sum(tile_terms_.data(), static_cast<int>(tile_terms_.size()), in, out,
                         combination, i * piece, (i + 1) * piece);
  });
}

void SignedSum::apply_plain(const double* in, double* out, const Combination& combination) const {
  for (Index i = 0; i < size_; ++i) {
    out[i] = combination.keep == 0 ? 0 : combination.keep * out[i];
    if (combination.extra != nullptr) out[i] += combination.extra_weight * combination.extra[i];
  }
  for (const SignedTerm& term : terms_) {
    const double factor = combination.product * term.coefficient;
    for (Index i = 0; i < size_; ++i) out[i] += factor * parity_sign(term.z & i) * in[i ^ term.x];
  }
}

}  // namespace tdoped::detail
