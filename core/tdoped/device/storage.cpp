#include "tdoped/device/storage.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tdoped/device/folder.h"
#include "tdoped/io/arrays/npy.h"
#include "tdoped/io/files.h"
#include "tdoped/io/state_files.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// Runs `read` on a JSON file whose `format_version` is from 1 to `newest`.
template <class Read>
auto reading_json(const std::filesystem::path& path, int newest, const Read& read) {
  const std::string text = read_text(path);
  return naming(path, [&] {
    try {
      const auto stored = nlohmann::json::parse(text);
      if (const int version = stored.at("format_version"); version < 1 || version > newest) {
        throw InputError(fmt::format("its format version is {}, and this tdoped reads version {}{}",
                                     version, newest, newest > 1 ? " and earlier" : ""));
      }
      return read(stored);
    } catch (const nlohmann::json::exception& error) {
      throw InputError(fmt::format("it is damaged: {:.200}", error.what()));
    }
  });
}

constexpr std::array kMethodNames{"paper", "likelihood"};
constexpr std::array kRoundNames{"pairings",    "core bases", "settings",
                                 "certificate", "local",      "fidelity"};
constexpr std::array kFidelityNames{"all bases", "drawn bases", "witness"};

template <class Enum, std::size_t kSize>
Enum named_in(const std::array<const char*, kSize>& names, const std::string& name) {
  const auto place = std::ranges::find(names, name);
  if (place == names.end())
    throw InputError(fmt::format("it is damaged: '{:.40}' is unknown", name));
  return static_cast<Enum>(place - names.begin());
}

std::filesystem::path guess_path(const std::filesystem::path& folder, const DevicePlan& plan,
                                 int round) {
  return folder / (plan.circuits(round)[0] + ".npz");
}

RealMatrix read_rotation(const std::filesystem::path& path, int modes) {
  std::string bytes = read_bytes(path, kMaxTextBytes);
  RealMatrix matrix = naming(path, [&] { return NpyArray(std::move(bytes)).real_matrix(); });
  if (matrix.rows() != Index{2} * modes || matrix.cols() != matrix.rows() ||
      !matrix.isUnitary(1e-9))
    throw InputError(
        fmt::format("{}: this is not the {} of the plan", path.string(), path.stem().string()));
  return matrix;
}

CompressedState read_guess(const std::filesystem::path& path, const Round& round, int modes) {
  const State state = read_state(path);
  const auto* guess = std::get_if<CompressedState>(&state);
  if (guess == nullptr || guess->modes() != modes || guess->core.modes() > kMaxCoreQubits ||
      digest_of(*guess) != round.digest)
    throw InputError(path.string() + ": this is not the state that the plan certifies");
  return *guess;
}

/// Without its guess, but for the size of the core.
Round parse_round(const nlohmann::json& stored, const DevicePlan& plan) {
  Round round{named_in<RoundKind>(kRoundNames, stored.at("kind"))};
  const bool fits = plan.strategy.method == Method::kLikelihood;
  const RoundKind first = plan.first_kind();
  const RoundKind later = fits ? RoundKind::kCertificate : RoundKind::kCoreBases;
  if (plan.rounds.empty() ? round.kind != first
                          : round.kind != later && !(fits && round.kind == first))
    throw InputError(
        fmt::format("it is damaged: round {} is of the wrong kind", plan.last_round() + 1));
  if (fits) stored.at("shots").get_to(round.shots);
  if (round.kind == RoundKind::kCoreBases) {
    LearningGoal{.nullity = stored.at("nullity")}.validate(plan.modes);
    round.guess.core = StateVector(stored.at("nullity").get<int>());
  }
  if (round.kind == RoundKind::kCertificate) {
    stored.at("expected_infidelity").get_to(round.expected_infidelity);
    stored.at("digest").get_to(round.digest);
    if (round.digest.find_first_not_of("0123456789abcdef") != std::string::npos)
      throw InputError("it is damaged: a digest is not hexadecimal");
  }
  return round;
}

nlohmann::ordered_json format_round(const Round& round) {
  nlohmann::ordered_json stored{{"kind", kRoundNames.at(static_cast<int>(round.kind))}};
  if (round.shots > 0) stored["shots"] = round.shots;
  if (round.kind == RoundKind::kCoreBases) stored["nullity"] = round.guess.core.modes();
  if (round.kind == RoundKind::kCertificate) {
    stored["expected_infidelity"] = round.expected_infidelity;
    stored["digest"] = round.digest;
  }
  return stored;
}

/// Without the target itself, and the chances of the bases.
DevicePlan parse_plan_for_target(const nlohmann::json& stored, const LearningGoal& goal) {
  const int modes = stored.at("modes");
  const nlohmann::json& target = stored.at("target");
  FidelityPlan fidelity{.target = {{}, StateVector(0)},
                        .method = named_in<FidelityMethod>(kFidelityNames, target.at("method")),
                        .bases = target.at("bases"),
                        .shots = target.at("shots"),
                        .calibrations = target.at("calibrations")};
  const auto is_basis = [&](const std::string& basis) {
    return std::ssize(basis) == modes && basis.find_first_not_of("XYZ") == std::string::npos;
  };
  const bool is_direct = fidelity.method != FidelityMethod::kWitness;
  if (modes < 1 || std::ssize(fidelity.bases) < (is_direct ? 2 : 1) ||
      !std::ranges::all_of(fidelity.bases, is_basis) || (is_direct && modes > kMaxFidelityQubits))
    throw InputError(fmt::format("it is damaged: its bases are not those of {} qubits", modes));
  if (fidelity.shots < 1 || fidelity.calibrations < 0 ||
      fidelity.calibrations > std::ssize(fidelity.bases))
    throw InputError("it is damaged: its shots or calibrations are out of range");
  for (Index i = 0; fidelity.method == FidelityMethod::kAllBases && i < basis_count(modes); ++i) {
    if (std::ssize(fidelity.bases) != basis_count(modes) ||
        fidelity.bases[i] != basis_letters(i, modes))
      throw InputError("it is damaged: it does not have all bases");
  }
  goal.validate(modes);
  DevicePlan plan = DevicePlan::for_target(std::move(fidelity), goal);
  plan.modes = modes;
  return plan;
}

DevicePlan parse_rounds(const nlohmann::json& stored) {
  const bool is_plain = stored.at("format_version") == kPlanFormatVersion;
  LearningGoal goal{.nullity = stored.at("nullity")};
  Strategy strategy;
  if (!is_plain || stored.contains("epsilon")) {
    stored.at("epsilon").get_to(goal.epsilon);
    stored.at("delta").get_to(goal.delta);
  }
  if (!is_plain) {
    strategy = {named_in<Method>(kMethodNames, stored.at("method")), stored.at("find_nullity"),
                stored.at("calibrate")};
  }
  if (stored.contains("target")) return parse_plan_for_target(stored, goal);
  const bool is_local = !is_plain && stored.at("rounds").at(0).at("kind") == "local";
  DevicePlan plan = DevicePlan::empty(stored.at("modes"), goal, strategy,
                                      is_local ? FirstSettings::kLocal : FirstSettings::kPairings);
  if (is_plain) {
    plan.rounds.push_back({RoundKind::kPairings});
    if (!stored.at("first_round_digests").empty()) plan.rounds.push_back(core_round(goal.nullity));
    return plan;
  }
  for (const nlohmann::json& round : stored.at("rounds"))
    plan.rounds.push_back(parse_round(round, plan));
  return plan;
}

StoredPlan parse_plan(const nlohmann::json& stored) {
  const bool is_plain = stored.at("format_version") == kPlanFormatVersion;
  if (!is_plain && stored.at("rounds").empty()) throw InputError("it is damaged: it has no rounds");
  StoredPlan plan{parse_rounds(stored), stored.at("preparation"), stored.value("flat", false),
                  stored.at(is_plain ? "first_round_digests" : "digests"),
                  stored.value("gate_error", 0.0)};
  plan.name_first_round(plan.preparation);
  if (!(plan.gate_error >= 0 && plan.gate_error <= 1))
    throw InputError("it is damaged: its gate error is not from 0 to 1");
  for (const nlohmann::json& gates : stored.value("cx_gates", nlohmann::json::array())) {
    const int round = gates.at("round");
    const CxGates cx{gates.at("most"), gates.at("total"), gates.at("flat")};
    if (round < 1 || round > plan.last_round() || cx.most < 0 || cx.total < cx.most)
      throw InputError("it is damaged: its counts of cx are out of range");
    plan.rounds[round - 1].cx = cx;
  }
  return plan;
}

/// The files that a plan for a target reads beside plan.json.
class TargetFiles {
 public:
  TargetFiles(const std::filesystem::path& folder, const DevicePlan& plan)
      : state_(folder / fmt::format("round1_target_{}.npz", plan.rounds[0].digest)),
        chances_(folder / fmt::format("round1_chances_{}.npy", plan.rounds[0].digest)),
        has_chances_(plan.fidelity.value().method != FidelityMethod::kWitness) {}

  [[nodiscard]] std::string digest() const {
    std::uint64_t hash = derive_seed(0, read_bytes(state_, HUGE_VAL));
    if (has_chances_) hash = derive_seed(hash, read_bytes(chances_, kMaxTextBytes));
    return fmt::format("{:016x}", hash);
  }

  void write(const FidelityPlan& plan) const {
    save_state(state_, plan.target);
    if (has_chances_) write_atomically(chances_, to_npy(RealMatrix(plan.chances)));
  }

  void read(const std::string& planned, int modes, FidelityPlan& plan) const {
    const auto require = [&](bool is_right) {
      if (is_right) return;
      throw InputError(state_.string() +
                       ": this, or the file of chances, is not that of its plan.json; restore it");
    };
    require(digest() == planned);
    State state = read_state(state_);
    require(std::holds_alternative<CompressedState>(state) && modes_of(state) == modes);
    plan.target = std::get<CompressedState>(std::move(state));
    if (!has_chances_) return;
    plan.chances = NpyArray(read_bytes(chances_, kMaxTextBytes)).real_matrix().reshaped();
    require(plan.chances.size() == std::lround(std::pow(3, modes)));
  }

 private:
  std::filesystem::path state_;
  std::filesystem::path chances_;
  bool has_chances_;
};

/// Version 2 has a gate error, which an older reader would leave out of its bounds.
constexpr int kErrorRecordVersion = 2;

}  // namespace

int StoredPlan::version() const {
  if (fidelity || !local_bases.empty() || gate_error > 0) return kNoisyPlanFormatVersion;
  return strategy == Strategy() ? kPlanFormatVersion : kStrategyPlanFormatVersion;
}

StoredPlan read_plan(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / "plan.json";
  if (!exists(path)) {
    throw InputError(path.string() +
                     ": is missing; start with 'tdoped plan DIR --modes n --nullity t'");
  }
  std::string target_digest;
  StoredPlan plan = reading_json(path, kNoisyPlanFormatVersion, [&](const nlohmann::json& stored) {
    if (stored.contains("target")) stored.at("target").at("digest").get_to(target_digest);
    return parse_plan(stored);
  });
  if (plan.fidelity) TargetFiles(folder, plan).read(target_digest, plan.modes, *plan.fidelity);
  if (plan.strategy.method == Method::kLikelihood)
    plan.scrambling = read_rotation(folder / "scrambling.npy", plan.modes);
  for (const int round : plan.rounds_of(RoundKind::kCoreBases))
    plan.rounds[round - 1].guess.frame = read_rotation(folder / "frame.npy", plan.modes);
  for (const int number : plan.rounds_of(RoundKind::kCertificate)) {
    Round& round = plan.rounds[number - 1];
    round.guess = read_guess(guess_path(folder, plan, number), round, plan.modes);
  }
  return plan;
}

void write_plan(const std::filesystem::path& folder, const StoredPlan& plan) {
  const Round& last = plan.rounds.back();
  if (last.kind == RoundKind::kSettings)
    write_atomically(folder / "scrambling.npy", to_npy(plan.scrambling));
  if (last.kind == RoundKind::kCoreBases)
    write_atomically(folder / "frame.npy", to_npy(last.guess.frame));
  if (last.kind == RoundKind::kCertificate)
    save_state(guess_path(folder, plan, plan.last_round()), last.guess);
  const bool is_plain = plan.version() == kPlanFormatVersion;
  nlohmann::ordered_json stored{{"format_version", plan.version()},
                                {"modes", plan.modes},
                                {"nullity", plan.goal.nullity},
                                {"epsilon", plan.goal.epsilon},
                                {"delta", plan.goal.delta},
                                {"preparation", plan.preparation},
                                {is_plain ? "first_round_digests" : "digests", plan.digests}};
  if (plan.flat) stored["flat"] = true;
  if (plan.gate_error > 0) stored["gate_error"] = plan.gate_error;
  for (int round = 1; round <= plan.last_round(); ++round) {
    if (const auto& cx = plan.rounds[round - 1].cx) {
      stored["cx_gates"].push_back(
          {{"round", round}, {"most", cx->most}, {"total", cx->total}, {"flat", cx->flat}});
    }
  }
  if (!is_plain) {
    stored["method"] = kMethodNames.at(static_cast<int>(plan.strategy.method));
    stored["find_nullity"] = plan.strategy.find_nullity;
    stored["calibrate"] = plan.strategy.calibrate;
    for (const Round& round : plan.rounds) stored["rounds"].push_back(format_round(round));
  }
  if (const auto& fidelity = plan.fidelity) {
    const TargetFiles files(folder, plan);
    if (!exists(folder / "plan.json")) files.write(*fidelity);  // They never change.
    stored["target"] = {{"method", kFidelityNames.at(static_cast<int>(fidelity->method))},
                        {"digest", files.digest()},
                        {"shots", fidelity->shots},
                        {"calibrations", fidelity->calibrations},
                        {"bases", fidelity->bases}};
  }
  write_atomically(folder / "plan.json", stored.dump(1) + "\n");
}

std::string digest_of(const Counts& counts) {
  std::uint64_t hash = 0;
  for (const auto& [bits, count] : counts)
    hash = derive_seed(hash, fmt::format("{}:{}", bits, count));
  return fmt::format("{:016x}", hash);
}

Counts FolderCounts::read_file(const std::filesystem::path& file) const {
  std::vector<std::string> warnings;
  Counts counts = read_counts(file, qubits_, order_, warnings);
  warnings_.insert(warnings.begin(), warnings.end());
  return counts;
}

std::optional<std::filesystem::path> FolderCounts::path(const std::string& circuit) const {
  const std::filesystem::path json = folder_ / (circuit + ".counts.json");
  std::filesystem::path csv = folder_ / (circuit + ".counts.csv");
  if (!exists(csv)) return exists(json) ? std::optional(json) : std::nullopt;
  if (exists(json) && read_file(json) != read_file(csv))
    throw InputError(fmt::format("{} and {} differ; keep only one", json.string(), csv.string()));
  return csv;
}

Counts FolderCounts::read(const std::string& circuit) const {
  if (const auto file = path(circuit)) return read_file(*file);
  throw InputError(fmt::format("{}.counts.json: is missing; run {}.qasm and save its counts there",
                               (folder_ / circuit).string(), circuit));
}

std::string FolderCounts::written_digest(const std::filesystem::path& file) const {
  const std::string text = read_text(file);
  std::string& digest = written_digests_[std::hash<std::string>()(text)];
  if (digest.empty()) {
    std::vector<std::string> doubts;  // `read` reports them.
    const Counts counts = naming(file, [&] { return parse_counts(text, qubits_, order_, doubts); });
    digest = digest_of(in_bit_order(counts, order_));
  }
  return digest;
}

std::optional<KnownErrors> FolderCounts::recorded_errors(const std::string& circuit) const {
  const std::filesystem::path file = folder_ / (circuit + ".errors.json");
  if (!exists(file)) return std::nullopt;
  const std::string counted = written_digest(path(circuit).value());
  return reading_json(file, kErrorRecordVersion,
                      [&](const nlohmann::json& record) -> std::optional<KnownErrors> {
                        // Other counts may have taken their place.
                        if (record.at("counts_digest") != counted) return std::nullopt;
                        KnownErrors errors{record.at("readout_error"), record.at("error_bound"),
                                           std::nullopt, record.value("gate_error", 0.0)};
                        if (errors.state < 0) throw InputError("the error bound is negative");
                        if (errors.gate < 0) throw InputError("the gate error is negative");
                        return errors;
                      });
}

std::set<std::filesystem::path> FolderCounts::strays(const std::set<std::string>& circuits) const {
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    const std::filesystem::path stem = entry.path().stem();
    if (stem.extension() != ".counts" || stem.string().starts_with('.')) continue;
    const std::filesystem::path format = entry.path().extension();
    if (circuits.contains(stem.stem()) && (format == ".json" || format == ".csv")) continue;
    files.insert(entry.path());
  }
  return files;
}

std::optional<std::string> FolderCounts::write(const std::string& circuit, const Counts& counts,
                                               const KnownErrors& errors) const {
  constexpr double kNegligibleError = 1e-9;  // No number of shots that a file can hold shows it.
  const Counts written = in_bit_order(counts, order_);
  std::string file = circuit + ".counts.json";
  const std::string text = format_counts(written);
  if (static_cast<double>(text.size()) > kMaxTextBytes) {
    throw LimitError((folder_ / file).string() +
                     ": it would be over the limit of 512 MB for a text file; take fewer --shots");
  }
  const std::filesystem::path record = folder_ / (circuit + ".errors.json");
  if (errors.readout > 0 || errors.gate > 0 || errors.state > kNegligibleError) {
    nlohmann::ordered_json stored{{"format_version", errors.gate > 0 ? kErrorRecordVersion : 1},
                                  {"counts_digest", digest_of(written)},
                                  {"readout_error", errors.readout},
                                  {"error_bound", errors.state}};
    if (errors.gate > 0) stored["gate_error"] = errors.gate;
    write_atomically(record, stored.dump(1) + "\n");
  } else {
    remove(record);
  }
  if (!write_if_absent(folder_ / file, text)) return std::nullopt;
  return file;
}

}  // namespace tdoped::detail
