#include "states.h"

#include "arrays.h"
#include "long_call.h"

#include "tdoped/circuits/encoding_search.h"

namespace tdoped::python {
namespace {

Encoding encoding_of(const SharedState& shared) {
  return shared.file().encoding.value_or(Encoding::as_written(modes_of(shared.file().state)));
}

State on_qubits(const SharedState& shared) {
  const State& state = shared.file().state;
  const Encoding encoding = encoding_of(shared);
  if (encoding.is_as_written()) return state;
  return reencoded({state, encoding}, Encoding::as_written(modes_of(state)));
}

py::object core_array(const SharedState& shared) {
  if (const auto* pure = std::get_if<CompressedState>(&shared.file().state))
    return to_array(ComplexVector(pure->core.amplitudes()));
  return to_array(std::get<MixedState>(shared.file().state).core);
}

ComplexVector vector_of(const SharedState& shared) {
  const State state = on_qubits(shared);
  const auto* pure = std::get_if<CompressedState>(&state);
  if (pure == nullptr) throw InputError("a mixed state has no vector; use to_density_matrix");
  MemoryLimit().require(vector_bytes(pure->modes(), 3), "the state vector");
  return pure->to_vector().amplitudes();
}

}  // namespace

void bind_states(py::module_& module) {
  using Self = const SharedState&;
  py::class_<SharedState>(module, "State")
      .def("modes", [](Self self) { return modes_of(self.file().state); })
      .def("core_modes", [](Self self) { return core_modes_of(self.file().state); })
      .def("is_pure", [](Self self) { return self.file().state.index() == 0; })
      .def("error_bound", [](Self self) { return error_bound_of(self.file().state); })
      .def("frame",
           [](Self self) { return view_of(frame_of(self.file().state), self.value, true); })
      .def("core", core_array)
      .def("qubit_order", [](Self self) { return encoding_of(self).qubit_order; })
      .def("bases",
           [](Self self) {
             py::list bases;
             for (const Eigen::Matrix2cd& basis : encoding_of(self).bases)
               bases.append(to_array(ComplexMatrix(basis)));
             return bases;
           })
      .def("vector", [](Self self) { return to_array(long_call([&] { return vector_of(self); })); })
      .def("density_matrix",
           [](Self self) {
             return to_array(long_call([&] { return density_matrix(on_qubits(self)); }));
           })
      .def("correlation_matrix",
           [](Self self) {
             return to_array(long_call([&] { return correlation_matrix(self.file().state); }));
           })
      .def("to_npz",
           [](Self self) {
             return py::bytes(
                 long_call([&] { return format_state(self.file().state, encoding_of(self)); }));
           })
      .def("operand", [](Self self) { return commands::Operand("<State>", self.value); });
  module.def("read_state", [](const commands::Operand& operand, bool big) {
    return SharedState(
        long_call([&] { return operand.state(big ? BitOrder::kBig : BitOrder::kLittle, {}); }));
  });
  module.def("parse_state", [](const std::string& bytes) {
    return SharedState(long_call([&] { return parse_state_file(bytes); }));
  });
  module.def("write_file", [](const std::string& path, std::string_view contents) {
    write_atomically(path, contents);
  });
}

}  // namespace tdoped::python
