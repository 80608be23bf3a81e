// The two rounds on a device: which circuits to run, and what their counts say. It does not know
// whether a folder, a simulator or a function answers.
#pragma once

#include <functional>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/learning/learner.h"
#include "tdoped/states/sampling.h"

namespace tdoped::detail {

struct DevicePlan {
  int modes = 0;
  int nullity = 0;
  RealMatrix frame;  ///< What the second round undoes; empty until that is planned.

  /// Throws unless a device could be asked for it.
  void validate() const;
  [[nodiscard]] int rounds() const { return frame.size() == 0 ? 1 : 2; }
  /// The names of the circuits of round 1 or 2.
  [[nodiscard]] std::vector<std::string> circuits(int round) const;
  /// What follows the preparation in that circuit, before all qubits are read.
  [[nodiscard]] DopedCircuit measurement(int round, Index number) const;
  /// Shots for each circuit that should certify a pure, compressible state to epsilon.
  [[nodiscard]] Shots advised_shots(int round, double epsilon, double delta) const;
};

/// The counts of a plan's circuits, as a learner sees them. It gives the shots that there are.
class DeviceData final : public MeasurementSource {
 public:
  /// The counts of the circuit of that name, with qubit 0 rightmost.
  using Answer = std::function<Counts(const std::string& circuit)>;

  DeviceData(DevicePlan plan, Answer answer, KnownErrors errors = {})
      : plan_(std::move(plan)), answer_(std::move(answer)), errors_(errors) {}

  [[nodiscard]] int modes() const override { return plan_.modes; }
  [[nodiscard]] std::string sampler() const override { return "device"; }
  [[nodiscard]] KnownErrors known_errors() const override { return errors_; }
  std::vector<PairingData> measure_pairings(const std::vector<PairingRequest>& requests) override;
  CoreCounts measure_core(const RealMatrix& frame, int qubits, Shots shots_per_basis) override;

  /// From the first round: the frame for the second.
  RealMatrix normal_frame();
  /// Whether some state could give the first round, once its read-out error is undone.
  bool is_physical();
  /// Whether the first round is far nearer to a state of that nullity with its bits reversed.
  bool fits_better_reversed(int nullity);
  /// From both rounds.
  LearnedState learn(bool mixed, double delta);

 private:
  DevicePlan plan_;
  Answer answer_;
  KnownErrors errors_;
};

/// Stands in for a device: the counts of a measurement on a mixture of cores in one frame.
Counts sample_after(const DopedCircuit& measurement, const RealMatrix& frame,
                    const std::vector<StateVector>& components, Shots shots, Rng& rng);

}  // namespace tdoped::detail
