#include "tdoped/device/loop.h"

#include <fmt/format.h>

#include "tdoped/device/plan.h"
#include "tdoped/device/round_files.h"
#include "tdoped/io/counts_file.h"
#include "tdoped/io/qasm.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

std::vector<DeviceCircuit> without_counts(const std::filesystem::path& folder,
                                          const std::vector<std::string>& files) {
  std::vector<DeviceCircuit> circuits;
  for (const std::string& file : files) {
    const std::string name = std::filesystem::path(file).stem();
    if (has_counts(folder, name)) continue;
    circuits.push_back({name, read_text(folder / file), start_of(name) == Start::kZeros});
  }
  return circuits;
}

}  // namespace

// Shots may have been paid for, so the sound counts are all saved before a faulty one is refused.
bool run_missing(const std::filesystem::path& folder, const std::vector<std::string>& files,
                 Shots shots, BitOrder order, const DeviceOfTexts& device,
                 std::vector<std::string>& warnings) {
  const std::vector<DeviceCircuit> circuits = without_counts(folder, files);
  if (circuits.empty()) return false;
  const int width = parse_qasm(circuits[0].qasm).qubits;
  std::size_t delivered = 0;
  std::string first_fault;
  device(circuits, shots, [&](const std::string& answer) {
    if (delivered == circuits.size())
      throw InputError(fmt::format("the device returned counts for over {} circuits", delivered));
    const std::string& name = circuits[delivered++].name;
    const std::string place = "the device's counts for " + name;
    try {
      std::vector<std::string> doubts;
      const Counts counts =
          naming(place, [&] { return parse_counts(answer, width, order, doubts); });
      write_if_absent(folder / (name + ".counts.json"), format_counts(in_bit_order(counts, order)));
      if (!doubts.empty()) warnings.push_back(place + ": " + doubts[0]);
    } catch (const InputError& error) {
      if (first_fault.empty()) first_fault = error.what();
    }
  });
  if (!first_fault.empty()) throw InputError(first_fault);
  if (delivered < circuits.size()) {
    throw InputError(fmt::format("the device was given {} circuits, and returned counts for {}",
                                 circuits.size(), delivered));
  }
  return true;
}

}  // namespace tdoped::detail
