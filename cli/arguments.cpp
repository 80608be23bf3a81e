#include <charconv>
#include <cmath>

#include <boost/program_options.hpp>
#include <fmt/core.h>

#include "command.h"

#include "tdoped/commands/front.h"

namespace tdoped::cli {

Options operator+(Options left, const Options& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Options common_options() {
  return {{"json", "", "", "print one JSON object"},
          {"seed", "N", "1", "the seed of everything random"},
          {"threads", "N", "", "threads to use; by default all cores"},
          {"memory-limit", "SIZE", "", "as 500M or 2G; by default 80% of the machine's memory"},
          {"help,h", "", "", "print this help"}};
}

Arguments::Arguments(const Options& options, const std::vector<std::string>& words,
                     Supplied supplied)
    : supplied_(std::move(supplied)) {
  namespace po = boost::program_options;
  po::options_description description;
  for (const Option& option : options) {
    if (option.value.empty()) {
      description.add_options()(option.name.c_str(), "");
    } else {
      description.add_options()(option.name.c_str(), po::value<std::string>(), "");
    }
  }
  try {
    const int style =
        po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    for (const po::option& word :
         po::command_line_parser(words).options(description).style(style).run().options) {
      const auto append_to = [&](auto& values) {
        values.insert(values.end(), word.value.begin(), word.value.end());
      };
      word.string_key.empty() ? append_to(supplied_.operands) : append_to(given_[word.string_key]);
    }
  } catch (const po::error& error) {
    throw InputError(std::string(error.what()) + "; see --help");
  }
  for (const auto& [name, value] : supplied_.options) given_[name].push_back(value.string());
  for (const Option& option : options) {
    const std::string name = option.long_name();
    if (!option.fallback.empty()) fallbacks_[name] = option.fallback;
    if (all(name).size() > 1 && !option.value.ends_with("..."))
      throw InputError("--" + name + " is given twice");
    const bool is_choice =
        option.value.find('|') != std::string::npos && std::islower(option.value[0]) != 0;
    if (is_choice && has(name) &&
        ("|" + option.value + "|").find("|" + text(name) + "|") == std::string::npos) {
      reject(name, "one of " + option.value);
    }
  }
}

void Arguments::reject(const std::string& name, const std::string& wanted) const {
  throw InputError(
      fmt::format("--{} is {}; it must be {}", name, commands::excerpt(text(name)), wanted));
}

std::vector<std::string> Arguments::ids() const {
  std::vector<std::string> words;
  for (const commands::Operand& operand : operands()) words.push_back(operand.string());
  return words;
}

commands::Operand Arguments::operand(const std::string& name) const {
  return supplied_.options.contains(name) ? supplied_.options.at(name) : text(name);
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? given_.at(name) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& name) const {
  if (!all(name).empty()) return given_.at(name).back();
  if (fallbacks_.contains(name)) return fallbacks_.at(name);
  throw InputError("--" + name + " is required; see --help");
}

double Arguments::number(const std::string& name, double low, double high) const {
  const double value = commands::parse_number(text(name)).value_or(NAN);
  if (!(value >= low && value <= high))
    reject(name, fmt::format("a number in [{:g}, {:g}]", low, high));
  return value;
}

double Arguments::fraction(const std::string& name) const {
  const double value = commands::parse_number(text(name)).value_or(NAN);
  if (!(value > 0 && value <= 1)) reject(name, "a number in (0, 1]");
  return value;
}

int Arguments::integer(const std::string& name, int low) const {
  const double value = commands::parse_number(text(name)).value_or(NAN);
  if (!(value >= low) || value != std::floor(value))
    reject(name, fmt::format("a whole number from {} up", low));
  if (value > 1e9) throw LimitError(fmt::format("--{} is {}; the most is 1e9", name, text(name)));
  return static_cast<int>(value);
}

Shots Arguments::shots() const {
  const std::string word = text("shots");
  const double value = commands::parse_number(word).value_or(NAN);
  if (!(value >= 1) || value != std::floor(value)) reject("shots", "a whole number from 1 up");
  const Shots rounded = to_shots(value);
  return word.find_first_not_of("0123456789") == std::string::npos ? std::stoll(word) : rounded;
}

std::uint64_t Arguments::seed() const {
  const std::string word = text("seed");
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size())
    reject("seed", "a whole number below 2^64");
  return value;
}

MemoryLimit Arguments::memory() const {
  if (!has("memory-limit")) return {};
  std::string word = text("memory-limit");
  std::transform(word.begin(), word.end(), word.begin(),
                 [](unsigned char c) { return std::toupper(c); });
  for (const char suffix : {'B', 'I'}) {
    if (word.ends_with(suffix)) word.pop_back();
  }
  const std::size_t unit =
      word.empty() ? std::string::npos : std::string_view("KMGT").find(word.back());
  if (unit != std::string::npos) word.pop_back();
  const double bytes = std::ldexp(commands::parse_number(commands::trimmed(word)).value_or(0),
                                  unit == std::string::npos ? 0 : 10 * static_cast<int>(unit + 1));
  if (bytes < 1024) reject("memory-limit", "a size with its unit, such as 500M or 2G");
  return MemoryLimit(bytes);
}

BitOrder Arguments::bit_order() const {
  return text("bit-order") == "big" ? BitOrder::kBig : BitOrder::kLittle;
}

}  // namespace tdoped::cli
