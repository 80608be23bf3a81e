#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/fcidump.h"

namespace tdoped::detail {
namespace {

using FourIndices = std::array<int, 4>;

constexpr std::size_t kMostIntegrals = 1'000'000;
/// Entries that symmetry makes equal may differ by this much of the largest integral.
constexpr double kIntegralMismatch = 1e-7;

FourIndices first_of_eight(const FourIndices& index) {
  const auto [i, j, k, l] = index;
  const std::array first{std::max(i, j), std::min(i, j), std::max(k, l), std::min(k, l)};
  return std::max(first, std::array{first[2], first[3], first[0], first[1]});
}

/// The lines of the integrals that real orbitals make equal. Complex orbitals part them in two
/// halves: (ij|kl) is *straight* if its two pairs run the same way, and otherwise *crossed*.
class IntegralSet {
 public:
  IntegralSet(std::span<const FcidumpEntry> lines, double tolerance)
      : lines_(lines), index_(first_of_eight(lines[0].index)), tolerance_(tolerance) {}

  [[nodiscard]] const FcidumpEntry& first() const { return lines_[0]; }
  [[nodiscard]] const FourIndices& index() const { return index_; }
  [[nodiscard]] bool has_halves() const { return index_[0] != index_[1] && index_[2] != index_[3]; }

  /// The mean of the lines of one half, or of all. They must agree.
  [[nodiscard]] std::optional<double> mean(std::optional<bool> crossed = std::nullopt) const {
    std::optional<FcidumpEntry> kept;
    int copies = 0;
    for (const FcidumpEntry& entry : lines_) {
      if (crossed && is_crossed(entry) != *crossed) continue;
      if (!kept) kept = entry;
      if (std::abs(entry.value - kept->value) > tolerance_) {
        entry.fail(fmt::format("{} is {} here and {} in line {}", name(crossed.has_value()),
                               entry.value, kept->value, kept->line));
      }
      kept->value += (entry.value - kept->value) / ++copies;
    }
    return kept ? std::optional(kept->value) : std::nullopt;
  }

  /// Whether a half is listed both as (ij|kl) and as (ji|lk), which real orbitals would not need.
  [[nodiscard]] bool lists_a_conjugate() const {
    const auto both = [&](int i, int j, int k, int l) {
      return line_of({i, j, k, l}) != nullptr && line_of({j, i, l, k}) != nullptr;
    };
    const auto [i, j, k, l] = index_;
    return both(i, j, k, l) || both(k, l, i, j) || both(j, i, k, l) || both(k, l, j, i);
  }

  /// The value of a half, where each line stands for itself alone.
  [[nodiscard]] double as_listed(bool crossed) const {
    const auto with_mirror = [&](int i, int j, int k, int l) {
      return (value_of({i, j, k, l}) + value_of({k, l, i, j})) / 2;
    };
    auto [i, j, k, l] = index_;
    if (crossed) std::swap(i, j);
    const double value = with_mirror(i, j, k, l);
    const double conjugate = with_mirror(j, i, l, k);
    if (std::abs(value - conjugate) > tolerance_) {
      first().fail(
          "under IGENERAL a line stands for no other, and this integral has no conjugate (ji|lk) "
          "of the same value; --orbitals real or complex implies it");
    }
    return (value + conjugate) / 2;
  }

  /// 0 if it is not listed. Repeats must agree.
  [[nodiscard]] double value_of(const FourIndices& index) const {
    const FcidumpEntry* found = line_of(index);
    if (found == nullptr) return 0;
    for (const FcidumpEntry& entry : lines_) {
      if (entry.index == index && std::abs(entry.value - found->value) > tolerance_)
        entry.fail(fmt::format("the integral has another value in line {}", found->line));
    }
    return found->value;
  }

 private:
  static bool is_crossed(const FcidumpEntry& entry) {
    return (entry.index[0] > entry.index[1]) != (entry.index[2] > entry.index[3]);
  }

  [[nodiscard]] const FcidumpEntry* line_of(const FourIndices& index) const {
    const auto found = std::ranges::find(lines_, index, &FcidumpEntry::index);
    return found == lines_.end() ? nullptr : &*found;
  }

  [[nodiscard]] const char* name(bool of_half) const {
    if (first().rank() == 0) return "the constant (is IUHF=1 missing?)";
    if (of_half) return "an integral, (ij|kl) = (ji|lk) = (kl|ij) in the chemists' order,";
    return "an integral of real orbitals, (ij|kl) = (ji|kl) = (kl|ij) in the chemists' order,";
  }

  std::span<const FcidumpEntry> lines_;
  FourIndices index_;
  double tolerance_;
};

/// The lines of a file, sorted into their sets.
class Listing {
 public:
  explicit Listing(std::vector<FcidumpEntry> entries) : entries_(std::move(entries)) {
    std::ranges::sort(entries_, {}, [](const FcidumpEntry& entry) {
      return std::pair(first_of_eight(entry.index), entry.line);
    });
    for (const FcidumpEntry& entry : entries_) {
      if (entry.rank() > 0)
        tolerance_ = std::max(tolerance_, kIntegralMismatch * std::abs(entry.value));
    }
  }

  template <class Visit>
  void for_each_set(const Visit& visit) const {
    for (auto first = entries_.begin(); first != entries_.end();) {
      const auto last = std::find_if(first, entries_.end(), [&](const FcidumpEntry& entry) {
        return first_of_eight(entry.index) != first_of_eight(first->index);
      });
      visit(IntegralSet({first, last}, tolerance_));
      first = last;
    }
  }

  [[nodiscard]] bool differ(double a, double b) const { return std::abs(a - b) > tolerance_; }

  /// Whether (ij|kl) = (kj|il) throughout, as real orbitals have it in the physicists' order.
  [[nodiscard]] bool may_be_in_physicists_order() const {
    return std::ranges::none_of(entries_, [&](const FcidumpEntry& entry) {
      if (entry.rank() < 4) return false;
      const auto [i, j, k, l] = entry.index;
      const auto lines = std::ranges::equal_range(
          entries_, first_of_eight({k, j, i, l}), {},
          [](const FcidumpEntry& other) { return first_of_eight(other.index); });
      if (lines.empty()) return differ(entry.value, 0);
      const IntegralSet set(lines, tolerance_);
      const auto other = set.has_halves() ? set.mean((k > j) != (i > l)) : set.mean();
      return differ(entry.value, other.value_or(0));
    });
  }

 private:
  std::vector<FcidumpEntry> entries_;
  double tolerance_ = 0;
};

/// A line of each kind that real orbitals do not explain, or need not.
struct ListingSigns {
  std::optional<FcidumpEntry> unequal;        // Both halves, with two values.
  std::optional<FcidumpEntry> lone_crossed;   // No common program lists real orbitals so.
  std::optional<FcidumpEntry> lone_straight;  // They all do.
  std::optional<FcidumpEntry> conjugated;     // One of these, with its conjugate listed too.
  // (ij|ji) and (ji|ij) alone: all there is for complex orbitals, but also written for real ones.
  std::optional<FcidumpEntry> mirrored_exchange;

  explicit ListingSigns(const Listing& listing) {
    listing.for_each_set([&](const IntegralSet& set) {
      if (!set.has_halves()) return;
      const std::optional<double> straight = set.mean(false);
      const std::optional<double> crossed = set.mean(true);
      if (!listing.differ(straight.value_or(0), crossed.value_or(0))) return;
      auto& lone = straight ? lone_straight : lone_crossed;
      auto& sign = straight && crossed ? unequal : lone;
      if (!sign) sign = set.first();
      const auto [i, j, k, l] = set.index();
      auto& doubled = !straight && i == k && j == l ? mirrored_exchange : conjugated;
      if (!doubled && set.lists_a_conjugate()) doubled = set.first();
    });
  }
};

Orbitals orbitals_of(const Listing& listing, FcidumpHeader& header) {
  const ListingSigns signs(listing);
  if (header.has_momenta && (signs.unequal || signs.lone_crossed)) return Orbitals::kComplex;
  if (signs.conjugated && !(signs.unequal && listing.may_be_in_physicists_order())) {
    header.warnings.push_back(fmt::format(
        "line {}: (ij|kl) and (ji|lk) are listed, and (ji|kl) is not the same, so the orbitals are "
        "taken to be complex; --orbitals decides",
        signs.conjugated->line));
    return Orbitals::kComplex;
  }
  if (signs.unequal) {
    signs.unequal->fail(
        "this (ij|kl) differs from (ji|kl). If the orbitals are complex, give --orbitals complex; "
        "if the integrals are in the physicists' order, write them in the chemists'");
  }
  if (const auto& doubt = header.has_momenta ? signs.lone_straight : signs.mirrored_exchange) {
    doubt->fail(
        "this (ij|kl) is listed without (ji|kl), which is equal if the orbitals are real, and 0 if "
        "they are complex, as with momenta or L_z; give --orbitals real or --orbitals complex");
  }
  if (signs.lone_crossed) {
    header.warnings.push_back(fmt::format(
        "line {}: this (ij|kl) is taken to stand for (ji|kl) too, as real orbitals have it; "
        "--orbitals decides",
        signs.lone_crossed->line));
  }
  return Orbitals::kReal;
}

/// Orbitals of equal L_z have a real product. Otherwise at most one half conserves L_z.
bool is_real_by_lz(const IntegralSet& set, const Listing& listing, const FcidumpHeader& header) {
  const auto change = [&](int j) {
    return header.lz(set.index()[j]) - header.lz(set.index()[j + 1]);
  };
  if ((change(0) != -change(2) && listing.differ(set.mean(false).value_or(0), 0)) ||
      (change(0) != change(2) && listing.differ(set.mean(true).value_or(0), 0))) {
    set.first().fail("the integral does not conserve the L_z of SYMLZ; --orbitals overrides that");
  }
  return change(0) == 0 && change(2) == 0;
}

}  // namespace

void for_each_integral(std::vector<FcidumpEntry> entries, FcidumpHeader& header, Orbitals orbitals,
                       const std::function<void(const FcidumpEntry&, double)>& visit) {
  const Listing listing(std::move(entries));
  std::size_t count = 0;
  listing.for_each_set([&](const IntegralSet&) { ++count; });
  if (count > kMostIntegrals)
    throw LimitError(fmt::format("an FCIDUMP has at most {} distinct integrals", kMostIntegrals));

  const bool as_listed = orbitals == Orbitals::kAuto && header.is_general;
  const bool by_lz = orbitals == Orbitals::kAuto && !header.angular_momenta.empty();
  if (orbitals == Orbitals::kAuto && !as_listed && !by_lz) orbitals = orbitals_of(listing, header);
  listing.for_each_set([&](const IntegralSet& set) {
    std::array<double, 2> halves{};
    if (as_listed && set.first().rank() == 4) {
      // The section (uu|dd) stands for (dd|uu) too.
      const bool stands_for_two =
          header.layout == SpinLayout::kSections && (set.index()[0] + set.index()[2]) % 2 == 1;
      const double weight = stands_for_two ? 2 : 1;
      halves = {weight * set.as_listed(false), weight * set.as_listed(true)};
    } else if (!set.has_halves() || orbitals == Orbitals::kReal ||
               (by_lz && is_real_by_lz(set, listing, header))) {
      halves.fill(set.mean().value_or(0));
    } else {
      halves = {set.mean(false).value_or(0), set.mean(true).value_or(0)};
    }
    visit({(halves[0] + halves[1]) / 2, set.index(), set.first().line},
          set.has_halves() ? (halves[0] - halves[1]) / 2 : 0);
  });
}

}  // namespace tdoped::detail
