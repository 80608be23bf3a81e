#include "tdoped/io/detail/fcidump_header.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "tdoped/base/limits.h"
#include "tdoped/io/detail/hamiltonian_title.h"
#include "tdoped/io/detail/text.h"
#include "tdoped/io/detail/words.h"

namespace tdoped::detail {
namespace {

/// Labels of symmetry, and settings of a solver. None changes what the integrals mean.
constexpr std::string_view kIdleFcidumpKeys =
    " ORBSYM PNTGRP OCC CLOSED MEMORY IPRTIM INT MAXIT THR THRRES NROOT ";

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
        const auto [entry, is_new] = entries_.try_emplace(word, NamelistEntry{place});
        if (!is_new) place.fail("the FCIDUMP's header has this key twice");
        current = &entry->second;
      } else if (current == nullptr) {
        place.fail("expected KEY=VALUE in the FCIDUMP's header");
      } else {
        current->values.push_back(word);
      }
    }
    text.fail("the FCIDUMP's header does not end with '/' or '&END'");
  }

  std::optional<int> take_integer(const std::string& key, int low, int high) {
    const auto node = entries_.extract(key);
    if (node.empty()) return std::nullopt;
    const NamelistEntry& entry = node.mapped();
    const std::optional<double> value =
        entry.values.size() == 1 ? parse_number(entry.values[0]) : std::nullopt;
    if (!value || *value != std::round(*value) || *value < low || *value > high)
      entry.place.fail(fmt::format("{} must be one whole number from {} to {}", key, low, high));
    return static_cast<int>(*value);
  }

  bool take_flag(const std::string& key) {
    const auto node = entries_.extract(key);
    return !node.empty() && node.mapped().is_set();
  }

  /// Keys such as TREL or IGENERAL change the symmetry of the integrals, so none is passed over.
  void refuse_the_rest() const {
    for (const auto& [key, entry] : entries_) {
      if (!entry.is_set() || kIdleFcidumpKeys.find(" " + key + " ") != std::string_view::npos)
        continue;
      entry.place.fail(
          "only integrals of real orbitals are read, and this key may mean others; remove it if it "
          "does not");
    }
  }

 private:
  std::map<std::string, NamelistEntry> entries_;
};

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
  header.orbitals = keys.take_integer("NORB", 1, 1'000'000'000).value_or(0);
  if (header.orbitals == 0) refuse("has no NORB");
  if (header.layout == SpinLayout::kAlternating) {
    if (header.orbitals % 2 == 1) refuse("has UHF, so NORB counts both spins and must be even");
    header.orbitals /= 2;
  }
  if (2 * header.orbitals > kMaxModes)
    throw LimitError(fmt::format("line {}: there are at most {} modes", first_line, kMaxModes));

  header.particles = keys.take_integer("NELEC", 0, 2 * header.orbitals);
  header.twice_spin = keys.take_integer("MS2", -header.orbitals, header.orbitals);
  if (header.particles && header.twice_spin) {
    const int most = std::min(*header.particles, 2 * header.orbitals - *header.particles);
    if (std::abs(*header.twice_spin) > most || (*header.particles + *header.twice_spin) % 2 != 0) {
      refuse(fmt::format("has NELEC={} and MS2={}, which no state on {} orbitals has",
                         *header.particles, *header.twice_spin, header.orbitals));
    }
  }
  if (const int symmetry = keys.take_integer("ISYM", -1, 1000).value_or(1); symmetry > 1) {
    header.warnings.push_back(
        fmt::format("ISYM={} is not used: states of every spatial symmetry are allowed", symmetry));
  }
  keys.refuse_the_rest();
  return header;
}

}  // namespace tdoped::detail
