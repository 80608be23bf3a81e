#include "tdoped/learning/readout_model.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/base/errors.h"
#include "tdoped/learning/confidence.h"

namespace tdoped::detail {
namespace {

/// A true model fails one test of it at most twice this often.
constexpr double kRefutation = 1e-7;

Shots shots_reading(char value, int qubit, const Counts& counts) {
  Shots total = 0;
  for (const auto& [bits, count] : counts) total += bits.rbegin()[qubit] == value ? count : 0;
  return total;
}

double share_in(Shots events, const Counts& counts) {
  return static_cast<double>(events) / static_cast<double>(total_shots(counts));
}

/// Calls mix(if 0, if 1, zero_to_one, one_to_zero) on the entries that differ in one qubit.
template <class Mix>
void mix_each_qubit(Eigen::Ref<RealMatrix>& table, const FlipRates& rates, int qubit,
                    const Mix& mix) {
  for (Index one = 1; one < table.rows(); one *= 2, ++qubit) {
    const double up = rates.zero_to_one[qubit];
    const double down = rates.one_to_zero[qubit];
    if (up == 0 && down == 0) continue;
    for (double* block = table.data(); block != table.data() + table.cols() * table.outerStride();
         block += table.outerStride()) {
      for (Index start = 0; start < table.rows(); start += 2 * one) {
        for (Index i = start; i < start + one; ++i) mix(block[i], block[i + one], up, down);
      }
    }
  }
}

}  // namespace

QubitCircuit calibration_circuit(int qubits, bool ones) {
  QubitCircuit circuit{qubits};
  for (int qubit = 0; ones && qubit < qubits; ++qubit) circuit.add("x", {qubit});
  return circuit;
}

Shots total_shots(const Counts& counts) {
  Shots total = 0;
  for (const auto& entry : counts) total += entry.second;
  return total;
}

void pool(const Counts& more, Counts& counts) {
  for (const auto& [bits, count] : more) counts[bits] += count;
}

Shots shots_with_a_one(const Counts& counts, int first) {
  Shots total = 0;
  for (const auto& [bits, count] : counts)
    total += bits.find('1') < bits.size() - first ? count : 0;
  return total;
}

bool has_drifted(const Counts& before, const Counts& after) {
  const auto differs = [&](const auto& events) {
    const auto is_under = [&](const Counts& low, const Counts& high) {
      return rate_upper_bound(events(low), total_shots(low), kRefutation) <
             rate_lower_bound(events(high), total_shots(high), kRefutation);
    };
    return is_under(before, after) || is_under(after, before);
  };
  const std::string bits = before.begin()->first;
  for (int qubit = 0; qubit < std::ssize(bits); ++qubit) {
    if (differs([&](const Counts& counts) { return shots_reading('1', qubit, counts); }))
      return true;
  }
  return differs([](const Counts& counts) { return shots_with_a_one(counts); });
}

void misread(Eigen::Ref<RealMatrix> probabilities, const FlipRates& rates, int first) {
  mix_each_qubit(probabilities, rates, first,
                 [](double& zero, double& one, double up, double down) {
                   const double moved = up * zero - down * one;
                   zero -= moved;
                   one += moved;
                 });
}

void average_over_misreading(Eigen::Ref<RealMatrix> values, const FlipRates& rates, int first) {
  mix_each_qubit(values, rates, first, [](double& zero, double& one, double up, double down) {
    const double step = one - zero;
    zero += up * step;
    one -= down * step;
  });
}

double LeakDetector::true_rate(double seen) const {
  if (pass_empty <= pass_leak) return 1;
  return std::clamp((seen - (1 - pass_empty)) / (pass_empty - pass_leak), 0.0, 1.0);
}

Readout::Readout(const KnownErrors& errors, int qubits)
    : rates_(FlipRates::uniform(qubits, errors.readout)), calibration_(errors.calibration) {
  if (!calibration_) {
    if (errors.readout >= 0 && errors.readout < 0.5) return;
    throw InputError("learning and testing need a read-out error under 0.5");
  }
  const auto& [zeros, ones] = *calibration_;
  for (const Counts* counts : {&zeros, &ones}) {
    const auto fits = [&](const auto& entry) { return std::ssize(entry.first) == qubits; };
    if (total_shots(*counts) < 1 || !std::ranges::all_of(*counts, fits))
      throw InputError(fmt::format("a calibration needs shots of {} bits, of both kinds", qubits));
  }
  for (int qubit = 0; qubit < qubits; ++qubit) {
    rates_.zero_to_one[qubit] = share_in(shots_reading('1', qubit, zeros), zeros);
    rates_.one_to_zero[qubit] = share_in(shots_reading('0', qubit, ones), ones);
    if (contrast(qubit) > 0.1) continue;
    throw InputError(fmt::format(
        "in calibration, qubit {} misreads {:.0f}% of its zeros and {:.0f}% of its ones; run the "
        "calibration circuits with no preparation",
        qubit, 100 * rates_.zero_to_one[qubit], 100 * rates_.one_to_zero[qubit]));
  }
}

double Readout::contrast(int qubit) const {
  return 1 - rates_.zero_to_one[qubit] - rates_.one_to_zero[qubit];
}

double Readout::offset(int qubit) const {
  return rates_.one_to_zero[qubit] - rates_.zero_to_one[qubit];
}

RealVector Readout::gains() const {
  RealVector result(rates_.zero_to_one.size());
  for (int k = 0; k < result.size(); ++k) result[k] = (1 + std::abs(offset(k))) / contrast(k);
  return result;
}

double Readout::gain(int qubits) const { return qubits == 0 ? 1 : gains().head(qubits).maxCoeff(); }

RealVector Readout::distortions(int qubits, double delta) const {
  RealVector result = RealVector::Zero(qubits);
  if (!calibration_) return result;
  const auto slack = [each = delta / (4.0 * qubits)](char wrong, int qubit, const Counts& counts) {
    const Shots flips = shots_reading(wrong, qubit, counts);
    const Shots shots = total_shots(counts);
    return std::max(rate_upper_bound(flips, shots, each) - share_in(flips, counts),
                    share_in(flips, counts) - rate_lower_bound(flips, shots, each));
  };
  for (int k = 0; k < qubits; ++k) {
    result[k] = 2 / contrast(k) *
                std::max(slack('1', k, calibration_->zeros), slack('0', k, calibration_->ones));
  }
  return result;
}

LeakDetector Readout::detector(int first) const {
  const Index qubits = rates_.zero_to_one.size() - first;
  if (qubits == 0) return {};
  if (calibration_) {
    return {1 - share_in(shots_with_a_one(calibration_->zeros, first), calibration_->zeros),
            rates_.one_to_zero.tail(qubits).maxCoeff()};
  }
  const double rate = rates_.zero_to_one[0];
  return {std::pow(1 - rate, qubits), rate * std::pow(1 - rate, qubits - 1)};
}

bool Readout::is_refuted_by(int first, Shots leaks, Shots shots) const {
  const double least = calibration_
                           ? rate_lower_bound(shots_with_a_one(calibration_->zeros, first),
                                              total_shots(calibration_->zeros), kRefutation)
                           : 1 - detector(first).pass_empty;
  return least > 0 && rate_upper_bound(leaks, shots, kRefutation) < least;
}

LeakBound Readout::leak_bound(int first, Shots leaks, Shots shots, double delta) const {
  const auto qubits = static_cast<int>(rates_.zero_to_one.size());
  if (first == qubits) return {};
  if (is_refuted_by(first, leaks, shots)) return {1, 1};
  LeakDetector most = detector(first);
  // Fewer leaks than misreading should give are luck, or a rate that is too high. Neither counts.
  leaks = std::max(leaks, static_cast<Shots>((1 - most.pass_empty) * static_cast<double>(shots)));
  double least_pass = most.pass_empty;
  if (calibration_) {
    const auto& [zeros, ones] = *calibration_;
    const Shots passes = total_shots(zeros) - shots_with_a_one(zeros, first);
    most.pass_empty = rate_upper_bound(passes, total_shots(zeros), 0.48 * delta);
    least_pass = rate_lower_bound(passes, total_shots(zeros), 0.02 * delta);
    // Only the bound of the worst qubit has to hold.
    Shots flips = 0;
    for (int k = first; k < qubits; ++k) flips = std::max(flips, shots_reading('0', k, ones));
    most.pass_leak = rate_upper_bound(flips, total_shots(ones), 0.02 * delta);
    delta *= 0.48;
  }
  const double rate = most.true_rate(rate_upper_bound(leaks, shots, delta));
  const double unseen = rate * most.pass_leak;
  return {rate, rate >= 1 ? 1 : unseen / (unseen + (1 - rate) * least_pass)};
}

}  // namespace tdoped::detail
