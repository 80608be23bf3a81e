// The two rounds of measurements on a real device, as a folder of circuits and their counts.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tdoped/circuits/doped_circuit.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/learning/learner.h"

namespace tdoped {

namespace detail {
struct DevicePlan;
class DeviceData;
}  // namespace detail

inline constexpr int kPlanFormatVersion = 1;

/// Circuit NAME is the file NAME.qasm, and its counts are NAME.counts.json or NAME.counts.csv.
/// Nothing here ever replaces a file of counts.
class DeviceFolder final : public MeasurementSource {
 public:
  /// Writes the plan and the first round. A preparation, if given, starts every circuit. Planning
  /// the same again is harmless; planning something else in the folder is an InputError.
  /// `flat` is as `make_flat`.
  static void plan_first_round(const std::filesystem::path& folder, int modes, int nullity,
                               const std::optional<QubitCircuit>& preparation = std::nullopt,
                               bool flat = false);

  /// `order` is that of the keys in the files of counts.
  explicit DeviceFolder(std::filesystem::path folder, BitOrder order = BitOrder::kLittle);

  [[nodiscard]] int modes() const override { return modes_; }
  [[nodiscard]] std::string sampler() const override { return "device"; }
  /// What `assume_errors` was told, and what `simulate_counts` recorded beside its counts.
  [[nodiscard]] KnownErrors known_errors() const override;
  /// The errors of all counts that have no such record.
  void assume_errors(const KnownErrors& errors) { stated_ = errors; }
  /// What was doubtful in the counts read so far.
  [[nodiscard]] const std::set<std::string>& warnings() const { return warnings_; }
  /// Warns if the first round fits that nullity far better in the other bit order, or if no state
  /// could give it. If that refutes a read-out error, nothing can be certified.
  void check_first_round(int nullity);
  [[nodiscard]] int nullity() const { return nullity_; }
  [[nodiscard]] int rounds_planned() const { return frame_.size() == 0 ? 1 : 2; }
  /// The names of the circuits of round 1 or 2.
  [[nodiscard]] std::vector<std::string> circuits(int round) const;
  /// Shots for each circuit that should certify a pure, compressible state to the goal's epsilon.
  [[nodiscard]] Shots advised_shots(int round, double epsilon, double delta) const;

  /// The circuits that are planned from now on have only `u3` and `cx`. The plan remembers it.
  void make_flat() { flat_ = true; }
  /// Fixes the frame from the first round's counts, and writes the second round. Until that has
  /// counts, planning again in the other bit order replaces it.
  void plan_second_round();
  /// Stands in for the device on every planned circuit that has no counts. Returns the new files.
  std::vector<std::string> simulate_counts(const State& state, Shots shots, double readout_error,
                                           std::uint64_t seed);
  /// From the counts of both rounds.
  LearnedState learn(bool mixed, double delta);

  std::vector<PairingData> measure_pairings(const std::vector<PairingRequest>& requests) override;
  CoreCounts measure_core(const RealMatrix& frame, int qubits, Shots shots_per_basis) override;

 private:
  DeviceFolder() = default;
  void write_round(int round) const;
  [[nodiscard]] detail::DevicePlan plan() const;
  [[nodiscard]] detail::DeviceData data() const;
  [[nodiscard]] std::optional<std::filesystem::path> counts_path(const std::string& name) const;
  [[nodiscard]] Counts read(const std::filesystem::path& path, BitOrder order) const;
  [[nodiscard]] Counts counts(const std::string& name) const;
  [[nodiscard]] KnownErrors errors_of(const std::string& name) const;
  [[nodiscard]] bool was_planned_in_the_other_order() const;

  std::filesystem::path folder_;
  BitOrder order_ = BitOrder::kLittle;
  int modes_ = 0;
  int nullity_ = 0;
  bool flat_ = false;
  std::string preparation_;                     // As OpenQASM, or empty.
  RealMatrix frame_;                            // Once the second round is planned,
  std::map<std::string, std::string> digests_;  // and the counts that it came from.
  KnownErrors stated_;
  mutable std::set<std::string> warnings_;
};

}  // namespace tdoped
