#include "tdoped/io/state_files.h"

#include <algorithm>

#include <fmt/format.h>

#include "tdoped/circuits/encoding_search.h"
#include "tdoped/io/arrays/state_arrays.h"
#include "tdoped/io/text/text.h"

namespace tdoped {
namespace {

using detail::NpyArray;

/// The array as a vector or a density matrix, in the identity frame.
StateFile state_of(const NpyArray& array, BitOrder order, const MemoryLimit& limit) {
  if (array.is_square_matrix()) {
    auto [density, distance, resolution] = detail::density_of(array, order, limit);
    MixedState state = MixedState::from_density_matrix(std::move(density));
    state.error_bound = std::min(1.0, distance);
    return {std::move(state), resolution};
  }
  auto [vector, distance, resolution] = detail::vector_of(array, order, limit);
  CompressedState state = CompressedState::from_vector(std::move(vector));
  state.error_bound = std::min(1.0, distance);
  return {std::move(state), resolution};
}

double scalar_of(const std::map<std::string, NpyArray>& arrays, const char* name) {
  return detail::naming(name, [&] {
    const NpyArray& array = arrays.at(name);
    if (array.size() != 1)
      throw InputError(fmt::format("it has {} entries, not one", array.size()));
    const Complex value = array.flat()[0];
    if (value.imag() != 0) throw InputError("it is not real");
    if (value.real() < 0) throw InputError(fmt::format("it is negative: {:g}", value.real()));
    return value.real();
  });
}

/// Other arrays are the user's notes, unless one may be the optional bound under a wrong name.
double stated_bound(const std::string& bytes, const std::map<std::string, NpyArray>& arrays) {
  if (arrays.contains("error_bound")) return scalar_of(arrays, "error_bound");
  for (const std::string& member : detail::npz_members(bytes)) {
    if (!detail::mentions(member, {"err", "bound"})) continue;
    throw InputError(fmt::format("{} is not read; name it 'error_bound' if it is the state's bound",
                                 detail::excerpt(member)));
  }
  return 0;
}

StateFile saved_state(const std::string& bytes, const MemoryLimit& limit) {
  const auto arrays =
      detail::parse_npz(bytes, {"format_version", "frame", "core", "error_bound"}, limit);
  for (const char* name : {"format_version", "frame", "core"}) {
    if (!arrays.contains(name)) {
      throw InputError(fmt::format("this is not a saved state: it has no array '{}'", name));
    }
  }
  const double version = scalar_of(arrays, "format_version");
  if (version != kStateFormatVersion && version != kEncodedStateFormatVersion) {
    throw InputError(
        fmt::format("its format version is {:g}, and this tdoped reads up to version {}", version,
                    kEncodedStateFormatVersion));
  }
  const double error_bound = stated_bound(bytes, arrays);
  auto frame = detail::naming("frame", [&] { return detail::frame_from(arrays.at("frame")); });
  StateFile file =
      detail::naming("core", [&] { return state_of(arrays.at("core"), BitOrder::kLittle, limit); });
  std::visit(
      [&](auto& state) {
        state.frame = std::move(frame.value);
        state.error_bound += error_bound + frame.distance;
      },
      file.state);
  if (core_modes_of(file.state) > modes_of(file.state))
    throw InputError("the core has more modes than the frame");
  if (version == kEncodedStateFormatVersion) {
    auto encoding = detail::encoding_from(detail::parse_npz(bytes, {"qubit_order", "bases"}, limit),
                                          modes_of(file.state));
    std::visit([&](auto& state) { state.error_bound += encoding.distance; }, file.state);
    file.encoding = std::move(encoding.value);
  }
  return file;
}

State on_its_qubits(StateFile file, const MemoryLimit& limit) {
  if (!file.encoding) return std::move(file.state);
  const Encoding plain = Encoding::as_written(modes_of(file.state));
  return reencoded({std::move(file.state), std::move(*file.encoding)}, plain, {.memory = limit});
}

std::map<std::string, detail::NpySource> saved_arrays(const State& state,
                                                      const Encoding& encoding) {
  std::map<std::string, detail::NpySource> arrays;
  const bool plain = encoding.is_as_written();
  if (!plain) arrays = detail::arrays_of(encoding);
  const std::int64_t version = plain ? kStateFormatVersion : kEncodedStateFormatVersion;
  arrays.emplace("format_version", detail::to_npy(version));
  arrays.emplace("frame", frame_of(state));
  arrays.emplace("error_bound", detail::to_npy(error_bound_of(state)));
  std::visit([&](const auto& held) { arrays.emplace("core", held.core); }, state);
  return arrays;
}

}  // namespace

StateFile parse_state_file(std::string bytes, BitOrder order, const MemoryLimit& limit) {
  if (bytes.starts_with("PK")) return saved_state(bytes, limit);
  const NpyArray array(std::move(bytes));
  if (array.size() < 2) throw InputError("this is no state: it has a single entry");
  return state_of(array, order, limit);
}

StateFile read_state_file(const std::filesystem::path& path, BitOrder order,
                          const MemoryLimit& limit) {
  std::string bytes = read_bytes(path, limit.bytes());
  return detail::naming(path, [&] { return parse_state_file(std::move(bytes), order, limit); });
}

State parse_state(std::string bytes, BitOrder order, const MemoryLimit& limit) {
  return on_its_qubits(parse_state_file(std::move(bytes), order, limit), limit);
}

State read_state(const std::filesystem::path& path, BitOrder order, const MemoryLimit& limit) {
  return on_its_qubits(read_state_file(path, order, limit), limit);
}

void save_state(const std::filesystem::path& path, const State& state) {
  save_state(path, state, {});
}

void save_state(const std::filesystem::path& path, const State& state, const Encoding& encoding) {
  stream_atomically(
      path, [&](const TextSink& sink) { detail::write_npz(saved_arrays(state, encoding), sink); });
}

std::string format_state(const State& state, const Encoding& encoding) {
  return detail::to_npz(saved_arrays(state, encoding));
}

}  // namespace tdoped
