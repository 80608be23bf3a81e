// The library's random streams and instances. It trusts its callers' sizes, so they are checked
// here.
#include <fmt/format.h>

#include "arrays.h"
#include "loan.h"

#include "tdoped/api/operand_value.h"
#include "tdoped/circuits/random_circuits.h"
#include "tdoped/gaussian/random_gaussian.h"
#include "tdoped/harness/statistics.h"
#include "tdoped/io/qasm.h"
#include "tdoped/states/random_states.h"

namespace tdoped::python {
namespace {

using api::SharedState;
using Stream = const Borrowed<Rng>&;

std::string stream_state(Stream rng) { return rng.get().saved(); }

void restore_stream(Stream rng, const std::string& state) { rng.get() = Rng::restored(state); }

template <class Number>
Number within(const char* name, Number value, double low, double high) {
  if (static_cast<double>(value) >= low && static_cast<double>(value) <= high) return value;
  throw InputError(fmt::format("{} is {}; it must be in [{:g}, {:g}]", name, value, low, high));
}

void require_entries(double rows, double columns) {
  MemoryLimit().require(64 * within("a size", rows, 0, 1e9) * within("a size", columns, 0, 1e9),
                        "a random array");
}

void require_matrix(int rows, int columns) {
  require_entries(within("rows", rows, 1, HUGE_VAL), within("columns", columns, 1, HUGE_VAL));
}

Index dense_size(int modes) {
  MemoryLimit().require(vector_bytes(within("modes", modes, 1, kMaxModes), 4), "a random state");
  return dimension(modes);
}

void require_frames(int modes, double count) {
  MemoryLimit().require(frame_bytes(within("modes", modes, 1, kMaxModes), 6 + count),
                        "a random frame");
}

py::object state_at_distance(Stream rng, const api::Operand& operand, double distance) {
  const State state = open_state(operand, BitOrder::kLittle, {}).state;
  const auto* pure = std::get_if<CompressedState>(&state);
  if (pure == nullptr) throw InputError(operand.string() + ": the state must be pure");
  dense_size(pure->modes());
  const StateVector found =
      random_state_at_distance(pure->to_vector(), within("distance", distance, 0, 1), rng.get());
  return to_array(ComplexVector(found.amplitudes()));
}

SharedState doped_state(Stream rng, int modes, int t, int kappa) {
  require_frames(modes, within("t", t, 0, 1e6));
  within("kappa", kappa, 1, 2 * std::min(modes, kMaxGateQubits));
  return SharedState(
      {simulate(random_doped_circuit(modes, t, kappa, rng.get()), {.tolerance = 0})});
}

std::string matchgate_circuit(Stream rng, int qubits, int gates, int swaps) {
  require_entries(within("gates", gates, 0, 1e9), 32);
  return format_qasm(random_matchgate_circuit(within("qubits", qubits, 2, kMaxModes), gates,
                                              within("swaps", swaps, 0, gates), rng.get()));
}

}  // namespace

void bind_random(py::module_& module) {
  py::class_<Borrowed<Rng>>(module, "Rng")
      .def(py::init([](std::uint64_t seed) { return Borrowed<Rng>{std::make_shared<Rng>(seed)}; }))
      .def("stream_state", stream_state)
      .def("restore", restore_stream)
      .def("bits", [](Stream rng) { return rng.get().bits(); })
      .def("uniform",
           [](Stream rng, double low, double high) { return rng.get().uniform(low, high); })
      .def("normal", [](Stream rng) { return rng.get().normal(); })
      .def("integer",
           [](Stream rng, int low, int high) {
             return rng.get().integer(low, within("high", high, low, HUGE_VAL));
           })
      .def("permutation",
           [](Stream rng, int size) {
             require_entries(size, 1);
             return rng.get().permutation(size);
           })
      .def("binomial",
           [](Stream rng, Shots trials, double probability) {
             return rng.get().binomial(within("trials", trials, 0, HUGE_VAL),
                                       within("probability", probability, 0, 1));
           })
      .def("normal_matrix",
           [](Stream rng, int rows, int columns) {
             require_matrix(rows, columns);
             return to_array(rng.get().normal_matrix(rows, columns));
           })
      .def("complex_normal_matrix",
           [](Stream rng, int rows, int columns) {
             require_matrix(rows, columns);
             return to_array(rng.get().complex_normal_matrix(rows, columns));
           })
      .def("unitary",
           [](Stream rng, int size) {
             require_entries(within("size", size, 1, HUGE_VAL), 2.0 * size);
             return to_array(random_unitary(size, rng.get()));
           })
      .def("orthogonal",
           [](Stream rng, int modes) {
             require_frames(modes, 0);
             return to_array(random_orthogonal(modes, rng.get()));
           })
      .def("state",
           [](Stream rng, int modes) {
             dense_size(modes);
             return to_array(ComplexVector(random_state(modes, rng.get()).amplitudes()));
           })
      .def("density_matrix",
           [](Stream rng, int modes, int rank) {
             const auto size = static_cast<double>(dense_size(modes));
             require_entries(size, size + within("rank", rank, 1, size));
             return to_array(random_density_matrix(modes, rank, rng.get()));
           })
      .def("compressible_state",
           [](Stream rng, int modes, int core_modes) {
             require_frames(modes, 0);
             if (within("core_modes", core_modes, 0, modes) > 0) dense_size(core_modes);
             return SharedState({random_compressible_state(modes, core_modes, rng.get())});
           })
      .def("state_at_distance", state_at_distance)
      .def("doped_state", doped_state)
      .def("matchgate_circuit", matchgate_circuit);
  module.def("repeat", [](int count, const py::function& trial) {
    require_entries(count, 1);
    return repeat(count, [&] { return trial().cast<double>(); });
  });
}

}  // namespace tdoped::python
