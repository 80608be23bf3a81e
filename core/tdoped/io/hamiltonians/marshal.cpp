#include <bit>
#include <cstdint>

#include <fmt/format.h>

#include "tdoped/io/hamiltonians/forms.h"
#include "tdoped/io/hamiltonians/term_builder.h"
#include "tdoped/io/text/text.h"

namespace tdoped::detail {
namespace {

using namespace std::string_view_literals;

/// Set in the code of an object that a later 'r' may refer to by its number.
constexpr unsigned kRememberedFlag = 0x80;

/// The layout is fixed, so each object is read as what it must be. A reference is followed by
/// reading the object again from its place.
class MarshalReader {
 public:
  explicit MarshalReader(std::string_view bytes) : bytes_(bytes), builder_(bytes.size()) {}

  Hamiltonian read(int modes) {
    MajoranaSum sum;
    try {
      object([&](char code) { tuple_size(code); });
      const std::string_view kind = string();
      if (kind != "FermionOperator" && kind != "QubitOperator")
        throw InputError("only qubit and fermion operators are read, not " + excerpt(kind));
      is_fermionic_ = kind == "FermionOperator";
      object([](char code) { require(code == '{', "a dictionary of terms"); });
      while (!bytes_.substr(place_).starts_with('0')) {
        const MajoranaSum product = builder_.product(term());
        sum += coefficient() * product;
      }
      require(++place_ == bytes_.size(), "the end of the file");
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("byte {} of OpenFermion's binary form: {}", place_, error.what()));
    } catch (const LimitError& error) {
      throw LimitError(fmt::format("byte {}: {}", place_, error.what()));
    }
    return builder_.hamiltonian(sum, modes);
  }

 private:
  static void require(bool found, std::string_view what) {
    if (!found) throw InputError(fmt::format("expected {}", what));
  }

  std::string_view take(std::size_t length) {
    if (length > bytes_.size() - place_) throw InputError("the file is cut short");
    place_ += length;
    return bytes_.substr(place_ - length, length);
  }

  std::uint64_t little_endian(std::size_t length) {
    std::uint64_t value = 0;
    const std::string_view digits = take(length);
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit)
      value = value << 8U | static_cast<unsigned char>(*digit);
    return value;
  }

  /// Calls read(code), with the place at the object's contents.
  template <class Read>
  void object(const Read& read) {
    builder_.spend(1);
    const std::size_t start = place_;
    const std::uint64_t code = little_endian(1);
    // Python 2 numbers its interned strings instead, which are 't' and referred to by 'R'.
    if (code == 'r' || code == 'R') {
      const std::vector<std::size_t>& places = code == 'r' ? remembered_ : interned_;
      const std::uint64_t number = little_endian(4);
      require(number < places.size(), "a reference to an earlier object");
      place_ = places[number];
      read(static_cast<char>(little_endian(1) & ~kRememberedFlag));
      place_ = start + 5;
      return;
    }
    if (start >= unseen_) {
      if ((code & kRememberedFlag) != 0) remembered_.push_back(start);
      if (code == 't') interned_.push_back(start);
      unseen_ = start + 1;
    }
    read(static_cast<char>(code & ~kRememberedFlag));
  }

  std::uint64_t tuple_size(char code) {
    require(code == ')' || code == '(', "a tuple");
    return little_endian(code == ')' ? 1 : 4);
  }

  std::string_view string() {
    std::string_view result;
    object([&](char code) {
      require("zZaAuts"sv.find(code) != std::string_view::npos, "a string");
      result = take(little_endian(code == 'z' || code == 'Z' ? 1 : 4));
    });
    return result;
  }

  /// Marshal writes a NumPy integer as its bytes, which OpenFermion itself cannot load again.
  Index integer() {
    std::uint64_t value = 0;
    object([&](char code) {
      require(code == 'i' || code == 's', "an integer");
      const std::uint64_t length = code == 'i' ? 4 : little_endian(4);
      require(length == 4 || length == 8, "an integer");
      value = little_endian(length);
      require(value < 1U << 31U, "an index from 0 up");
    });
    return static_cast<Index>(value);
  }

  Complex coefficient() {
    Complex value;
    object([&](char code) {
      require(code == 'y' || code == 'g', "a complex coefficient");
      value.real(std::bit_cast<double>(little_endian(8)));
      if (code == 'y') value.imag(std::bit_cast<double>(little_endian(8)));
      require_coefficient(value);
    });
    return value;
  }

  /// (mode, 1) creates and (mode, 0) annihilates; (qubit, 'X') is a Pauli operator.
  TermFactor factor(char code) {
    require(tuple_size(code) == 2, "an index and its action");
    const Index mode = integer();
    if (is_fermionic_) {
      const Index action = integer();
      require(action < 2, "the action 0 or 1");
      return {action == 1 ? '+' : '-', mode};
    }
    const std::string_view letter = string();
    require(letter == "X" || letter == "Y" || letter == "Z", "X, Y or Z");
    return {letter[0], mode};
  }

  std::vector<TermFactor> term() {
    std::vector<TermFactor> factors;
    object([&](char code) {
      for (std::uint64_t left = tuple_size(code); left > 0; --left)
        object([&](char inner) { factors.push_back(factor(inner)); });
    });
    return factors;
  }

  std::string_view bytes_;
  TermBuilder builder_;
  bool is_fermionic_ = false;
  std::size_t place_ = 0;
  std::size_t unseen_ = 0;  // Objects before this place have their numbers.
  std::vector<std::size_t> remembered_;
  std::vector<std::size_t> interned_;
};

}  // namespace

bool is_marshalled_operator(std::string_view bytes) {
  return bytes.starts_with(")\x02") || bytes.starts_with("\xA9\x02") ||
         bytes.starts_with("(\x02\0\0\0"sv) || bytes.starts_with("\xA8\x02\0\0\0"sv);
}

Hamiltonian parse_marshalled_operator(std::string_view bytes, int modes) {
  return MarshalReader(bytes).read(modes);
}

}  // namespace tdoped::detail
