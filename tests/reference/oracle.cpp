#include "reference/oracle.h"

#include <bit>
#include <map>

#include <Eigen/SparseCore>

namespace tdoped::oracle {
namespace {

using Sparse = Eigen::SparseMatrix<Complex>;
using Factors = std::map<int, Eigen::Matrix2cd>;

int qubits_of(const ComplexMatrix& columns) {
  return std::countr_zero(static_cast<std::uint64_t>(columns.rows()));
}

/// Qubit 0 is the rightmost factor. A qubit that is not named gets the identity.
Sparse kronecker(const Factors& factors, int qubits) {
  std::vector<Eigen::Triplet<Complex>> entries{{0, 0, 1.0}};
  for (int qubit = qubits - 1; qubit >= 0; --qubit) {
    const Eigen::Matrix2cd factor =
        factors.contains(qubit) ? factors.at(qubit) : Eigen::Matrix2cd::Identity();
    std::vector<Eigen::Triplet<Complex>> next;
    for (const auto& entry : entries) {
      for (int i = 0; i < 4; ++i) {
        const Complex value = entry.value() * factor(i / 2, i % 2);
        if (value != 0.0)
          next.emplace_back(2 * entry.row() + i / 2, 2 * entry.col() + i % 2, value);
      }
    }
    entries = std::move(next);
  }
  Sparse result(dimension(qubits), dimension(qubits));
  result.setFromTriplets(entries.begin(), entries.end());
  return result;
}

Eigen::Matrix2cd letter(char name) {
  if (name == 'X') return Eigen::Matrix2cd{{0, 1}, {1, 0}};
  if (name == 'Y') return Eigen::Matrix2cd{{0, -kI}, {kI, 0}};
  return Eigen::Matrix2cd{{1, 0}, {0, -1}};
}

const Sparse& gamma(int index, int qubits) {
  static std::map<std::pair<int, int>, Sparse> known;
  Sparse& matrix = known[{index, qubits}];
  if (matrix.size() == 0) {
    Factors factors{{index / 2, letter(index % 2 == 0 ? 'X' : 'Y')}};
    for (int below = 0; below < index / 2; ++below) factors[below] = letter('Z');
    matrix = kronecker(factors, qubits);
  }
  return matrix;
}

}  // namespace

ComplexMatrix apply(const MajoranaSum& sum, const ComplexMatrix& columns) {
  ComplexMatrix result = 0 * columns;
  for (const auto& [string, coefficient] : sum.terms()) {
    ComplexMatrix term = coefficient * columns;
    for (int j = string.weight() - 1; j >= 0; --j)
      term = gamma(string.indices[j], qubits_of(columns)) * term;
    result += term;
  }
  return result;
}

ComplexMatrix apply(const PauliSum& sum, const ComplexMatrix& columns) {
  ComplexMatrix result = 0 * columns;
  for (const auto& [string, coefficient] : sum.terms()) {
    Factors factors;
    for (const auto& [qubit, name] : string.factors) factors[qubit] = letter(name);
    result += coefficient * ComplexMatrix(kronecker(factors, qubits_of(columns)) * columns);
  }
  return result;
}

ComplexMatrix apply(const QubitCircuit& circuit, ComplexMatrix columns) {
  for (const QubitGate& gate : circuit.gates) {
    ComplexMatrix result = 0 * columns;
    for (Index row = 0; row < gate.matrix.rows(); ++row) {
      for (Index column = 0; column < gate.matrix.cols(); ++column) {
        if (gate.matrix(row, column) == 0.0) continue;
        Factors factors;
        for (std::size_t j = 0; j < gate.qubits.size(); ++j) {
          factors[gate.qubits[j]].setZero()((row >> j) & 1, (column >> j) & 1) = 1;
        }
        result +=
            gate.matrix(row, column) * ComplexMatrix(kronecker(factors, circuit.qubits) * columns);
      }
    }
    columns = result;
  }
  return columns;
}

ComplexMatrix apply_gaussian(RealMatrix orthogonal, ComplexMatrix columns) {
  const int qubits = qubits_of(columns);
  Factors all_z;
  for (int qubit = 0; qubit < qubits; ++qubit) all_z[qubit] = letter('Z');
  const Sparse parity = kronecker(all_z, qubits);
  // gamma(v) times the parity is the reflection in v. Peel reflections off the right of O.
  const auto reflect = [&](const RealVector& mirror) {
    orthogonal -= 2 * (orthogonal * mirror) * mirror.transpose();
    MajoranaSum linear;
    for (int j = 0; j < mirror.size(); ++j) linear.add({{j}}, mirror[j]);
    columns = oracle::apply(linear, parity * columns);
  };
  for (Index j = 0; j < orthogonal.rows(); ++j) {
    const RealVector unit = RealVector::Unit(orthogonal.rows(), j);
    if (orthogonal.row(j).transpose() == unit) continue;
    if (orthogonal(j, j) > 0) reflect(unit);
    reflect((orthogonal.row(j).transpose() - unit).normalized());
  }
  return columns;
}

RealMatrix rotation(const Matchgate& gate, int modes) {
  const Index first = Index{2} * gate.mode;
  const Index size = Index{2} * gate.width;
  RealMatrix result = RealMatrix::Identity(Index{2} * modes, Index{2} * modes);
  if (gate.is_odd()) result.bottomRows(result.rows() - first) *= -1;
  result.block(first, first, size, size) = gate.rotation.topLeftCorner(size, size);
  return result;
}

ComplexMatrix apply(const DopedCircuit& circuit, ComplexMatrix columns) {
  for (const DopedCircuit::Step& step : circuit.steps) {
    if (const auto* gate = std::get_if<NonGaussianGate>(&step)) {
      columns = oracle::apply(gate->unitary, columns);
    } else if (const auto* layer = std::get_if<RealMatrix>(&step)) {
      columns = apply_gaussian(*layer, columns);
    } else {
      RealMatrix total = rotation({.width = 1}, circuit.modes);
      for (const Matchgate& matchgate : std::get<std::vector<Matchgate>>(step)) {
        total = rotation(matchgate, circuit.modes) * total;
      }
      columns = apply_gaussian(total, columns);
    }
  }
  return columns;
}

ComplexMatrix identity(int qubits) {
  return ComplexMatrix::Identity(dimension(qubits), dimension(qubits));
}

ComplexVector vacuum(int qubits) { return ComplexVector::Unit(dimension(qubits), 0); }

ComplexVector vector_of(const CompressedState& state) {
  ComplexVector padded = ComplexVector::Zero(dimension(state.modes()));
  padded.head(dimension(state.core.modes())) = state.core.amplitudes();
  return apply_gaussian(state.frame, padded);
}

ComplexMatrix density_of(const State& state) {
  if (const auto* pure = std::get_if<CompressedState>(&state)) {
    const ComplexVector vector = vector_of(*pure);
    return vector * vector.adjoint();
  }
  const auto& mixed = std::get<MixedState>(state);
  const ComplexMatrix embedding =
      apply_gaussian(mixed.frame, identity(modes_of(state)).leftCols(mixed.core.rows()));
  return embedding * mixed.core * embedding.adjoint();
}

RealMatrix correlation(const ComplexMatrix& columns) {
  const int qubits = qubits_of(columns);
  const int size = 2 * qubits;
  RealMatrix result = RealMatrix::Zero(size, size);
  for (int k = 0; k < size; ++k) {
    const ComplexMatrix once = gamma(k, qubits) * columns;
    for (int j = 0; j < size; ++j) {
      const ComplexMatrix twice = gamma(j, qubits) * once;
      if (j != k) result(j, k) = (-kI * columns.conjugate().cwiseProduct(twice).sum()).real();
    }
  }
  return result;
}

ComplexVector evolve(const MajoranaSum& hamiltonian, ComplexVector state, double time) {
  const int steps = 1 + static_cast<int>(hamiltonian.one_norm() * std::abs(time) / 2);
  for (int step = 0; step < steps; ++step) {
    ComplexVector term = state;
    for (int order = 1; term.norm() > 1e-17; ++order) {
      term = oracle::apply(hamiltonian, term) * (-kI * (time / steps / order));
      state += term;
    }
  }
  return state;
}

double distance(const ComplexMatrix& a, const ComplexMatrix& b) {
  return (a - b * std::polar(1.0, std::arg(b.conjugate().cwiseProduct(a).sum()))).norm();
}

}  // namespace tdoped::oracle
