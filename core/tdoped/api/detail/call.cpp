#include "tdoped/api/detail/call.h"

#include <algorithm>

#include <fmt/format.h>
#include <omp.h>

#include "tdoped/api/operand_value.h"
#include "tdoped/base/kernels/dispatch.h"
#include "tdoped/io/qasm.h"

namespace tdoped::api {
namespace {

/// While it lives, the work that this thread starts uses that many threads, if it is given.
class ThreadCount {
 public:
  explicit ThreadCount(std::optional<int> count) {
    constexpr int kMostThreads = 1024;
    if (count) omp_set_num_threads(std::min(*count, kMostThreads));
  }
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

void check_operand_count(const About& command, std::size_t count) {
  const std::string& pattern = command.operands;
  const std::size_t named =
      pattern.empty() ? 0 : 1 + std::count(pattern.begin(), pattern.end(), ' ');
  const std::size_t least = named - std::count(pattern.begin(), pattern.end(), '[');
  if (count >= least && (count <= named || pattern.find("...") != std::string::npos)) return;
  throw InputError(fmt::format("'{}' takes {}, but got {} operands. For example: {}", command.name,
                               pattern.empty() ? "only options" : pattern, count, command.example));
}

}  // namespace

void Call::execute(const std::vector<Field>& fields, const std::function<Outcome&()>& compute) {
  detail::active_kernels();  // TDOPED_KERNELS may name some that cannot run here.
  check_operand_count(command, operands.size());
  for (const Field& field : fields) field.check();
  const auto work = [&] {
    Outcome& outcome = compute();
    for (const auto& [name, reason] : idle_)
      outcome.warnings.push_back(fmt::format("--{} has no effect {}", name, reason));
  };
  // A device's own work is not ours to limit, so there the command limits each of its steps.
  const bool has_device =
      !operands.empty() && held_in<detail::DeviceOfTexts>(operands[0]) != nullptr;
  has_device ? work() : within_limits(work);
}

void Call::within_limits(const std::function<void()>& work) const {
  const ThreadCount threads(common.threads.given());
  // The process is the caller's, and is not watched unasked.
  common.memory_limit.given() ? within_memory_limit(command, operands, *common.memory_limit, work)
                              : work();
}

std::vector<std::string> Call::ids() const {
  std::vector<std::string> words(operands.size());
  std::ranges::transform(operands, words.begin(), &Operand::string);
  return words;
}

void Call::note_idle(bool applies, std::string_view spelling, const char* reason) {
  if (applies) idle_.emplace(name_in(spelling), reason);
}

bool Call::has_a_circuit() const {
  return std::ranges::any_of(
      operands, [](const Operand& operand) { return !operand.is_array() && !operand.is_folder(); });
}

void Call::idle_without_an_order(const Option<kBitOrder>& bit_order) {
  idle(std::ranges::none_of(operands, has_a_bit_order), "on a circuit or a saved state", bit_order);
}

SharedState Call::keep(const Option<kStateOutput>& output, State state,
                       const std::optional<Encoding>& encoding) {
  SharedState shared({std::move(state), 0, encoding});
  if (output.given()) saves.emplace_back([shared, path = *output] { shared.save(path); });
  return shared;
}

void Call::keep(const Option<kCircuitOutput>& output, const Option<kFlat>& flat,
                WrittenCircuit& written) {
  written.flat = *flat;
  idle(!output.given() && !front.takes_values, "without -o", flat);
  if (output.given()) save_later(*output, written.qasm());
}

void Call::keep(const Option<kPlot>& plot, const Figure& figure) {
  if (plot.given()) saves.emplace_back([figure, path = *plot] { save_figure(figure, path); });
}

void Call::save_later(Path path, std::string contents) {
  saves.emplace_back(
      [name = std::move(path), kept = std::move(contents)] { write_atomically(name, kept); });
}

std::string WrittenCircuit::qasm() const {
  return flat ? format_flat_qasm(circuit) : format_qasm(circuit);
}

void start_report(const Result& result, Report& report) {
  report.keys["error_bound"] = result.error_bound;
  if (result.encoding) {
    report.put("qubit_order", result.encoding->qubit_order);
    report.put("rotated_qubits", result.encoding->rotated_qubits());
  }
  if (result.error_estimate) report.put("error_estimate", *result.error_estimate, " (no bound)");
}

std::vector<Operand> operands_of(std::initializer_list<std::optional<Operand>> operands) {
  std::vector<Operand> present;
  for (const std::optional<Operand>& operand : operands) {
    if (operand) present.push_back(*operand);
  }
  return present;
}

}  // namespace tdoped::api
