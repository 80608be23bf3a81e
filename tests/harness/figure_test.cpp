#include "tdoped/harness/figure.h"

#include "support.h"

#include "tdoped/io/files.h"

namespace tdoped {
namespace {

TEST(Figure, AnyTextGivesValidXml) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"caf\xE9.qasm", "caf\uFFFD.qasm"},
      {"é ノ 😀 <&", "é ノ 😀 &lt;&amp;"},
      {"cut\xE3\x83", "cut\uFFFD\uFFFD"},
      {"long\xC0\xAF", "long\uFFFD\uFFFD"},
      {"half\xED\xA0\x80", "half\uFFFD\uFFFD\uFFFD"},
      {"none\xEF\xBF\xBF", "none\uFFFD\uFFFD\uFFFD"},
      {"high\xF4\x90\x80\x80", "high\uFFFD\uFFFD\uFFFD\uFFFD"},
      {"bell\a.", "bell ."},
      {"&#x1;", "&amp;\u200B#x1;"},
      {"a]]>", "a]]\u200B>"}};
  Figure figure;
  for (const auto& [text, shown] : cases)
    figure.push_back({.title = text, .x = {text}, .series = {{text, {0, 1}, {0, 1}}}});
  const Scratch folder;
  save_figure(figure, folder / "x.svg");
  const std::string picture = read_bytes(folder / "x.svg", 1e7);
  for (const auto& [text, shown] : cases) {
    EXPECT_NE(picture.find(shown), std::string::npos) << shown;
    EXPECT_EQ(picture.find(text), std::string::npos) << shown;
  }
}

}  // namespace
}  // namespace tdoped
