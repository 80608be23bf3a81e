#include "support.h"

#include <cstdlib>

#include <boost/math/special_functions/gamma.hpp>

#include "tdoped/io/files.h"
#include "tdoped/states/random_states.h"

namespace tdoped {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "tdoped-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no scratch folder");
  path_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& contents) const {
  write_atomically(path_ / name, contents);
  return path_ / name;
}

std::filesystem::path source_path(const std::string& name) {
  return std::filesystem::path(TDOPED_SOURCE_DIR) / name;
}

double goodness_of_fit(const Counts& counts, const RealVector& probabilities) {
  RealVector seen = RealVector::Zero(probabilities.size());
  for (const auto& [bits, count] : counts)
    seen[std::stol(bits, nullptr, 2)] = static_cast<double>(count);
  const RealVector expected = seen.sum() * probabilities;
  double statistic = 0;
  double bins = 0;
  double pooled_seen = 0;
  double pooled_expected = 0;
  for (Index i = 0; i < seen.size(); ++i) {
    if (seen[i] > 0 && probabilities[i] < 1e-20) return 0;
    pooled_seen += seen[i];
    pooled_expected += expected[i];
    if (pooled_expected < 10) continue;
    statistic += std::pow(pooled_seen - pooled_expected, 2) / pooled_expected;
    bins += 1;
    pooled_seen = pooled_expected = 0;
  }
  return boost::math::gamma_q(bins / 2, statistic / 2);
}

ComplexMatrix nearly_compressible_density(int modes, int nullity, double weight, Rng& rng) {
  const ComplexMatrix compressible = density_matrix(random_compressible_state(modes, nullity, rng));
  return (1 - weight) * compressible + weight * random_density_matrix(modes, 1, rng);
}

MajoranaSum random_sum(int modes, int terms, Rng& rng) {
  MajoranaSum sum;
  for (int term = 0; term < terms; ++term) {
    std::vector<int> indices = rng.permutation(2 * modes);
    indices.resize(rng.integer(0, 2 * modes));
    sum += rng.complex_normal_matrix(1, 1)(0) * majoranas(indices);
  }
  return sum;
}

}  // namespace tdoped
