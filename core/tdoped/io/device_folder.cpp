#include "tdoped/io/device_folder.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tdoped/circuits/compiler.h"
#include "tdoped/circuits/recognition.h"
#include "tdoped/io/detail/npy.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/qasm.h"
#include "tdoped/learning/detail/device_protocol.h"

namespace tdoped {
namespace {

namespace fs = std::filesystem;

/// No number of shots that a file can hold would show it.
constexpr double kNegligibleError = 1e-9;

/// Of the counts themselves, so that saving a file in another form changes nothing.
std::string digest(const Counts& counts) {
  std::uint64_t hash = 0;
  for (const auto& [bits, count] : counts)
    hash = derive_seed(hash, fmt::format("{}:{}", bits, count));
  return fmt::format("{:016x}", hash);
}

/// Runs `read` on a JSON file of the folder's format version.
template <class Read>
auto reading_json(const fs::path& path, const Read& read) {
  const std::string text = read_text(path);
  return detail::naming(path, [&] {
    try {
      const auto stored = nlohmann::json::parse(text);
      if (const int version = stored.at("format_version"); version != kPlanFormatVersion) {
        throw InputError(fmt::format("its format version is {}, and this tdoped reads version {}",
                                     version, kPlanFormatVersion));
      }
      return read(stored);
    } catch (const nlohmann::json::exception& error) {
      throw InputError(fmt::format("it is damaged: {:.200}", error.what()));
    }
  });
}

}  // namespace

void DeviceFolder::plan_first_round(const fs::path& folder, int modes, int nullity,
                                    const std::optional<QubitCircuit>& preparation, bool flat) {
  detail::DevicePlan{modes, nullity}.validate();
  DeviceFolder fresh;
  fresh.folder_ = folder;
  fresh.modes_ = modes;
  fresh.nullity_ = nullity;
  fresh.flat_ = flat;
  if (preparation) {
    if (preparation->qubits != modes) {
      throw InputError(
          fmt::format("the preparation has {} qubits, not {}", preparation->qubits, modes));
    }
    fresh.preparation_ = format_qasm(compile_gate_by_gate(recognise(*preparation, 1e-13)));
  }
  if (!fs::exists(folder / "plan.json")) {
    fresh.write_round(1);
    return;
  }
  DeviceFolder old(folder);
  if (old.modes_ != modes || old.nullity_ != nullity || old.preparation_ != fresh.preparation_) {
    throw InputError(
        fmt::format("{}: another plan is there, for {} modes and nullity {}; use a new folder",
                    (folder / "plan.json").string(), old.modes_, old.nullity_));
  }
  if (flat) old.make_flat();
  old.write_round(1);
}

DeviceFolder::DeviceFolder(fs::path folder, BitOrder order)
    : folder_(std::move(folder)), order_(order) {
  const fs::path path = folder_ / "plan.json";
  if (!fs::exists(path)) {
    throw InputError(path.string() +
                     ": is missing; start with 'tdoped plan DIR --modes n --nullity t'");
  }
  reading_json(path, [&](const nlohmann::json& stored) {
    stored.at("modes").get_to(modes_);
    stored.at("nullity").get_to(nullity_);
    stored.at("preparation").get_to(preparation_);
    stored.at("first_round_digests").get_to(digests_);
    flat_ = stored.value("flat", false);
    plan().validate();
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

detail::DevicePlan DeviceFolder::plan() const { return {modes_, nullity_, frame_}; }

detail::DeviceData DeviceFolder::data() const {
  return {plan(), [this](const std::string& name) { return counts(name); }, known_errors()};
}

std::vector<std::string> DeviceFolder::circuits(int round) const { return plan().circuits(round); }

Shots DeviceFolder::advised_shots(int round, double epsilon, double delta) const {
  return plan().advised_shots(round, epsilon, delta);
}

// The plan is written last, so a run that is killed leaves the folder at its earlier stage.
void DeviceFolder::write_round(int round) const {
  const QubitCircuit preparation =
      preparation_.empty() ? QubitCircuit{modes_} : parse_qasm(preparation_);
  const std::vector<std::string> names = circuits(round);
  for (Index i = 0; i < std::ssize(names); ++i) {
    QubitCircuit circuit = compile_gate_by_gate(plan().measurement(round, i));
    circuit.gates.insert(circuit.gates.begin(), preparation.gates.begin(), preparation.gates.end());
    write_atomically(folder_ / (names[i] + ".qasm"),
                     flat_ ? format_flat_qasm(circuit, true) : format_qasm(circuit, true));
  }
  if (round == 2) write_atomically(folder_ / "frame.npy", detail::to_npy(frame_));
  nlohmann::ordered_json stored{{"format_version", kPlanFormatVersion},
                                {"modes", modes_},
                                {"nullity", nullity_},
                                {"preparation", preparation_},
                                {"first_round_digests", digests_}};
  if (flat_) stored["flat"] = true;
  write_atomically(folder_ / "plan.json", stored.dump(1) + "\n");
}

Counts DeviceFolder::read(const fs::path& path, BitOrder order) const {
  std::vector<std::string> warnings;
  Counts counts = read_counts(path, modes_, order, warnings);
  warnings_.insert(warnings.begin(), warnings.end());
  return counts;
}

std::optional<fs::path> DeviceFolder::counts_path(const std::string& name) const {
  const fs::path json = folder_ / (name + ".counts.json");
  fs::path csv = folder_ / (name + ".counts.csv");
  if (!fs::exists(csv)) return fs::exists(json) ? std::optional(json) : std::nullopt;
  if (fs::exists(json) && read(json, order_) != read(csv, order_)) {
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
  Counts result = read(*path, order_);
  if (digests_.contains(name) && digests_.at(name) != digest(result)) {
    throw InputError(path->string() +
                     ": these counts, or --bit-order, changed after the second round was planned "
                     "from them; restore them, or plan again in a new folder");
  }
  return result;
}

KnownErrors DeviceFolder::errors_of(const std::string& name) const {
  const fs::path path = folder_ / (name + ".errors.json");
  if (!fs::exists(path)) return stated_;
  const std::string counted = digest(read(counts_path(name).value(), BitOrder::kLittle));
  return reading_json(path, [&](const nlohmann::json& record) {
    if (record.at("counts_digest") != counted) return stated_;  // Other counts took their place.
    const KnownErrors errors{record.at("readout_error"), record.at("error_bound")};
    if (errors.state < 0) throw InputError("the error bound is negative");
    return KnownErrors{errors.readout, errors.state + stated_.state};
  });
}

KnownErrors DeviceFolder::known_errors() const {
  std::optional<KnownErrors> common;
  for (int round = 1; round <= rounds_planned(); ++round) {
    for (const std::string& name : circuits(round)) {
      if (!counts_path(name)) continue;
      const KnownErrors errors = errors_of(name);
      if (!common && stated_.readout > 0) common = stated_;
      if (common && common->readout != errors.readout) {
        warnings_.insert(folder_.string() +
                         ": the read-out errors recorded and stated differ, so no bound holds");
        return {.state = 1};
      }
      common = {errors.readout, std::max(errors.state, common.value_or(errors).state)};
    }
  }
  return common.value_or(stated_);
}

void DeviceFolder::check_first_round(int nullity) {
  if (!data().is_physical()) {
    const bool corrected = known_errors().readout > 0;
    warnings_.insert(folder_.string() + ": no state gives the first round's counts" +
                     (corrected ? " at this read-out error, so no bound rests on it" : ""));
    if (corrected) stated_.state = 1;
  }
  if (!data().fits_better_reversed(nullity)) return;
  warnings_.insert(fmt::format(
      "{}: the counts fit far better with --bit-order {}; Braket and Cirq write big, and Qiskit "
      "little",
      folder_.string(), order_ == BitOrder::kBig ? "little" : "big"));
}

bool DeviceFolder::was_planned_in_the_other_order() const {
  const BitOrder other = order_ == BitOrder::kBig ? BitOrder::kLittle : BitOrder::kBig;
  bool differs = false;
  for (const auto& [name, planned] : digests_) {
    const std::optional<fs::path> path = counts_path(name);
    if (!path || digest(read(*path, other)) != planned) return false;
    differs = differs || digest(read(*path, order_)) != planned;
  }
  return differs;
}

std::vector<PairingData> DeviceFolder::measure_pairings(
    const std::vector<PairingRequest>& requests) {
  return data().measure_pairings(requests);
}

CoreCounts DeviceFolder::measure_core(const RealMatrix& frame, int qubits, Shots shots_per_basis) {
  return data().measure_core(frame, qubits, shots_per_basis);
}

void DeviceFolder::plan_second_round() {
  const std::vector<std::string> second = circuits(2);
  if (was_planned_in_the_other_order() &&
      std::none_of(second.begin(), second.end(),
                   [&](const std::string& name) { return counts_path(name).has_value(); })) {
    digests_.clear();
    frame_.resize(0, 0);
    warnings_.insert(folder_.string() + ": the second round is planned anew; run the new circuits");
  }
  RealMatrix frame = data().normal_frame();  // Checks the digests too.
  if (rounds_planned() == 1) {
    frame_ = std::move(frame);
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
      const Counts drawn = in_bit_order(
          with_readout_flips(detail::sample_after(plan().measurement(round, i), frame_of(state),
                                                  components, shots, rng),
                             readout_error, rng),
          order_);
      const fs::path record = folder_ / (names[i] + ".errors.json");
      if (readout_error > 0 || error_bound_of(state) > kNegligibleError) {
        const nlohmann::ordered_json errors{{"format_version", kPlanFormatVersion},
                                            {"counts_digest", digest(drawn)},
                                            {"readout_error", readout_error},
                                            {"error_bound", error_bound_of(state)}};
        write_atomically(record, errors.dump(1) + "\n");
      } else {
        fs::remove(record);
      }
      const std::string file = names[i] + ".counts.json";
      if (write_if_absent(folder_ / file, format_counts(drawn))) written.push_back(file);
    }
  }
  return written;
}

LearnedState DeviceFolder::learn(bool mixed, double delta) {
  if (rounds_planned() == 1) {
    data().normal_frame();  // Missing counts are the first thing to mend.
    throw InputError(
        fmt::format("{}: the second round is not planned yet; run 'tdoped plan' on the folder",
                    (folder_ / "plan.json").string()));
  }
  return data().learn(mixed, delta);
}

}  // namespace tdoped
