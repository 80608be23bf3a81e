#include "tdoped/circuits/detail/recogniser.h"
#include "tdoped/io/detail/qasm_statements.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"

namespace tdoped {
namespace {

QubitCircuit circuit_of(std::string_view text, const std::string& prefix,
                        std::vector<std::string>& warnings) {
  QubitCircuit circuit;
  const auto sink = [&](QubitGate gate) { circuit.gates.push_back(std::move(gate)); };
  circuit.qubits = detail::parse_statements(text, sink, prefix, warnings);
  return circuit;
}

}  // namespace

QubitCircuit parse_qasm(std::string_view text, std::vector<std::string>& warnings) {
  return circuit_of(text, "", warnings);
}

QubitCircuit read_qasm(const std::filesystem::path& path, std::vector<std::string>& warnings) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] { return circuit_of(text, path.string() + ": ", warnings); });
}

DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision,
                                std::vector<std::string>& warnings) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] {
    detail::Recogniser recogniser(precision);
    const auto sink = [&](const QubitGate& gate) { recogniser.add(gate); };
    return recogniser.finish(detail::parse_statements(text, sink, path.string() + ": ", warnings));
  });
}

QubitCircuit parse_qasm(std::string_view text) {
  std::vector<std::string> dropped;
  return parse_qasm(text, dropped);
}

QubitCircuit read_qasm(const std::filesystem::path& path) {
  std::vector<std::string> dropped;
  return read_qasm(path, dropped);
}

DopedCircuit read_doped_circuit(const std::filesystem::path& path, double precision) {
  std::vector<std::string> dropped;
  return read_doped_circuit(path, precision, dropped);
}

}  // namespace tdoped
