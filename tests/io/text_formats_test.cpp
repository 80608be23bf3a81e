#include "support.h"

#include "tdoped/io/counts_file.h"
#include "tdoped/io/hamiltonian_file.h"
#include "tdoped/io/state_files.h"

namespace tdoped {
namespace {

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char letter : ascii)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

TEST(Text, EncodingsAndLineEndsGiveTheSameText) {
  const Scratch scratch;
  for (const std::string& bytes :
       {std::string("\uFEFFa\u00A0\u22121\r\nb\r"), utf16("a -1\r\nb\n", false),
        utf16("a -1\nb\n", true), utf16("a -1\nb\n", false).substr(2)}) {
    EXPECT_EQ(read_text(scratch.write("t", bytes)), "a -1\nb\n");
  }
  EXPECT_THAT(error_of([&] { read_text(scratch / "absent"); }), HasSubstr("absent: cannot read"));
}

TEST(Text, WideCharactersAreDecodedOrRefusedAtTheirByte) {
  const Scratch scratch;
  const std::string start = utf16("a", true) + "\x03\xC8\xD8\x35";  // ψ, and half of 𝜓.
  EXPECT_EQ(read_text(scratch.write("t", start + "\xDF\x13")), "aψ𝜓");
  for (const char* rest : {"", "\xDF", "\x03\xC8"}) {
    EXPECT_THAT(error_of([&] { read_text(scratch.write("t", start + rest)); }),
                HasSubstr("UTF-16BE text, but byte 6 is not"));
  }
  EXPECT_THAT(error_of([&] { read_text(scratch.write("t", utf16("a", false) + "b")); }),
              HasSubstr("UTF-16LE text, but byte 4 is not"));
}

TEST(Files, AFailedWriteLosesNothing) {
  const Scratch scratch;
  const auto path = scratch.write("kept", "old");
  EXPECT_FALSE(write_if_absent(path, "new"));
  EXPECT_THAT(error_of([&] { write_atomically(path / "below", "x"); }), HasSubstr("cannot write"));
  EXPECT_EQ(read_text(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch / ""), {}), 1);
}

TEST(HamiltonianFile, TheThreeFormsAgree) {
  const MajoranaSum expected =
      to_majorana(PauliSum(0.5) + pauli('X', 0) * pauli('X', 1) - 0.5 * pauli('Z', 1));
  for (const char* text :
       {"QubitOperator:\n0.5 [] +\n0.25 [X1 X0] +\n(0.75+0j) [X0 X1] +\n0.5j [X1 Y1]",
        "A title\n\n# ノート\n1 [1^ 1] + [0^ 1] + [1^ 0] + -1.0 [1^ 0^] - 1e0 [0 1]\n",
        "0.5 () +\n1j (2, 1) +\n(-0+0.5j) (2, 3) + 0 (3,)"}) {
    EXPECT_LT((parse_hamiltonian(text).sum() - expected).one_norm(), 1e-15) << text;
  }
  EXPECT_EQ(parse_hamiltonian("1 [Z0]", 5).modes(), 5);
}

TEST(HamiltonianFile, ErrorsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 [Z0] +\n1 [Q1]", "line 2: expected an index"},
      {"1 [Z0] +\n", "expected a finite coefficient"},
      {"0,5 [Z0]", "decimal point"},
      {"nan [Z0]", "finite"},
      {"1 [X0 1^]", "mixes"},
      {"", "no term"},
      {"1 [0^ 1]", "not Hermitian"},
      {"BosonOperator:\n1 [0^ 0]", "only qubit"},
      {"1 [Z0", "the end"}};
  for (const auto& test : cases)
    EXPECT_THAT(error_of([&] { parse_hamiltonian(test.first); }), HasSubstr(test.second));
  EXPECT_THROW(parse_hamiltonian("1 [Z99999999999]"), LimitError);
  EXPECT_THROW(parse_hamiltonian("1 [0 1 2 3 4 5 6 7 8 9 10 11 12]"), LimitError);
}

TEST(CountsFile, EveryFormGivesTheSameCounts) {
  const Counts expected{{"0011", 5}, {"1000", 1200}};
  for (const char* text :
       {R"({"0011": 5, "10 00": 1200, "0000": 0})", R"({"counts": {"0x3": 5, "0b1000": 1200.0}})",
        "0011,2\n1000,1200\n0011,3", "Run 1\n\nbits;shots\n11;5,0\n1000;1200\n;\n",
        "# é\n\"0011\"\t5\t\n=\"1000\"\t1.2e3", "0011 5\n1000   1200"}) {
    EXPECT_EQ(parse_counts(text, 4), expected) << text;
  }
  EXPECT_EQ(parse_counts("1100,5\n1,1200", 4, BitOrder::kBig), expected);
}

TEST(CountsFile, ErrorsNameThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"011": 5})", "3 bits, not 4"},
      {"0011,1\n011,5", "line 2: the key has 3 bits"},
      {R"({"0x1f": 5})", "5 bits"},
      {R"({"0011": 5, "01)", "cut short"},
      {R"({"0011": 0.5})", "whole number"},
      {"0011,-2", "whole number"},
      {"0011;1.200", "thousands"},
      {"1.1E+11,4", "spreadsheet"},
      {R"({"0011": 1, "0011": 2})", "twice"},
      {"{}", "no shots"},
      {"0011,1\nTotal,1", "line 2"}};
  for (const auto& test : cases)
    EXPECT_THAT(error_of([&] { parse_counts(test.first, 4); }), HasSubstr(test.second));
}

TEST(CorrelationFile, EveryFormGivesTheSameMatrix) {
  for (const char* text : {"0,0.5\n-0.5,0", "Title\na;b\n0;0,5\n-0,5;0\n", "# c\n0 5e-1\n-.5   0",
                           "\tg0\tg1\ng0\t0\t0.5\ng1\t-0.5\t0", ",0,1\n0,0,0.5\n1,-0.5,0",
                           "0,1\n0,0.5\n-0.5,0", "\"0\",\"0,5\"\n\"-0,5\",\"0\""}) {
    const CorrelationFile file = parse_correlation(text);
    EXPECT_EQ(file.correlation, RealMatrix({{0, 0.5}, {-0.5, 0}})) << text;
    EXPECT_TRUE(file.warnings.empty());
  }
}

TEST(CorrelationFile, NoiseIsAWarningAndNonsenseAnError) {
  EXPECT_THAT(parse_correlation("0,1.03\n-1.01,0").warnings, testing::SizeIs(2));
  EXPECT_THAT(error_of([] { parse_correlation("0,-2\n2,0"); }), HasSubstr("above 1"));
  EXPECT_THAT(error_of([] { parse_correlation("1,0\n0,1"); }), HasSubstr("antisymmetric"));
  EXPECT_THAT(error_of([] { parse_correlation("0,0.5\nx,0"); }), HasSubstr("line 2, column 1"));
}

}  // namespace
}  // namespace tdoped
