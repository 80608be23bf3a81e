#include "tdoped/io/state_files.h"

#include <numbers>

#include <fmt/core.h>

#include "tdoped/base/detail/bits.h"
#include "tdoped/io/detail/npy.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/linalg/decompositions.h"
#include "tdoped/states/density_matrix.h"

namespace tdoped {
namespace {

using detail::NpyArray;

/// How far from a state a file may be: room for single precision and for printed digits.
constexpr double kSlack = 1e-4;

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
  if (std::has_single_bit(static_cast<std::uint64_t>(size))) return detail::qubit_count(size);
  throw InputError(fmt::format("this is no state: its dimension {} is not a power of two", size));
}

StateVector vector_of(const NpyArray& array, BitOrder order, const MemoryLimit& limit) {
  const std::vector<Index>& shape = array.shape();
  if (shape.size() == 2 && shape[0] != 1 && shape[1] != 1) {
    throw InputError(fmt::format("this is no state: it is {} x {}", shape[0], shape[1]));
  }
  limit.require(vector_bytes(qubits_of(array.size()), 3), "the state vector");
  ComplexVector amplitudes = array.flat();
  if (std::abs(amplitudes.norm() - 1) > kSlack) {
    throw InputError(fmt::format("this is no state: its norm is {:.6g}, not 1", amplitudes.norm()));
  }
  if (order == BitOrder::kBig) amplitudes = amplitudes(reversed_bits(amplitudes.size())).eval();
  amplitudes.normalize();
  return StateVector::from_amplitudes(amplitudes);
}

ComplexMatrix density_of(const NpyArray& array, BitOrder order, const MemoryLimit& limit) {
  const int qubits = qubits_of(array.shape()[0]);
  if (qubits > kMaxDensityQubits) {
    throw LimitError(
        fmt::format("a density matrix has at most {} qubits, not {}", kMaxDensityQubits, qubits));
  }
  limit.require(vector_bytes(2 * qubits, 4), "the density matrix");
  ComplexMatrix density = array.complex_matrix();
  if (std::abs(density.trace() - 1.0) > kSlack) {
    throw InputError(fmt::format("this is no density matrix: its trace is {:.6g}, not 1",
                                 density.trace().real()));
  }
  if ((density - density.adjoint()).norm() > kSlack) {
    throw InputError("this is no density matrix: it is not Hermitian");
  }
  density = ((density + density.adjoint()) / (2 * density.trace().real())).eval();
  if (!is_positive(density, kSlack)) {
    throw InputError("this is no density matrix: it has a negative eigenvalue");
  }
  if (order == BitOrder::kLittle) return density;
  const std::vector<Index> places = reversed_bits(density.rows());
  return density(places, places);
}

RealMatrix frame_from(const NpyArray& array) {
  if (!array.is_square_matrix() || array.shape()[0] % 2 != 0) throw InputError("it is not 2n x 2n");
  RealMatrix frame = array.real_matrix();
  // One generic vector shows a defect in O(n^2).
  const RealVector probe =
      RealVector::LinSpaced(frame.rows(), 1, 1e3 * std::numbers::sqrt2).array().cos();
  const double defect = (frame.transpose() * (frame * probe) - probe).norm() / probe.norm();
  if (!(defect <= kSlack)) throw InputError("it is not orthogonal");
  for (int step = 0; step < 2 && defect > 1e-11; ++step) {  // Newton-Schulz, for single precision.
    frame = 1.5 * frame - 0.5 * frame * (frame.transpose() * frame);
  }
  return frame;
}

State saved_state(const std::string& bytes, const MemoryLimit& limit) {
  const auto arrays =
      detail::parse_npz(bytes, {"format_version", "frame", "core", "error_bound"}, limit);
  for (const char* name : {"format_version", "frame", "core"}) {
    if (!arrays.contains(name)) {
      throw InputError(fmt::format("this is not a saved state: it has no array '{}'", name));
    }
  }
  const auto scalar = [&](const char* name) { return arrays.at(name).flat()[0].real(); };
  if (scalar("format_version") != kStateFormatVersion) {
    throw InputError(fmt::format("its format version is {:g}, and this tdoped reads version {}",
                                 scalar("format_version"), kStateFormatVersion));
  }
  const double error_bound =
      arrays.contains("error_bound") ? std::max(0.0, scalar("error_bound")) : 0;
  RealMatrix frame = detail::naming("frame", [&] { return frame_from(arrays.at("frame")); });
  State state = detail::naming("core", [&]() -> State {
    const NpyArray& core = arrays.at("core");
    if (core.is_square_matrix()) {
      return MixedState{std::move(frame), density_of(core, BitOrder::kLittle, limit), error_bound};
    }
    return CompressedState{std::move(frame), vector_of(core, BitOrder::kLittle, limit),
                           error_bound};
  });
  if (core_modes_of(state) > modes_of(state))
    throw InputError("the core has more modes than the frame");
  return state;
}

}  // namespace

State parse_state(std::string bytes, BitOrder order, const MemoryLimit& limit) {
  if (bytes.starts_with("PK")) return saved_state(bytes, limit);
  const NpyArray array(std::move(bytes));
  if (array.size() < 2) throw InputError("this is no state: it has a single entry");
  if (array.is_square_matrix())
    return MixedState::from_density_matrix(density_of(array, order, limit));
  return CompressedState::from_vector(vector_of(array, order, limit));
}

State read_state(const std::filesystem::path& path, BitOrder order, const MemoryLimit& limit) {
  std::string bytes = read_bytes(path, limit.bytes());
  return detail::naming(path, [&] { return parse_state(std::move(bytes), order, limit); });
}

void save_state(const std::filesystem::path& path, const State& state) {
  std::map<std::string, std::string> arrays;
  arrays["format_version"] = detail::to_npy(std::int64_t{kStateFormatVersion});
  arrays["frame"] = detail::to_npy(frame_of(state));
  arrays["error_bound"] = detail::to_npy(error_bound_of(state));
  const auto* pure = std::get_if<CompressedState>(&state);
  arrays["core"] = pure != nullptr ? detail::to_npy(pure->core.amplitudes())
                                   : detail::to_npy(std::get<MixedState>(state).core);
  write_atomically(path, detail::to_npz(arrays));
}

}  // namespace tdoped
