#include <array>
#include <cstdlib>

#include <fmt/format.h>

#include "support.h"

#include "tdoped/impurity/ground_state.h"
#include "tdoped/io/hamiltonian_file.h"

namespace tdoped {
namespace {

constexpr int kOrbitals = 3;

/// Random integrals with the symmetries of real orbitals. Spin orbital i is 2 * orbital + spin.
struct RandomIntegrals {
  bool restricted;

  [[nodiscard]] double operator()(int i, int j, int k = -1, int l = -1) const {
    const auto pair = [&](int a, int b) {
      const int shift = restricted ? 1 : 0;
      return a < 0 ? 0 : 1 + 8 * (std::max(a, b) >> shift) + (std::min(a, b) >> shift);
    };
    if (i % 2 != j % 2 || k % 2 != l % 2) return 0;
    return std::sin(100.0 * std::max(pair(i, j), pair(k, l)) + std::min(pair(i, j), pair(k, l)));
  }

  /// From the definition, by ladder operators.
  [[nodiscard]] MajoranaSum sum(SpinOrder order) const {
    const auto mode = [&](int i) {
      return order == SpinOrder::kInterleaved ? i : i / 2 + kOrbitals * (i % 2);
    };
    MajoranaSum result(0.75);
    for (int pq = 0; pq < 36; ++pq) {
      const MajoranaSum left = creation(mode(pq / 6));
      const MajoranaSum right = annihilation(mode(pq % 6));
      result += (*this)(pq / 6, pq % 6) * left * right;
      for (int rs = 0; rs < 36; ++rs) {
        result += (*this)(pq / 6, pq % 6, rs / 6, rs % 6) / 2 * left * creation(mode(rs / 6)) *
                  annihilation(mode(rs % 6)) * right;
      }
    }
    return result;
  }

  /// The lines for spins s and t, or with t = -1 the one-body ones. Spin orbital (p, s) has the
  /// index 1 + stride * p + offset * s. With `all`, equal integrals are repeated.
  [[nodiscard]] std::string lines(int s, int t, int stride, int offset, bool all = false) const {
    const auto index = [&](int p, int spin) {
      return spin < 0 ? 0 : 1 + stride * p + offset * spin;
    };
    std::string text;
    for (int n = 0; n < (t < 0 ? 9 : 81); ++n) {
      const std::array p{n % 3, n / 3 % 3, n / 9 % 3, n / 27};
      if (!all && (p[0] < p[1] || p[2] < p[3] || (s == t && n % 9 < n / 9))) continue;
      const double value = t < 0 ? (*this)(2 * p[0] + s, 2 * p[1] + s)
                                 : (*this)(2 * p[0] + s, 2 * p[1] + s, 2 * p[2] + t, 2 * p[3] + t);
      text += fmt::format("{:.16E} {} {} {} {}\n", value, index(p[0], s), index(p[1], s),
                          index(p[2], t), index(p[3], t));
    }
    return text;
  }
};

TEST(Fcidump, RestrictedIntegralsGiveTheOperatorOfTheDefinition) {
  const RandomIntegrals integrals{true};
  for (const SpinOrder order : {SpinOrder::kInterleaved, SpinOrder::kBlocked}) {
    const bool blocked = order == SpinOrder::kBlocked;
    const HamiltonianFile file = parse_hamiltonian_file(
        "&FCI NORB=3,NELEC=3,MS2=-1 /\n" + integrals.lines(0, 0, 1, 0, blocked) +
            integrals.lines(0, -1, 1, 0, blocked) + "0.75 0 0 0 0",
        0, order);
    EXPECT_LT((file.hamiltonian.sum() - integrals.sum(order)).one_norm(), 1e-12);
    EXPECT_EQ(file.particles, 3);
    EXPECT_EQ(file.twice_spin, -1);
    EXPECT_EQ(file.spin_up_modes, blocked ? std::vector({0, 1, 2}) : std::vector({0, 2, 4}));
    EXPECT_THAT(file.warnings, testing::IsEmpty());
  }
}

TEST(Fcidump, TheThreeUnrestrictedLayoutsAgree) {
  const RandomIntegrals integrals{false};
  const MajoranaSum expected = integrals.sum(SpinOrder::kBlocked);
  const auto body = [&](int stride, int offset, const std::string& between) {
    std::string text;
    for (const auto& [s, t] : {std::pair{0, 0}, {1, 1}, {0, 1}, {0, -1}, {1, -1}})
      text += integrals.lines(s, t, stride, offset) + between;
    return text + "0.75 0 0 0 0\n";
  };
  for (const std::string& text : {"&FCI NORB=3,IUHF=1,\n&END\n" + body(1, 0, "0.0 0 0 0 0\n"),
                                  "&FCI\nNORB=6,\nUHF=.TRUE.,\n&END\n" + body(2, 1, ""),
                                  "&FCI NORB=3,\n/\n" + body(1, 3, "")}) {
    const HamiltonianFile file = parse_hamiltonian_file(text, 0, SpinOrder::kBlocked);
    EXPECT_LT((file.hamiltonian.sum() - expected).one_norm(), 1e-12) << text.substr(0, 30);
    EXPECT_EQ(file.hamiltonian.modes(), 6);
  }
}

TEST(Fcidump, EverySpellingGivesTheDimer) {
  const MajoranaSum expected =
      read_hamiltonian(source_path("tests/fixtures/hamiltonians/other_formats/dimer.fcidump"))
          .sum();
  for (const std::string header :
       {"&FCI NORB=  2,NELEC= 2,MS2= 0,\n ORBSYM=1,\n 1,\n ISYM=0,\n /",
        "Hubbard dimer\n! U = 4\n&fci norb = 2 nelec = 2 orbsym=2*1 &end",
        "&FCI\nNORB=2,\nUHF=.FALSE.,\nPNTGRP=C2V,\nTREL=.FALSE.\n&END",
        "&FCI NORB=2,ORBSYM(1)=1,ORBSYM(2)=1,SYML=2*-20,SYMLZ=2*0,NPROP=1 1 1,PROPBITLEN=15/",
        "$FCI NORB=2,MEMORY=1000,\n$END"}) {
    const HamiltonianFile file = parse_hamiltonian_file(
        header +
        "\n0.4D+01 1 1 1 1\n\n4. 2 2 2 2 ! U\n0.1-120 1 1 2 2\n-1 1 2 0 0\n-.1d1\t2\t1\t0\t0\n"
        "-7.5 1 0 0 0\n0 0 0 0 0");
    EXPECT_LT((file.hamiltonian.sum() - expected).one_norm(), 1e-15) << header;
    EXPECT_THAT(file.warnings, testing::IsEmpty());
  }
  EXPECT_THAT(parse_hamiltonian_file("&FCI NORB=1,ISYM=2/\n4 1 1 1 1").warnings,
              testing::ElementsAre(HasSubstr("ISYM=2"), HasSubstr("cut short")));
}

/// (pq|rs) / 2 a_p^dag a_r^dag a_s a_q for each of the integrals, summed over the spins.
MajoranaSum two_body(std::initializer_list<std::array<int, 4>> integrals) {
  MajoranaSum sum;
  for (const auto& [p, q, r, s] : integrals) {
    for (const auto& [u, v] : {std::pair{-2, -2}, {-2, -1}, {-1, -2}, {-1, -1}}) {
      sum += 0.5 * creation(2 * p + u) * creation(2 * r + v) * annihilation(2 * s + v) *
             annihilation(2 * q + u);
    }
  }
  return sum;
}

TEST(Fcidump, TheHeaderTheListingOrTheCallerSaysWhatALineStandsFor) {
  const MajoranaSum exchange = two_body({{1, 2, 2, 1}, {2, 1, 1, 2}});
  const MajoranaSum pair_hop = two_body({{1, 2, 1, 2}, {2, 1, 2, 1}});
  const auto expect_sum = [](const std::string& text, const MajoranaSum& sum,
                             Orbitals orbitals = Orbitals::kAuto) {
    const HamiltonianFile file =
        parse_hamiltonian_file("&FCI NORB=2," + text, 0, SpinOrder::kInterleaved, orbitals);
    EXPECT_LT((file.hamiltonian.sum() - sum).one_norm(), 1e-14) << text;
  };
  expect_sum("/\n1 2 1 2 1", exchange + pair_hop);
  expect_sum("/\n1 2 1 2 1", pair_hop, Orbitals::kComplex);
  expect_sum("/\n1 1 2 2 1", exchange + pair_hop, Orbitals::kReal);
  expect_sum("/\n1 1 2 2 1", exchange, Orbitals::kComplex);
  expect_sum("/\n1 1 2 2 1", exchange + pair_hop);
  EXPECT_THAT(parse_hamiltonian_file("&FCI NORB=2/\n1 1 2 2 1\n0 0 0 0 0").warnings,
              testing::ElementsAre(HasSubstr("line 2: this (ij|kl) is taken to stand for")));
  expect_sum("/\n1 1 2 2 1\n1 2 1 1 2\n3 1 2 1 2", exchange + 3.0 * pair_hop);
  expect_sum("NPROP=3,1,1/\n1 1 2 2 1", exchange);
  expect_sum("SYMLZ=1,-1/\n1 1 2 2 1", exchange);
  expect_sum("SYMLZ=1,1/\n1 1 2 2 1", exchange + pair_hop);
  expect_sum("IGENERAL=1/\n2 1 2 2 1", exchange);
  expect_sum("IGENERAL=1/\n1 1 1 2 2", two_body({{1, 1, 2, 2}}));
  expect_sum("IGENERAL=1,IUHF=1/\n0 0 0 0 0\n0 0 0 0 0\n1 1 1 2 2\n0 0 0 0 0\n0 0 0 0 0\n0 0 0 0 0",
             creation(0) * annihilation(0) * creation(3) * annihilation(3));
}

TEST(Fcidump, OrbitalsPastThePackedKeysKeepTheirIntegrals) {
  const Hamiltonian wide =
      parse_hamiltonian("&FCI NORB=20000/\n1 1 1 1 1\n1 20000 20000 20000 20000");
  EXPECT_LT((wide.sum() - two_body({{1, 1, 1, 1}, {20000, 20000, 20000, 20000}})).one_norm(),
            1e-14);
}

TEST(Fcidump, ErrorsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"NELEC=2/", "line 1: the FCIDUMP's header has no NORB"},
      {"NORB=2,\n4 1 1 1 1", "does not end"},
      {"NORB=2,\n4 1 1 1 1\n/", "NORB must be one whole number"},
      {"NORB=2,NORB=3/", "twice"},
      {"NORB=2,NELEC=2,MS2=1/", "no state"},
      {"NORB=2,\nTREL=1/", "line 2: this key is not known"},
      {"NORB=2,ORBSYM(2)=1/", "in their order"},
      {"NORB=2,SYMLZ=1/", "SYMLZ has 1 values"},
      {"NORB=2,SYMLZ=1,-1/\n1 2 1 2 1", "line 2: the integral does not conserve the L_z"},
      {"NORB=2,IGENERAL=1/\n1 2 1 2 1", "line 2: under IGENERAL a line stands for no other"},
      {"NORB=2/\n1 1 2 2 1\n1 2 1 1 2", "give --orbitals real or --orbitals complex"},
      {"NORB=2,NPROP=4,1,1/\n1 2 1 2 1", "give --orbitals real or --orbitals complex"},
      {"NORB=2/\n1 1 2 2 1\n2 1 2 1 2", "line 2: this (ij|kl) differs"},
      {"NORB=2/\n3 1 2 1 2\n3 2 1 2 1\n1 1 2 2 1\n1 2 1 1 2\n1 1 1 2 2\n1 2 2 1 1", "physicists'"},
      {"NORB=2/", "no integrals"},
      {"NORB=2/\n4 1 1 1 3", "line 2: the index 3 is above NORB"},
      {"NORB=2/\n4 1 1 1", "line 2: expected a value and four indices"},
      {"NORB=2/\n4 0 1 0 1", "orbitals from 1"},
      {"NORB=2/\n(4.0,0.5) 1 1 1 1", "imaginary"},
      {"NORB=2/\nNaN 1 1 1 1", "finite"},
      {"NORB=2/\n4 1 2 1 1\n3 1 1 2 1", "is 3 here and 4 in line 2"},
      {"NORB=2/\n0 0 0 0 0\n3 0 0 0 0", "IUHF=1 missing"},
      {"NORB=2,IUHF=1/\n4 1 1 1 1\n0 0 0 0 0", "five sections"},
      {"NORB=2,UHF=T/\n1 1 2 0 0", "line 2: the integral turns one spin"}};
  for (const auto& test : cases)
    EXPECT_THAT(error_of([&] { parse_hamiltonian("&FCI " + test.first); }), HasSubstr(test.second));
  EXPECT_THAT(error_of([] { parse_hamiltonian("&FCI NORB=2/\n4 1 1 1 1", 3); }),
              HasSubstr("has 4 modes"));
  EXPECT_THROW(parse_hamiltonian("&FCI NORB=50001/"), LimitError);
}

// TDOPED_INPUTS names a folder with real/.
TEST(Fcidump, PublicMoleculesHaveTheirEnergies) {
  const char* inputs = std::getenv("TDOPED_INPUTS");
  if (inputs == nullptr) GTEST_SKIP() << "TDOPED_INPUTS is not set";
  for (const auto& [name, energy] :
       {std::pair{"h2.fcidump", -1.1373060358}, {"lih.fcidump", -7.8824736254}}) {
    Rng rng(1);
    const Hamiltonian molecule = read_hamiltonian(std::filesystem::path(inputs) / "real" / name);
    EXPECT_NEAR(ground_state(molecule, rng).energy, energy, 1e-8) << name;
  }
}

}  // namespace
}  // namespace tdoped
