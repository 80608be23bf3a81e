#include "tdoped/io/device_folder.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/detail/standard_gates.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/io/detail/npy.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"
#include "tdoped/learning/tomography.h"
#include "tdoped/linalg/normal_form.h"

namespace tdoped {
namespace {

namespace fs = std::filesystem;

/// The first round's files hold about 150 n^3 bytes.
constexpr int kMostDeviceModes = 256;

/// Of the counts themselves, so that saving a file in another form changes nothing.
std::string digest(const Counts& counts) {
  std::uint64_t hash = 0;
  for (const auto& [bits, count] : counts)
    hash = derive_seed(hash, fmt::format("{}:{}", bits, count));
  return fmt::format("{:016x}", hash);
}

void require_plannable(int modes, int nullity) {
  if (modes < 1) throw InputError("a plan needs one mode or more");
  if (modes > kMostDeviceModes) {
    throw LimitError(fmt::format("a plan has at most {} modes", kMostDeviceModes));
  }
  LearningGoal{.nullity = nullity}.validate(modes);
}

Counts sample_after(const DopedCircuit& circuit, const RealMatrix& frame,
                    const std::vector<StateVector>& components, Shots shots, Rng& rng) {
  Counts counts;
  const std::vector<Shots> shares = share_shots(components, shots, rng);
  for (std::size_t i = 0; i < components.size(); ++i) {
    if (shares[i] == 0) continue;
    CompressedState state{frame, components[i]};
    state.core.normalise();
    state = simulate(circuit, std::move(state), {.tolerance = 1e-9});
    for (const auto& [bits, count] : sample(state, shares[i], rng)) counts[bits] += count;
  }
  return counts;
}

}  // namespace

void DeviceFolder::plan_first_round(const fs::path& folder, int modes, int nullity,
                                    const std::optional<QubitCircuit>& preparation) {
  require_plannable(modes, nullity);
  DeviceFolder plan;
  plan.folder_ = folder;
  plan.modes_ = modes;
  plan.nullity_ = nullity;
  if (preparation) {
    if (preparation->qubits != modes) {
      throw InputError(
          fmt::format("the preparation has {} qubits, not {}", preparation->qubits, modes));
    }
    plan.preparation_ = format_qasm(compile_gate_by_gate(recognise(*preparation, 1e-13)));
  }
  if (!fs::exists(folder / "plan.json")) {
    plan.write_round(1);
    return;
  }
  const DeviceFolder old(folder);
  if (old.modes_ != modes || old.nullity_ != nullity || old.preparation_ != plan.preparation_) {
    throw InputError(
        fmt::format("{}: another plan is there, for {} modes and nullity {}; use a new folder",
                    (folder / "plan.json").string(), old.modes_, old.nullity_));
  }
  old.write_round(1);
}

DeviceFolder::DeviceFolder(fs::path folder, BitOrder order)
    : folder_(std::move(folder)), order_(order) {
  const fs::path path = folder_ / "plan.json";
  if (!fs::exists(path)) {
    throw InputError(path.string() +
                     ": is missing; start with 'tdoped plan DIR --modes n --nullity t'");
  }
  const std::string text = read_text(path);
  detail::naming(path, [&] {
    try {
      const auto plan = nlohmann::json::parse(text);
      if (const int version = plan.at("format_version"); version != kPlanFormatVersion) {
        throw InputError(fmt::format("its format version is {}, and this tdoped reads version {}",
                                     version, kPlanFormatVersion));
      }
      plan.at("modes").get_to(modes_);
      plan.at("nullity").get_to(nullity_);
      plan.at("preparation").get_to(preparation_);
      plan.at("first_round_digests").get_to(digests_);
    } catch (const nlohmann::json::exception& error) {
      throw InputError(fmt::format("the plan is damaged: {:.200}", error.what()));
    }
    require_plannable(modes_, nullity_);
  });
  if (digests_.empty()) return;
  const fs::path frame_path = folder_ / "frame.npy";
  std::string bytes = read_bytes(frame_path, kMaxTextBytes);
  frame_ =
      detail::naming(frame_path, [&] { return detail::NpyArray(std::move(bytes)).real_matrix(); });
  if (frame_.rows() != Index{2} * modes_ || frame_.cols() != frame_.rows() ||
      !frame_.isUnitary(1e-9)) {
    throw InputError(frame_path.string() + ": this is not the frame of the plan");
  }
}

std::vector<std::string> DeviceFolder::circuits(int round) const {
  std::vector<std::string> names(round == 1 ? 2 * modes_ - 1 : basis_count(nullity_));
  for (Index i = 0; i < std::ssize(names); ++i) {
    names[i] =
        round == 1 ? fmt::format("round1_{:03}", i) : "round2_basis" + basis_letters(i, nullity_);
  }
  return names;
}

Shots DeviceFolder::advised_shots(int round, double epsilon, double delta) const {
  // A frame from N shots for each setting leaks up to about 2 n^2 / N: aim at epsilon^2 / 4.
  if (round == 1) return to_shots(8 * std::pow(modes_ / epsilon, 2));
  return to_shots(tomography_shots(nullity_, epsilon / 4, delta / 2));
}

DopedCircuit DeviceFolder::measurement(int round, Index number) const {
  if (round == 1) return {modes_, {pairing_rotation(commuting_pairings(modes_)[number])}};
  DopedCircuit circuit{modes_, {RealMatrix(frame_.transpose())}};
  const std::string letters = basis_letters(number, nullity_);
  for (int qubit = 0; qubit < nullity_; ++qubit) {
    if (letters[qubit] == 'Z') continue;
    const ComplexMatrix turn = detail::standard_matrix("h") *
                               detail::standard_matrix(letters[qubit] == 'Y' ? "sdg" : "id");
    circuit.steps.emplace_back(majorana_gate({turn, {qubit}, {"h"}}));
  }
  return circuit;
}

// The plan is written last, so a run that is killed leaves the folder at its earlier stage.
void DeviceFolder::write_round(int round) const {
  const QubitCircuit preparation =
      preparation_.empty() ? QubitCircuit{modes_} : parse_qasm(preparation_);
  const std::vector<std::string> names = circuits(round);
  for (Index i = 0; i < std::ssize(names); ++i) {
    QubitCircuit circuit = compile_gate_by_gate(measurement(round, i));
    circuit.gates.insert(circuit.gates.begin(), preparation.gates.begin(), preparation.gates.end());
    write_atomically(folder_ / (names[i] + ".qasm"), format_qasm(circuit, true));
  }
  if (round == 2) write_atomically(folder_ / "frame.npy", detail::to_npy(frame_));
  const nlohmann::ordered_json plan{{"format_version", kPlanFormatVersion},
                                    {"modes", modes_},
                                    {"nullity", nullity_},
                                    {"preparation", preparation_},
                                    {"first_round_digests", digests_}};
  write_atomically(folder_ / "plan.json", plan.dump(1) + "\n");
}

std::optional<fs::path> DeviceFolder::counts_path(const std::string& name) const {
  const fs::path json = folder_ / (name + ".counts.json");
  fs::path csv = folder_ / (name + ".counts.csv");
  if (!fs::exists(csv)) return fs::exists(json) ? std::optional(json) : std::nullopt;
  if (fs::exists(json) && read_counts(json, modes_) != read_counts(csv, modes_)) {
    throw InputError(fmt::format("{} and {} differ; keep only one", json.string(), csv.string()));
  }
  return csv;
}

Counts DeviceFolder::counts(const std::string& name) const {
  const std::optional<fs::path> path = counts_path(name);
  if (!path) {
    throw InputError(
        fmt::format("{}.counts.json: is missing; run {}.qasm and save its counts there",
                    (folder_ / name).string(), name));
  }
  Counts result = read_counts(*path, modes_, order_);
  if (digests_.contains(name) && digests_.at(name) != digest(result)) {
    throw InputError(path->string() +
                     ": these counts, or --bit-order, changed after the second round was planned "
                     "from them; restore them, or plan again in a new folder");
  }
  return result;
}

std::vector<PairingData> DeviceFolder::measure_pairings(
    const std::vector<PairingRequest>& requests) {
  const std::vector<Pairing> pairings = commuting_pairings(modes_);
  const std::vector<std::string> names = circuits(1);
  std::vector<PairingData> data;
  for (const PairingRequest& request : requests) {
    const auto place = std::find(pairings.begin(), pairings.end(), request.pairing);
    if (place == pairings.end()) throw InputError("the folder holds only the commuting pairings");
    ZTally tally(modes_);
    for (const auto& [bits, count] : counts(names[place - pairings.begin()]))
      tally.add(bits, count);
    data.push_back({tally.shots(), tally.means()});
  }
  return data;
}

CoreCounts DeviceFolder::measure_core(const RealMatrix& frame, int qubits,
                                      Shots /*shots_per_basis*/) {
  if (qubits != nullity_ || frame.size() != frame_.size() || frame != frame_) {
    throw InputError("the folder holds second-round counts only for the frame of its plan");
  }
  const std::vector<std::string> names = circuits(2);
  CoreCounts result{CoreCounts::Matrix::Zero(dimension(qubits), std::ssize(names))};
  result.leaked = result.kept;
  for (Index basis = 0; basis < std::ssize(names); ++basis) {
    for (const auto& [bits, count] : counts(names[basis])) {
      const std::size_t others = modes_ - qubits;
      const Index outcome = std::stol("0" + bits.substr(others), nullptr, 2);
      (bits.find('1') < others ? result.leaked : result.kept)(outcome, basis) += count;
    }
  }
  return result;
}

void DeviceFolder::plan_second_round() {
  const CorrelationEstimate estimate = estimate_by_pairings(*this, 1);  // Checks the digests too.
  if (rounds_planned() == 1) {
    frame_ = normal_form(estimate.correlation).frame;
    for (const std::string& name : circuits(1)) digests_.emplace(name, digest(counts(name)));
  }
  write_round(2);
}

std::vector<std::string> DeviceFolder::simulate_counts(const State& state, Shots shots,
                                                       double readout_error, std::uint64_t seed) {
  if (modes_of(state) != modes_) {
    throw InputError(
        fmt::format("the plan has {} modes, and the state {}", modes_, modes_of(state)));
  }
  const std::vector<StateVector> components = core_components(state);
  std::vector<std::string> written;
  for (int round = 1; round <= rounds_planned(); ++round) {
    const std::vector<std::string> names = circuits(round);
    for (Index i = 0; i < std::ssize(names); ++i) {
      if (counts_path(names[i])) continue;
      Rng rng(derive_seed(seed, names[i]));
      const Counts drawn = with_readout_flips(
          sample_after(measurement(round, i), frame_of(state), components, shots, rng),
          readout_error, rng);
      const std::string file = names[i] + ".counts.json";
      if (write_if_absent(folder_ / file, format_counts(in_bit_order(drawn, order_))))
        written.push_back(file);
    }
  }
  return written;
}

LearnedState DeviceFolder::learn(bool mixed, double delta) {
  const CorrelationEstimate estimate = estimate_by_pairings(*this, 1);
  if (rounds_planned() == 1) {
    throw InputError(
        fmt::format("{}: the second round is not planned yet; run 'tdoped plan' on the folder",
                    (folder_ / "plan.json").string()));
  }
  LearnedState learned = reconstruct(frame_, measure_core(frame_, nullity_, 0), mixed, delta);
  learned.copies += estimate.copies;
  learned.suggested_nullity = estimate.suggested_nullity(delta);
  return learned;
}

}  // namespace tdoped
