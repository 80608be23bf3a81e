#include <algorithm>
#include <cctype>
#include <cmath>
#include <functional>
#include <map>

#include <fmt/format.h>

#include "tdoped/base/limits.h"
#include "tdoped/io/hamiltonians/fcidump.h"
#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

/// Labels of symmetry, and settings of a solver. None changes what the integrals mean.
constexpr std::string_view kIdleFcidumpKeys =
    " SYML PROPBITLEN PNTGRP OCC CLOSED MEMORY IPRTIM INT MAXIT THR THRRES NROOT ";

std::string in_capitals(std::string_view text) {
  std::string result(text);
  for (char& letter : result)
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return result;
}

bool take_in_any_case(Scanner& text, std::string_view word) {
  if (in_capitals(text.rest().substr(0, word.size())) != word) return false;
  text.advance(word.size());
  return true;
}

struct NamelistEntry {
  Scanner place;
  std::vector<std::string> values;

  /// 3*1 is three ones. No list that is used is longer than the modes.
  void append(const std::string& word) {
    const std::size_t star = word.find('*');
    const bool repeats = star != std::string::npos && consists_of(word.substr(0, star), kDigits);
    const double count = repeats ? parse_number(word.substr(0, star)).value_or(1) : 1;
    for (int k = 0; k < count && std::ssize(values) < kMaxModes; ++k)
      values.push_back(repeats ? word.substr(star + 1, 32) : word);
  }

  /// Whether it is anything but zeros or false.
  [[nodiscard]] bool is_set() const {
    return std::ranges::any_of(values, [](const std::string& value) {
      return parse_number(value) != 0.0 && value != "F" && value != "FALSE" && value != ".F." &&
             value != ".FALSE.";
    });
  }
};

class Namelist {
 public:
  explicit Namelist(Scanner& text) {
    NamelistEntry* current = nullptr;
    while (skip_fortran_blanks(text)) {
      if (text.take(",")) continue;
      if (text.take("/") || take_in_any_case(text, "&END") || take_in_any_case(text, "$END") ||
          text.take("&") || text.take("$")) {
        return;
      }
      const Scanner place = text;
      const std::string word = in_capitals(text.advance(text.rest().find_first_of(" \t\n,=/&$!")));
      if (text.take("=")) {
        current = &entry_for(word, place);
      } else if (current == nullptr) {
        place.fail("expected KEY=VALUE in the FCIDUMP's header");
      } else {
        current->append(word);
      }
    }
    text.fail("the FCIDUMP's header does not end with '/' or '&END'");
  }

  /// Its first `count` values; programs pad the rest.
  std::vector<int> take_list(const std::string& key, int count) {
    const auto node = entries_.extract(key);
    std::vector<int> list;
    if (node.empty()) return list;
    for (const std::string& word : node.mapped().values) {
      if (std::ssize(list) == count) break;
      const std::optional<double> value = parse_number(word);
      if (!value || *value != std::round(*value) || std::abs(*value) > 1e9)
        node.mapped().place.fail(key + " must be whole numbers");
      list.push_back(static_cast<int>(*value));
    }
    return list;
  }

  /// Whether its first `count` values are not all the same.
  bool take_several(const std::string& key, int count) {
    const auto node = entries_.extract(key);
    if (node.empty()) return false;
    const std::vector<std::string>& values = node.mapped().values;
    const auto end = values.begin() + std::min<std::ptrdiff_t>(count, std::ssize(values));
    return std::adjacent_find(values.begin(), end, std::not_equal_to()) != end;
  }

  std::optional<int> take_integer(const std::string& key, int low, int high) {
    const auto node = entries_.extract(key);
    if (node.empty()) return std::nullopt;
    const NamelistEntry& entry = node.mapped();
    const std::optional<double> value =
        entry.values.size() == 1 ? parse_number(entry.values[0]) : std::nullopt;
    if (key == "NORB" && value > high)
      throw LimitError(
          fmt::format("line {}: there are at most {} modes", entry.place.line(), high));
    if (!value || *value != std::round(*value) || *value < low || *value > high)
      entry.place.fail(fmt::format("{} must be one whole number from {} to {}", key, low, high));
    return static_cast<int>(*value);
  }

  bool take_flag(const std::string& key) {
    const auto node = entries_.extract(key);
    return !node.empty() && node.mapped().is_set();
  }

  /// Keys such as TREL change what the integrals mean, so none is passed over.
  void refuse_the_rest() const {
    for (const auto& [key, entry] : entries_) {
      if (!entry.is_set() || kIdleFcidumpKeys.find(" " + key + " ") != std::string_view::npos)
        continue;
      entry.place.fail(
          "this key is not known, and may change what the integrals mean; remove it if it does "
          "not");
    }
  }

 private:
  /// ORBSYM(3)= goes on from the third value.
  NamelistEntry& entry_for(const std::string& word, const Scanner& place) {
    const std::size_t open = word.find('(');
    const auto [entry, is_new] = entries_.try_emplace(word.substr(0, open), NamelistEntry{place});
    if (open == std::string::npos) {
      if (!is_new) place.fail("the FCIDUMP's header has this key twice");
    } else if (word.substr(open + 1, word.find_first_of(":)") - open - 1) !=
               std::to_string(entry->second.values.size() + 1)) {
      place.fail("the values of a key must come in their order, from 1");
    }
    return entry->second;
  }

  std::map<std::string, NamelistEntry> entries_;
};

void read_symmetries(Namelist& keys, FcidumpHeader& header) {
  const int listed = (header.layout == SpinLayout::kAlternating ? 2 : 1) * header.orbitals;
  const int symmetry = keys.take_integer("ISYM", -1, 1'000'000'000).value_or(1);
  const bool several = keys.take_several("ORBSYM", listed);
  if (symmetry > 1) {
    header.warnings.push_back(
        fmt::format("ISYM={} is not used: states of every spatial symmetry are allowed", symmetry));
  } else if (several) {
    header.sector_warnings.emplace_back(
        "ORBSYM has several symmetries, and states of all are allowed: the lowest may not have "
        "that of ISYM");
  }
  header.is_general = keys.take_flag("IGENERAL");
  header.has_momenta =
      std::ranges::any_of(keys.take_list("NPROP", 3), [](int points) { return points > 2; });
  const std::vector<int> lz = keys.take_list("SYMLZ", listed);
  if (std::ranges::count(lz, 0) == std::ssize(lz)) return;
  if (std::ssize(lz) < listed)
    throw InputError(fmt::format("the header's SYMLZ has {} values, not NORB", lz.size()));
  header.angular_momenta = lz;
}

}  // namespace

bool skip_fortran_blanks(Scanner& text) {
  while (text.sees("!")) text.take_line();
  return !text.rest().empty();
}

bool open_fcidump(Scanner& text) {
  while (skip_fortran_blanks(text)) {
    if (take_in_any_case(text, "&FCI") || take_in_any_case(text, "$FCI")) return true;
    const std::string_view line = text.take_line();
    if (starts_like_term(line) || may_hold_term(line)) return false;
  }
  return false;
}

FcidumpHeader read_fcidump_header(Scanner& text) {
  const int first_line = text.line();
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("line {}: the FCIDUMP's header {}", first_line, cause));
  };
  Namelist keys(text);
  FcidumpHeader header;
  if (keys.take_flag("UHF")) header.layout = SpinLayout::kAlternating;
  if (keys.take_flag("IUHF")) header.layout = SpinLayout::kSections;
  header.orbitals = keys.take_integer("NORB", 1, kMaxModes).value_or(0);
  if (header.orbitals == 0) refuse("has no NORB");
  if (header.layout == SpinLayout::kAlternating) {
    if (header.orbitals % 2 == 1) refuse("has UHF, so NORB counts both spins and must be even");
    header.orbitals /= 2;
  }
  if (2 * header.orbitals > kMaxModes)
    throw LimitError(fmt::format("line {}: there are at most {} modes", first_line, kMaxModes));

  header.particles = keys.take_integer("NELEC", 0, 2 * header.orbitals);
  header.twice_spin = keys.take_integer("MS2", -header.orbitals, header.orbitals);
  if (header.particles.value_or(0) % 2 == 1 && header.twice_spin == 0) {
    header.twice_spin.reset();
    header.sector_warnings.emplace_back("MS2=0 is not used, since NELEC is odd");
  }
  if (header.particles && header.twice_spin) {
    const int most = std::min(*header.particles, 2 * header.orbitals - *header.particles);
    if (std::abs(*header.twice_spin) > most || (*header.particles + *header.twice_spin) % 2 != 0) {
      refuse(fmt::format("has NELEC={} and MS2={}, which no state on {} orbitals has",
                         *header.particles, *header.twice_spin, header.orbitals));
    }
  }
  read_symmetries(keys, header);
  keys.refuse_the_rest();
  return header;
}

}  // namespace tdoped::detail
