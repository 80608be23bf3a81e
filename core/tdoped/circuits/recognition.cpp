#include "tdoped/circuits/recognition.h"

#include "tdoped/circuits/detail/recogniser.h"

namespace tdoped {

DopedCircuit recognise(const QubitCircuit& circuit, double precision) {
  detail::Recogniser recogniser(precision);
  for (const QubitGate& gate : circuit.gates) recogniser.add(gate);
  return recogniser.finish(circuit.qubits);
}

}  // namespace tdoped
