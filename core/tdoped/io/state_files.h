// States and correlation matrices in files. docs/formats.md describes them.
#pragma once

#include <string>
#include <vector>

#include "tdoped/io/files.h"
#include "tdoped/states/state.h"

namespace tdoped {

inline constexpr int kStateFormatVersion = 1;

/// A saved .npz, or an .npy state vector or density matrix, told apart by their first bytes. The
/// bit order applies to an .npy, which is not compressed: see CompressedState::shrink.
State read_state(const std::filesystem::path& path, BitOrder order = BitOrder::kLittle,
                 const MemoryLimit& limit = {});
State parse_state(std::string bytes, BitOrder order = BitOrder::kLittle,
                  const MemoryLimit& limit = {});

void save_state(const std::filesystem::path& path, const State& state);

struct CorrelationFile {
  RealMatrix correlation;             ///< Exactly antisymmetric.
  std::vector<std::string> warnings;  ///< The ways in which it was slightly unphysical.
};

/// From .npy or CSV.
CorrelationFile read_correlation(const std::filesystem::path& path, const MemoryLimit& limit = {});
CorrelationFile parse_correlation(std::string bytes);

}  // namespace tdoped
