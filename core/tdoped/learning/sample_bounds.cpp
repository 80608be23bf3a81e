#include "tdoped/learning/sample_bounds.h"

#include <cmath>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/learning/tomography.h"

namespace tdoped {
namespace {

double tomography_copies(int qubits, double radius, double delta) {
  return std::pow(3.0, qubits) * std::ceil(tomography_shots(qubits, radius, delta));
}

}  // namespace

double hoeffding_samples(double range, double epsilon, double delta) {
  return range * range / (2 * epsilon * epsilon) * std::log(2 / delta);
}

double pauli_estimation_copies(int modes, double epsilon, double delta) {
  return modes * commuting_estimation_copies(modes, epsilon, delta);
}

double commuting_estimation_copies(int modes, double epsilon, double delta) {
  const double n = modes;
  return 8 * n * n * (2 * n - 1) / (epsilon * epsilon) * std::log(2 * n * (2 * n - 1) / delta);
}

double pure_tomography_copies(int qubits, double epsilon, double delta) {
  return tomography_copies(qubits, epsilon / 2, delta);
}

double mixed_tomography_copies(int qubits, double epsilon, double delta) {
  return tomography_copies(qubits, std::ldexp(2 * epsilon, -qubits), delta);
}

double boosted_runs(double successes, double delta) {
  return 2 * successes + 24 * std::log(1 / delta);
}

double frame_learning_copies(int modes, double epsilon, double delta) {
  return 256 * std::pow(modes, 5) / std::pow(epsilon, 4) * std::log(12.0 * modes * modes / delta);
}

double pure_learning_copies(int modes, int nullity, double epsilon, double delta) {
  return frame_learning_copies(modes, epsilon, delta) +
         boosted_runs(pure_tomography_copies(nullity, epsilon / 2, delta / 3), delta / 3);
}

double mixed_frame_copies(int modes, int nullity, double epsilon, double delta) {
  const double accuracy = epsilon * epsilon / (16 * std::max(1, modes - nullity));
  return commuting_estimation_copies(modes, accuracy, delta / 2);
}

double mixed_learning_copies(int modes, int nullity, double epsilon, double delta) {
  return mixed_frame_copies(modes, nullity, epsilon, delta) +
         mixed_tomography_copies(nullity, epsilon / 2, delta / 2);
}

double testing_copies(int modes, int nullity, double close, double far, double delta) {
  const double accuracy = far * far / (modes - nullity) - close;
  if (!(accuracy > 0)) {
    throw InputError(fmt::format(
        "the tester needs far > sqrt((modes - nullity) * close) = {:.4g}, but far is {}",
        std::sqrt((modes - nullity) * close), far));
  }
  return 16 * std::pow(modes, 3) / (accuracy * accuracy) * std::log(4.0 * modes * modes / delta);
}

// Up to three modes of definite parity are Gaussian, and any two modes have nullity 1.
double parameter_count(int modes, int nullity, bool definite_parity) {
  if (definite_parity && nullity <= 3) nullity = 0;
  if (nullity == 2) nullity = 1;
  const double n = modes;
  const double t = nullity;
  const double frames = n * (2 * n - 1) - t * (2 * t - 1) - (n - t) * (n - t);
  return frames + std::ldexp(definite_parity && nullity > 0 ? 1 : 2, nullity) - 2;
}

}  // namespace tdoped
