#include "tdoped/io/arrays/state_arrays.h"

#include <algorithm>
#include <numbers>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tdoped/base/bits.h"
#include "tdoped/base/errors.h"
#include "tdoped/io/text/text.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/density_matrix.h"

namespace tdoped::detail {
namespace {

/// Doubles that are this close to a state are taken as exact, however short they are.
constexpr double kExact = 1e-12;

/// How far from a state an array may be: room for its precision and for printed digits.
double slack_of(const NpyArray& array) {
  return array.precision() == Precision::kHalf ? 4e-3 : 1e-4;
}

/// By the type, or else by the entries if `is_exact()` denies that they are a state as they stand.
template <class Test>
Rounding rounding_of(const NpyArray& array, const Test& is_exact) {
  if (array.precision() != Precision::kDouble) return {.precision = array.precision()};
  const Rounding shown = array.evidence().rounding();
  return shown.any() && !is_exact() ? shown : Rounding{};
}

/// The bound on each entry's error, as an expression.
template <class Matrix>
auto entry_bounds(const Matrix& matrix, const Rounding& rounding, bool is_complex) {
  return matrix.unaryExpr([rounding, is_complex](Complex entry) {
    return is_complex ? rounding.of(entry) : rounding.of(entry.real());
  });
}

/// For each index in our bit order, the index in the file.
std::vector<Index> reversed_bits(Index size) {
  std::vector<Index> places{0};
  for (Index step = size / 2; step > 0; step /= 2) {
    for (Index i = 0, known = std::ssize(places); i < known; ++i)
      places.push_back(places[i] + step);
  }
  return places;
}

int qubits_of(Index size) {
  if (std::has_single_bit(static_cast<std::uint64_t>(size))) return qubit_count(size);
  throw InputError(fmt::format("this is no state: its dimension {} is not a power of two", size));
}

/// The entries of a pure density matrix have norm 1 too, so a shape such as (1, 4, 4) or
/// (2, 2, 2, 2) is a vector only if its two halves do not make a Hermitian matrix of trace 1.
void refuse_density_tensor(const std::vector<Index>& shape, const ComplexVector& entries) {
  std::vector<Index> axes = shape;
  std::erase(axes, 1);
  const auto middle = axes.begin() + std::ssize(axes) / 2;
  if (axes.empty() || !std::equal(axes.begin(), middle, middle, axes.end())) return;
  const Index side = dimension(qubit_count(entries.size()) / 2);
  const Eigen::Map<const ComplexMatrix> matrix(entries.data(), side, side);
  if (std::abs(matrix.trace() - 1.0) > 0.01 || (matrix - matrix.adjoint()).norm() > 0.01) return;
  throw InputError(fmt::format(
      "the shape ({0}) has two readings; reshape the array to ({1}, {1}) for a density matrix of "
      "{2} qubits, or to ({3},) for a vector of {4}",
      fmt::join(shape, ", "), side, qubit_count(side), entries.size(), 2 * qubit_count(side)));
}

/// An error E moves C[j][k] by Tr(gamma_j gamma_k E), a signed sum of the entries E[x][x ^ mask],
/// where the mask flips the modes of j and k. An entry that is 0 counts as exact here, so that a
/// sparse matrix with short entries hides no structure.
double correlation_shift(const ComplexMatrix& density, const RealMatrix& bounds) {
  const Index size = Index{2} * qubit_count(density.rows());
  if (size == 0) return 0;
  return norm_bound(RealMatrix::NullaryExpr(size, size, [&](Index j, Index k) {
    const auto mask = static_cast<std::size_t>(dimension(static_cast<int>(j / 2))) ^
                      static_cast<std::size_t>(dimension(static_cast<int>(k / 2)));
    double sum = 0;
    for (Index x = 0; x < density.rows() && j != k; ++x) {
      const auto y = static_cast<Index>(static_cast<std::size_t>(x) ^ mask);
      if (density(x, y) != 0.0) sum += bounds(x, y);
    }
    return sum;
  }));
}

std::vector<int> permutation_from(const NpyArray& array, int modes) {
  if (array.shape() != std::vector<Index>{modes})
    throw InputError(fmt::format("its shape is not ({},)", modes));
  std::vector<int> order;
  std::vector<bool> seen(modes);
  for (const Complex entry : array.flat()) {
    if (entry != std::floor(entry.real()) || entry.real() < 0 || entry.real() >= modes)
      throw InputError(fmt::format("entry {} is no qubit below {}", order.size(), modes));
    const int qubit = order.emplace_back(static_cast<int>(entry.real()));
    if (seen[qubit]) throw InputError(fmt::format("it has qubit {} twice", qubit));
    seen[qubit] = true;
  }
  return order;
}

Rounded<std::vector<Eigen::Matrix2cd>> bases_from(const NpyArray& array, int modes) {
  if (array.shape() != std::vector<Index>{modes, 2, 2})
    throw InputError(fmt::format("its shape is not ({}, 2, 2)", modes));
  const ComplexVector entries = array.flat();
  const Rounding rounding{.precision = array.precision()};
  Rounded<std::vector<Eigen::Matrix2cd>> result;
  for (Index k = 0; k < modes; ++k) {
    const Eigen::Matrix2cd stored = Eigen::Matrix2cd(&entries[4 * k]).transpose();
    const double defect = (stored.adjoint() * stored - Eigen::Matrix2cd::Identity()).norm();
    if (!(defect <= 1e-4)) throw InputError(fmt::format("entry {} is not unitary", k));
    result.value.push_back(defect < 1e-13 ? stored : Eigen::Matrix2cd(nearest_unitary(stored)));
    if (defect >= 1e-13) result.distance += 2 * (defect + rounding.of(Complex(1, 1)));
  }
  return result;
}

}  // namespace

Rounded<StateVector> vector_of(const NpyArray& array, BitOrder order, const MemoryLimit& limit) {
  const std::vector<Index>& shape = array.shape();
  if (shape.size() == 2 && shape[0] != 1 && shape[1] != 1) {
    throw InputError(fmt::format("this is no state: it is {} x {}", shape[0], shape[1]));
  }
  limit.require(vector_bytes(qubits_of(array.size()), 3), "the state vector");
  ComplexVector amplitudes = array.flat();
  refuse_density_tensor(shape, amplitudes);
  const double defect = std::abs(amplitudes.norm() - 1);
  if (defect > slack_of(array)) {
    throw InputError(fmt::format("this is no state: its norm is {:.6g}, not 1", amplitudes.norm()));
  }
  // The true vector is within d of the line of this one, so the trace distance is at most d. A mode
  // that was empty then holds at most d^2, and its eigenvalue is at least 1 - 2 d^2.
  const Rounding rounding = rounding_of(array, [&] { return defect < kExact; });
  const double distance =
      rounding.any()
          ? std::max(defect, entry_bounds(amplitudes, rounding, array.is_complex()).norm())
          : 0;
  if (order == BitOrder::kBig) amplitudes = amplitudes(reversed_bits(amplitudes.size())).eval();
  amplitudes.normalize();
  return {StateVector::from_amplitudes(amplitudes), distance, 2 * distance * distance};
}

Rounded<ComplexMatrix> density_of(const NpyArray& array, BitOrder order, const MemoryLimit& limit) {
  const int qubits = qubits_of(array.shape()[0]);
  if (qubits > kMaxDensityQubits) {
    throw LimitError(
        fmt::format("a density matrix has at most {} qubits, not {}", kMaxDensityQubits, qubits));
  }
  limit.require(vector_bytes(2 * qubits, 4), "the density matrix");
  Rounded<ComplexMatrix> result{array.complex_matrix()};
  ComplexMatrix& density = result.value;
  const double trace = density.trace().real();
  if (std::abs(density.trace() - 1.0) > slack_of(array)) {
    throw InputError(fmt::format("this is no density matrix: its trace is {:.6g}, not 1", trace));
  }
  if ((density - density.adjoint()).norm() > slack_of(array)) {
    throw InputError("this is no density matrix: it is not Hermitian");
  }
  const double defect = std::abs(trace - 1);
  const Rounding rounding =
      rounding_of(array, [&] { return defect < kExact && is_positive(density, kExact); });
  if (rounding.any()) {
    RealMatrix bounds = entry_bounds(density, rounding, array.is_complex());
    bounds = ((bounds + bounds.transpose()) / 2).eval();
    // The trace norm of the error is at most the sum of the lengths of its columns. Half of it is
    // the distance, and the other half covers the negative eigenvalues that later steps drop.
    const double trace_norm = bounds.colwise().norm().sum();
    result.distance = (trace_norm + defect) / trace;
    result.resolution = (std::min(trace_norm, correlation_shift(density, bounds)) + defect) / trace;
  }
  density = ((density + density.adjoint()) / (2 * trace)).eval();
  if (!is_positive(density, slack_of(array))) {
    throw InputError("this is no density matrix: it has a negative eigenvalue");
  }
  if (order == BitOrder::kBig) {
    const std::vector<Index> places = reversed_bits(density.rows());
    density = density(places, places).eval();
  }
  return result;
}

Rounded<RealMatrix> frame_from(const NpyArray& array) {
  if (!array.is_square_matrix() || array.shape()[0] % 2 != 0) throw InputError("it is not 2n x 2n");
  RealMatrix frame = array.real_matrix();
  // One generic vector shows a defect in O(n^2).
  const RealVector probe =
      RealVector::LinSpaced(frame.rows(), 1, 1e3 * std::numbers::sqrt2).array().cos();
  const double defect = (frame.transpose() * (frame * probe) - probe).norm() / probe.norm();
  if (!(defect <= slack_of(array))) throw InputError("it is not orthogonal");
  if (defect <= 1e-11 && array.precision() == Precision::kDouble) return {std::move(frame)};

  const RealMatrix stored = frame;
  for (int step = 0; step < (defect > 1e-5 ? 3 : 2); ++step) {  // Newton-Schulz.
    frame = 1.5 * frame - 0.5 * frame * (frame.transpose() * frame);
  }
  // Frames that differ by the angles t_k in n planes give unitaries within sum |t_k| / 2, which is
  // at most sqrt(n / 2) times the Frobenius distance of the frames.
  const Rounding rounding = rounding_of(array, [] { return false; });
  const double moved = entry_bounds(stored, rounding, false).norm() + (frame - stored).norm();
  return {std::move(frame), std::sqrt(mode_count(stored) / 2.0) * moved};
}

Rounded<Encoding> encoding_from(const std::map<std::string, NpyArray>& arrays, int modes) {
  for (const char* name : {"qubit_order", "bases"}) {
    if (!arrays.contains(name))
      throw InputError(fmt::format("a state of version 2 needs the array '{}'", name));
  }
  auto order =
      naming("qubit_order", [&] { return permutation_from(arrays.at("qubit_order"), modes); });
  auto bases = naming("bases", [&] { return bases_from(arrays.at("bases"), modes); });
  return {{std::move(order), std::move(bases.value)}, bases.distance};
}

std::map<std::string, NpySource> arrays_of(const Encoding& encoding) {
  const std::vector<int>& order = encoding.qubit_order;
  return {{"qubit_order", to_npy(std::vector<std::int64_t>(order.begin(), order.end()))},
          {"bases", to_npy(encoding.bases)}};
}

}  // namespace tdoped::detail
