#include "tdoped/io/detail/fcidump.h"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/core.h>

#include "tdoped/io/detail/fcidump_header.h"
#include "tdoped/io/detail/integrals.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

constexpr std::size_t kMostIntegrals = 1'000'000;
/// Entries that symmetry makes equal may differ by this much of the largest integral.
constexpr double kIntegralMismatch = 1e-7;

struct FcidumpEntry {
  double value = 0;
  std::array<int, 4> index{};  ///< From 1, and 0 where there is none.
  int line = 0;

  [[nodiscard]] int rank() const { return 4 - static_cast<int>(std::ranges::count(index, 0)); }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", line, cause));
  }
};

/// Fortran may write 1.5E-3 as 1.5D-3, and drops the letter from 1.5E-100.
std::optional<double> fortran_number(std::string_view word) {
  if (const std::optional<double> value = parse_number(word)) return value;
  std::string text(word);
  if (const std::size_t letter = text.find_first_of("DdQq"); letter != std::string::npos) {
    text[letter] = 'e';
  } else if (text.size() > 5 && text[text.size() - 4] == '-') {
    text = fmt::format("{}e{}", word.substr(0, word.size() - 4), word.substr(word.size() - 4));
  }
  return parse_number(text);
}

FcidumpEntry read_fcidump_entry(Scanner& text) {
  const Scanner place = text;
  const std::string_view line = text.take_line();
  const std::vector<std::string_view> words = words_of(line.substr(0, line.find_first_of("!#")));
  if (words.size() == 6)
    place.fail("expected one real value and four indices, with no imaginary part or decimal comma");
  if (words.size() != 5) place.fail("expected a value and four indices");
  const double value = fortran_number(words[0]).value_or(1e100);
  if (std::abs(value) >= 1e100) place.fail("expected a finite integral, below 1e100");
  FcidumpEntry entry{.value = value, .line = place.line()};
  for (int j = 0; j < 4; ++j) {
    const std::string_view word = words[j + 1];
    const auto [end, error] = std::from_chars(word.begin(), word.end(), entry.index[j]);
    if (error != std::errc() || end != word.end() || entry.index[j] < 0)
      place.fail("an index is a whole number from 0 to NORB");
  }
  const int rank = entry.rank();
  if (rank == 3 || std::count(entry.index.begin(), entry.index.begin() + rank, 0) > 0)
    place.fail("the indices must be i j k l, i j 0 0, i 0 0 0 or 0 0 0 0, with orbitals from 1");
  return entry;
}

/// Gives each index its spin, as 2 * orbital + spin + 1, in a file that is not restricted.
class SpinLabeller {
 public:
  explicit SpinLabeller(const FcidumpHeader& header) : header_(header) {}

  void label(std::vector<FcidumpEntry>& entries) {
    std::erase_if(entries, [&](const FcidumpEntry& entry) { return entry.rank() == 1; });
    for (FcidumpEntry& entry : entries) {
      if (header_.layout == SpinLayout::kSections) follow_sections(entry);
      for (int j = 0; j < entry.rank(); ++j) entry.index[j] = labelled(entry, j);
      if ((entry.index[0] + entry.index[1]) % 2 + (entry.index[2] + entry.index[3]) % 2 > 0 &&
          header_.layout != SpinLayout::kShared && entry.value != 0) {
        entry.fail("the integral turns one spin into the other");
      }
    }
    if (header_.layout != SpinLayout::kSections) return;
    if (section_ < 5) {
      throw InputError(fmt::format(
          "IUHF needs five sections that each end with 0 0 0 0, and there are {}", section_));
    }
    std::erase_if(entries, [](const FcidumpEntry& entry) { return entry.line == 0; });
  }

 private:
  /// The end of a section loses its line, which marks it for removal.
  void follow_sections(FcidumpEntry& entry) {
    constexpr std::array kRanks{4, 4, 4, 2, 2, 0};
    if (entry.rank() == 0 && section_ < 5) {
      if (entry.value != 0) entry.fail("under IUHF the constant comes after all five sections");
      entry.line = 0;
      ++section_;
    } else if (entry.rank() != kRanks[section_]) {
      entry.fail("under IUHF come three sections of two-body integrals, and two of one-body ones");
    }
  }

  [[nodiscard]] int labelled(const FcidumpEntry& entry, int j) const {
    const int index = entry.index[j];
    const int size = header_.orbitals;
    const SpinLayout layout = header_.layout;
    const bool counts_spins = layout == SpinLayout::kAlternating || layout == SpinLayout::kHalves;
    if (index > (counts_spins ? 2 * size : size))
      entry.fail(fmt::format("the index {} is above NORB", index));
    if (layout == SpinLayout::kHalves) return index > size ? 2 * (index - size) : 2 * index - 1;
    if (layout != SpinLayout::kSections) return index;
    const bool down = section_ == 1 || section_ == 4 || (section_ == 2 && j >= 2);
    return down ? 2 * index : 2 * index - 1;
  }

  const FcidumpHeader& header_;
  int section_ = 0;
};

/// One entry for each set (ij|kl) = (ji|kl) = (kl|ij), with the mean of those that were given.
std::vector<FcidumpEntry> distinct_integrals(std::vector<FcidumpEntry> entries) {
  double largest = 0;
  for (FcidumpEntry& entry : entries) {
    const auto [i, j, k, l] = entry.index;
    const std::array first{std::max(i, j), std::min(i, j), std::max(k, l), std::min(k, l)};
    entry.index = std::max(first, std::array{first[2], first[3], first[0], first[1]});
    if (i > 0) largest = std::max(largest, std::abs(entry.value));
  }
  std::ranges::sort(entries, {}, [](const FcidumpEntry& e) { return std::pair(e.index, e.line); });
  std::vector<FcidumpEntry> distinct;
  int copies = 0;
  for (const FcidumpEntry& entry : entries) {
    if (distinct.empty() || distinct.back().index != entry.index) {
      distinct.push_back(entry);
      copies = 1;
      continue;
    }
    FcidumpEntry& kept = distinct.back();
    if (std::abs(entry.value - kept.value) > kIntegralMismatch * largest) {
      entry.fail(fmt::format("{} is {} here and {} in line {}",
                             entry.rank() == 0 ? "the constant (is IUHF=1 missing?)"
                                               : "an integral of real orbitals, (ij|kl) = (ji|kl) "
                                                 "= (kl|ij) in the chemists' order,",
                             entry.value, kept.value, kept.line));
    }
    kept.value += (entry.value - kept.value) / ++copies;
  }
  if (distinct.size() > kMostIntegrals)
    throw LimitError(fmt::format("an FCIDUMP has at most {} distinct integrals", kMostIntegrals));
  return distinct;
}

int mode_of_orbital(int orbital, int spin, int orbitals, SpinOrder order) {
  return order == SpinOrder::kInterleaved ? 2 * orbital + spin : orbital + orbitals * spin;
}

MajoranaSum sum_of_entries(const std::vector<FcidumpEntry>& entries, const FcidumpHeader& header,
                           SpinOrder order) {
  const bool shared = header.layout == SpinLayout::kShared;
  const auto pair = [&](const FcidumpEntry& entry, int first, int spin) {
    const auto mode = [&](int index) {
      return shared ? mode_of_orbital(index, spin, header.orbitals, order)
                    : mode_of_orbital(index / 2, index % 2, header.orbitals, order);
    };
    return ModePair{mode(entry.index[first] - 1), mode(entry.index[first + 1] - 1)};
  };
  const int spins = shared ? 2 : 1;
  IntegralSum sum;
  for (const FcidumpEntry& entry : entries) {
    if (entry.rank() == 0) sum.add_constant(entry.value);
    for (int s = 0; s < spins && entry.rank() > 0; ++s) {
      if (entry.rank() == 2) sum.add(pair(entry, 0, s), entry.value);
      // In (ij|ij) the spins up-down and down-up give the same integral.
      const int least = pair(entry, 0, s) == pair(entry, 2, s) ? s : 0;
      for (int t = least; t < spins && entry.rank() == 4; ++t)
        sum.add(pair(entry, 0, s), pair(entry, 2, t), entry.value);
    }
  }
  return std::move(sum).sum();
}

}  // namespace

bool is_fcidump(std::string_view text) {
  Scanner scanner(text);
  return open_fcidump(scanner);
}

HamiltonianFile parse_fcidump(std::string_view text, int modes, SpinOrder order) {
  Scanner scanner(text);
  open_fcidump(scanner);
  FcidumpHeader header = read_fcidump_header(scanner);
  const int size = header.orbitals;
  if (modes != 0 && modes < 2 * size)
    throw InputError(fmt::format("the FCIDUMP has {} modes, more than {}", 2 * size, modes));

  std::vector<FcidumpEntry> entries;
  while (skip_fortran_blanks(scanner)) {
    entries.push_back(read_fcidump_entry(scanner));
    if (header.layout == SpinLayout::kShared &&
        entries.back().index == std::array{2 * size, 2 * size, 0, 0}) {
      header.layout = SpinLayout::kHalves;
      header.warnings.push_back(fmt::format(
          "line {}: indices above NORB are read as spin down, as Qiskit Nature writes them",
          entries.back().line));
    }
  }
  SpinLabeller(header).label(entries);
  entries = distinct_integrals(std::move(entries));
  if (entries.empty()) scanner.fail("the FCIDUMP has no integrals");
  if (entries[0].rank() != 0)
    header.warnings.emplace_back("there is no constant, with indices 0 0 0 0: is it cut short?");

  HamiltonianFile file{{sum_of_entries(entries, header, order), std::max(modes, 2 * size)},
                       header.particles,
                       header.twice_spin,
                       {},
                       std::move(header.warnings)};
  for (int p = 0; p < size; ++p) file.spin_up_modes.push_back(mode_of_orbital(p, 0, size, order));
  return file;
}

}  // namespace tdoped::detail
