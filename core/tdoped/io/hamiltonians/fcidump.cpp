#include "tdoped/io/hamiltonians/fcidump.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/hamiltonians/term_builder.h"
#include "tdoped/io/text/text.h"
#include "tdoped/operators/packed_sum.h"

namespace tdoped::detail {
namespace {

using ModePair = std::pair<int, int>;

/// c + sum h_pq a_p^dag a_q + (1/2) sum (pq|rs) a_p^dag a_r^dag a_s a_q, for real integrals with
/// h_pq = h_qp and (pq|rs) = (rs|pq) = (qp|sr). Each is added once, and stands for its equals.
///
/// With real orbitals also (pq|rs) = (qp|rs). Under such sums a_p^dag a_q is
/// (delta_pq + i gamma_2p gamma_2q+1) / 2, so an integral makes four strings where its ladder
/// operators would make 128.
class IntegralSum {
 public:
  void add_constant(double value) { sum_.add_product({}, value); }
  void add(ModePair pq, double value);
  /// Of real orbitals.
  void add(ModePair pq, ModePair rs, double value);
  /// Adds `value` to (pq|rs) and takes it from (qp|rs), where p != q and r != s.
  void add_odd(ModePair pq, ModePair rs, double value);

  [[nodiscard]] PackedSum sum() && { return std::move(sum_).sum(); }

 private:
  void add_hop(int p, int q, double value);
  void add_two_hops(int p, int q, int r, int s, double value);

  SumPacker sum_;
};

/// Calls visit(p, q), and visit(q, p) if that differs.
template <class Visit>
void both_ways(ModePair pair, const Visit& visit) {
  visit(pair.first, pair.second);
  if (pair.first != pair.second) visit(pair.second, pair.first);
}

void IntegralSum::add_hop(int p, int q, double value) {
  if (p == q) add_constant(value / 2);
  sum_.add_product({2 * p, 2 * q + 1}, kI * value / 2.0);
}

// Half the anticommutator of the two hops, less the contractions that normal ordering removes.
void IntegralSum::add_two_hops(int p, int q, int r, int s, double value) {
  if (q == r) add_hop(p, s, -value / 2);
  if (s == p) add_hop(r, q, -value / 2);
  if (p == q) add_hop(r, s, value / 2);
  if (r == s) add_hop(p, q, value / 2);
  if (p == q && r == s) add_constant(-value / 4);
  if (p == r && q == s) add_constant(value / 4);
  // Two pairs that share one Majorana anticommute.
  if (p != r && q != s) sum_.add_product({2 * p, 2 * q + 1, 2 * r, 2 * s + 1}, -value / 4);
}

void IntegralSum::add(ModePair pq, double value) {
  both_ways(pq, [&](int p, int q) { add_hop(p, q, value); });
}

void IntegralSum::add(ModePair pq, ModePair rs, double value) {
  const bool own_mirror = pq == rs || pq == ModePair{rs.second, rs.first};
  both_ways(pq, [&](int p, int q) {
    both_ways(rs, [&](int r, int s) { add_two_hops(p, q, r, s, own_mirror ? value / 2 : value); });
  });
}

// a_p^dag a_q - a_q^dag a_p = (gamma_2p gamma_2q + gamma_2p+1 gamma_2q+1) / 2. The rest is as
// above.
void IntegralSum::add_odd(ModePair pq, ModePair rs, double value) {
  const auto [p, q] = pq;
  const auto [r, s] = rs;
  if (std::minmax(p, q) == std::minmax(r, s)) value /= 2;
  both_ways(pq, [&](int i, int j) {
    both_ways(rs, [&](int k, int l) {
      const double signed_value = (i == pq.first) == (k == rs.first) ? value : -value;
      if (j == k) add_hop(i, l, -signed_value / 2);
      if (l == i) add_hop(k, j, -signed_value / 2);
    });
  });
  const bool share_one = (p == r || p == s) != (q == r || q == s);
  for (const int x : {0, 1}) {
    for (const int y : {0, 1}) {
      if (x != y || !share_one)
        sum_.add_product({2 * p + x, 2 * q + x, 2 * r + y, 2 * s + y}, value / 4);
    }
  }
}

/// An integral makes about 12 packed terms, and a few more until they are merged.
constexpr double kPackedIntegralBytes = 260;

/// Fortran may write 1.5E-3 as 1.5D-3, and drops the letter from 1.5E-100.
std::optional<double> fortran_number(std::string_view word) {
  if (const std::optional<double> value = parse_any_size(word)) return value;
  std::string text(word);
  if (const std::size_t letter = text.find_first_of("DdQq"); letter != std::string::npos) {
    text[letter] = 'e';
  } else if (text.size() > 5 && consists_of(word.substr(word.size() - 4, 1), "+-")) {
    text = fmt::format("{}e{}", word.substr(0, word.size() - 4), word.substr(word.size() - 4));
  }
  return parse_any_size(text);
}

FcidumpEntry read_fcidump_entry(Scanner& text) {
  const Scanner place = text;
  const std::string_view line = text.take_line();
  const std::vector<std::string_view> words = words_of(line.substr(0, line.find_first_of("!#")));
  if (words.size() == 6)
    place.fail("expected one real value and four indices, with no imaginary part or decimal comma");
  if (words.size() != 5) place.fail("expected a value and four indices");
  const std::optional<double> value = fortran_number(words[0]);
  if (!value) place.fail("expected a finite integral");
  if (std::abs(*value) > kLargestCoefficient)
    throw LimitError(fmt::format("line {}: an integral is at most 1e100", place.line()));
  FcidumpEntry entry{.value = *value, .line = place.line()};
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

int mode_of_orbital(int orbital, int spin, int orbitals, SpinOrder order) {
  return order == SpinOrder::kInterleaved ? 2 * orbital + spin : orbital + orbitals * spin;
}

void add_for_its_spins(const FcidumpEntry& entry, double odd, const FcidumpHeader& header,
                       SpinOrder order, IntegralSum& sum) {
  const bool shared = header.layout == SpinLayout::kShared;
  const auto pair = [&](int first, int spin) {
    const auto mode = [&](int index) {
      return shared ? mode_of_orbital(index, spin, header.orbitals, order)
                    : mode_of_orbital(index / 2, index % 2, header.orbitals, order);
    };
    return ModePair{mode(entry.index[first] - 1), mode(entry.index[first + 1] - 1)};
  };
  const int spins = shared ? 2 : 1;
  if (entry.rank() == 0) sum.add_constant(entry.value);
  for (int s = 0; s < spins && entry.rank() > 0; ++s) {
    if (entry.rank() == 2) sum.add(pair(0, s), entry.value);
    // In (ij|ij) the spins up-down and down-up give the same integral.
    const int least = pair(0, s) == pair(2, s) ? s : 0;
    for (int t = least; t < spins && entry.rank() == 4; ++t) {
      sum.add(pair(0, s), pair(2, t), entry.value);
      if (odd != 0) sum.add_odd(pair(0, s), pair(2, t), odd);
    }
  }
}

}  // namespace

bool is_fcidump(std::string_view text) {
  Scanner scanner(text);
  return open_fcidump(scanner);
}

HamiltonianFile parse_fcidump(std::string_view text, int modes, SpinOrder order, Orbitals orbitals,
                              const MemoryLimit& limit) {
  Scanner scanner(text);
  open_fcidump(scanner);
  FcidumpHeader header = read_fcidump_header(scanner);
  const int size = header.orbitals;
  if (modes != 0 && modes < 2 * size)
    throw InputError(fmt::format("the FCIDUMP has {} modes, more than {}", 2 * size, modes));

  const auto lines = static_cast<double>(std::ranges::count(text, '\n') + 1);
  const double listed = static_cast<double>(text.size()) + lines * sizeof(FcidumpEntry);
  // Lines may repeat an integral, of which there are only so many.
  const double distinct = std::min(lines, std::pow(size * (size + 1.0), 2) / 8);
  limit.require(listed + kPackedIntegralBytes * distinct,
                fmt::format("reading {:.0f} lines", lines));
  std::vector<FcidumpEntry> entries;
  entries.reserve(static_cast<std::size_t>(lines));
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
  if (entries.empty()) scanner.fail("the FCIDUMP has no integrals");
  if (std::ranges::count(entries, 0, &FcidumpEntry::rank) == 0)
    header.warnings.emplace_back("there is no constant, with indices 0 0 0 0: is it cut short?");
  IntegralSum sum;
  for_each_integral(std::move(entries), header, orbitals,
                    [&](const FcidumpEntry& entry, double odd) {
                      add_for_its_spins(entry, odd, header, order, sum);
                    });

  HamiltonianFile file{{std::max(modes, 2 * size), std::move(sum).sum()},
                       header.particles,
                       header.twice_spin,
                       {},
                       std::move(header.warnings),
                       std::move(header.sector_warnings)};
  for (int p = 0; p < size; ++p) file.spin_up_modes.push_back(mode_of_orbital(p, 0, size, order));
  return file;
}

}  // namespace tdoped::detail
