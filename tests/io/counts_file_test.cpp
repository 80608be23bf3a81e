#include "tdoped/io/counts_file.h"

#include "support.h"

namespace tdoped {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

TEST(CountsFile, WhatToolsWriteEqualsThePlainForm) {
  const auto folder = source_path("tests/fixtures/counts");
  const Counts plain = read_counts(folder / "plain.json", 4);
  EXPECT_EQ(plain.at("0011"), 56522);
  for (const char* name : {"counter.json", "decimal.json", "frame.csv", "nested.json", "series.csv",
                           "three_columns.csv", "tuple.json"}) {
    std::vector<std::string> warnings;
    EXPECT_EQ(read_counts(folder / name, 4), plain) << name;
    EXPECT_EQ(read_counts(folder / name, 4, BitOrder::kLittle, warnings), plain) << name;
    EXPECT_THAT(warnings, IsEmpty()) << name;
  }
}

TEST(CountsFile, DictionariesAndTablesAreRead) {
  for (const char* text :
       {"Counter({3: 5, 8: 15})",
        "{np.str_('0011'): np.int64(5), '1000': tensor(15, dtype=int64),}",
        "counts = defaultdict(<class 'int'>, {(1, 1, 0, 0): 5, (0, 0, 0, np.int8(1)): 15})",
        "```json\n// c\n{\"\\u0030011\": 5, /* c */ \"1000\": 15}\n```",
        R"([{"layout": {"0": 2}, "p": {"0011": 0.25}, "data": {"counts": {"0x3": 5, "0x8": 15}}}])",
        R"({"shots": 20, "name": "a\"b", "histogram": {"3": 5, "8": 15}})",
        ",0,1\n0,0011,5\n1,1000,15", ",bitstring,count\n1,1000,15\n0,0011,5",
        ",count,probability\n0011,5,0.25\n1000,15,0.75", "0011;5;25,0 %\n1000;15;75,0 %",
        "count,state\n5,11\n15,1000", "Counts, final state\n0011,5\n1000,15",
        ",x,count\n0,0011,5\n1,1000,15", "0,1\n0,0\n3,5\n8,15",
        "shots,outcome,count\n20,3,5\n20,8,15", "\"(1, 1, 0, 0)\",5\n[0 0 0 1],15",
        "| bits | count |\n|---|---|\n| 0011 | 5 |\n| 1000 | 15 |",
        "Shots: 1000, 4 qubits\n2024-01-10 10:00\nbits,count,note\n0011,5\n1000,15"}) {
    std::vector<std::string> warnings;
    EXPECT_EQ(parse_counts(text, 4, BitOrder::kLittle, warnings),
              (Counts{{"0011", 5}, {"1000", 15}}))
        << text;
    EXPECT_THAT(warnings, IsEmpty()) << text;
  }
}

TEST(CountsFile, TheOrderAppliesToNumbersButNotToTuples) {
  EXPECT_EQ(parse_counts("{12: 5}", 4, BitOrder::kBig), (Counts{{"0011", 5}}));
  EXPECT_EQ(parse_counts("{(1, 1, 0, 0): 5}", 4, BitOrder::kBig), (Counts{{"0011", 5}}));
  EXPECT_EQ(parse_counts("{590295810358705651713: 5}", 70),  // 2^69 + 1
            (Counts{{"1" + std::string(68, '0') + "1", 5}}));
}

TEST(CountsFile, ASecondReadingIsAWarning) {
  const std::vector<std::tuple<std::string, Counts, std::string>> cases{
      {"1,7\n10,5", {{"0001", 7}, {"0010", 5}}, "line 2: '10' may be decimal"},
      {"{10: 5}", {{"1010", 5}}, "is read as decimal"},
      {R"({"0": 5})", {{"0000", 5}}, "one qubit alone"},
      {"0,1\n110,5", {{"0000", 1}, {"0110", 5}}, "may be a header"},
      {"1,1100", {{"0001", 1100}}, "may hold the bits"},
      {"bits,count,run\n0011,5,a\n1000,1,b", {{"0011", 5}, {"1000", 1}}, "'run' is not read"},
      {R"({"raw": {"0011": 4}, "counts": {"0011": 5}})", {{"0011", 5}}, "'raw' (line 1) is not"},
      {R"({"endian": "big", "counts": {"0011": 5}})", {{"0011", 5}}, "--bit-order"}};
  const Scratch folder;
  for (const auto& [text, counts, message] : cases) {
    std::vector<std::string> warnings;
    const auto path = folder.write("c", text);
    EXPECT_EQ(read_counts(path, 4, BitOrder::kLittle, warnings), counts) << text;
    EXPECT_THAT(warnings,
                ElementsAre(AllOf(testing::StartsWith(path.string()), HasSubstr(message))));
  }
  EXPECT_EQ(parse_counts("10,5", 4), (Counts{{"0010", 5}}));
  EXPECT_THAT(error_of([] { parse_counts(R"({"0": 5})", 4); }), HasSubstr("1 bit, not 4"));
}

TEST(CountsFile, NothingThatMayBeDataIsSkipped) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"0011;5\n1000,15", "line 1: 1 columns"},
      {"\"0011,5\n1000,15", "line 1"},
      {"|0011>: 5\n1000,15", "line 1"},
      {"bits,count\n0O11,five\n1000,15", "line 2"},
      {"0O11,5,0.25\n1000,15,0.75", "line 1"},
      {"3,x\n8,15", "line 1"},
      {"0011,5\n#N/A,15", "line 2"},
      {"####,5\n1000,15", "line 1"},
      {"```0011,5\n1000,15", "line 1"},
      {"0011,1,100", "column 3 does not follow"},
      {"bits,count\n0011,1,200", "line 2: 3 columns"},
      {"1,0011\n1,1000", "may hold the bits"},
      {"shot,bits\n1,1100\n2,1000", "may hold the bits"},
      {"bits,percent\n0011,25\n1000,75", "probabilities"},
      {"bits,shots,probability\n0011,20,0.25\n1000,20,0.75", "column 3 does not follow"},
      {"run,bits,count\na,0011,5\nb,0011,6", "line 3: the key comes twice"},
      {R"({"0": 1, "10": 5})", "may be decimal, or binary"},
      {R"({"0012": 1})", "not decimal"},
      {R"({"3": 1, "16": 5})", "'16' is no plain number below 2^4"},
      {"{(1, 1, 0, 0): 1, '0011': 5}", "tuples"},
      {R"({"counts": {"0011": 1}, "counts": {"1000": 5}})", "keep only one"},
      {R"({"counts": {"0011": 1}, "1000": 5})", "keep only one"},
      {R"([{"0011": 1}, {"1000": 5}])", "keep only one"},
      {R"({"bits": {"0": "0011", "2": "1000"}, "count": {"0": 5, "2": 1}})", "keep only one"},
      {R"({"layout": {"0": 3, "2": 1}, "memory": ["0011"]})", "no shots"},
      {R"({"probabilities": {"0011": 1.0}})", "probabilities"},
      {"{\"0011\": 1}\n{\"1000\": 5}", "line 2"},
      {"{\"caf\xE9\": 1}", "'caf\uFFFD' is not a bit string"},
      {"[[[[[[[[[[[[[[[[[[[[[[[[{", "too deeply"}};
  for (const auto& test : cases) {
    std::vector<std::string> warnings;
    EXPECT_THAT(error_of([&] { parse_counts(test.first, 4, BitOrder::kLittle, warnings); }),
                HasSubstr(test.second))
        << test.first;
  }
}

}  // namespace
}  // namespace tdoped
