#include "tdoped/learning/measurement_source.h"

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/learning/local/bases.h"

namespace tdoped {

RealMatrix pairing_rotation(const Pairing& pairing) {
  RealMatrix rotation = RealMatrix::Zero(std::ssize(pairing), std::ssize(pairing));
  for (Index row = 0; row < rotation.rows(); ++row) rotation(row, pairing[row]) = 1;
  return rotation;
}

Index basis_count(int qubits) {
  if (qubits > kMaxCoreQubits) {
    throw LimitError(
        fmt::format("tomography handles a nullity of at most {}, not {}", kMaxCoreQubits, qubits));
  }
  return qubits <= 0 ? 1 : 3 * basis_count(qubits - 1);
}

std::string basis_letters(Index basis, int qubits) {
  std::string letters;
  for (int qubit = 0; qubit < qubits; ++qubit, basis /= 3) letters += "XYZ"[basis % 3];
  return letters;
}

double MeasurementSource::measure_pair(int j, int k, Shots shots) {
  Pairing pairing{j, k};
  for (int other = 0; other < 2 * modes(); ++other) {
    if (other != j && other != k) pairing.push_back(other);
  }
  return measure_pairings({{pairing, shots}})[0].means[0];
}

Counts MeasurementSource::measure_circuit(const QubitCircuit& /*circuit*/, Start /*start*/,
                                          Shots /*shots*/) {
  throw InputError(fmt::format("the source '{}' gives no whole bit strings", sampler()));
}

StringData MeasurementSource::measure_strings(const std::string& basis, Shots shots,
                                              const FlipRates& undone) {
  return detail::string_data(measure_circuit(detail::basis_circuit(basis), Start::kCopy, shots),
                             basis, undone);
}

}  // namespace tdoped
