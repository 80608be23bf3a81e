#include <cstdlib>
#include <memory>
#include <regex>

#include <cmark-gfm-extension_api.h>
#include <cmark-gfm.h>
#include <fmt/format.h>

#include "tdoped/harness/output/report.h"
#include "tdoped/harness/output/tool.h"
#include "tdoped/io/files.h"
#include "tdoped/io/text/text.h"

// Its own header, as conda-forge has it, includes a file that is not installed.
extern "C" void cmark_gfm_core_extensions_ensure_registered();

namespace tdoped::detail {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>tdoped: results</title>
<link rel="icon" href="data:,">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 72rem;
       margin: 0 auto; padding: 0 1rem 4rem; overflow-wrap: break-word }
p, ul { max-width: 50rem }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }
h3 { margin-top: 2rem }
a { color: #005a8f }
h2 a, h3 a, td a[id] { color: inherit; text-decoration: none }
[id] { scroll-margin-top: 3rem }
tr:has(:target), h3:has(:target) { background: #fff6cc }
img { max-width: 100% }
code { font-size: 0.85em; background: #f2f2f2; padding: 0.1em 0.3em }
li code { display: inline-block; max-width: calc(100% - 1em); overflow-x: auto; white-space: nowrap;
          vertical-align: bottom }
.wide { overflow-x: auto }
.wide svg { width: 100%; min-width: 36rem; max-width: 56rem; height: auto }
table { border-collapse: collapse; font-size: 0.9rem }
th, td { text-align: left; vertical-align: top; padding: 0.35rem 0.6rem; border-bottom: 1px solid #ddd }
td:first-child { white-space: nowrap }
td:has(> em) { min-width: 17rem }
td > em { font-style: normal }
.verdict { padding: 0.1em 0.45em; border-radius: 0.3em; font-weight: 600; white-space: nowrap }
@media (max-width: 45rem) {
  table:has(em) thead { display: none }
  tr:has(em) { display: flex; flex-wrap: wrap; padding: 0.5rem 0; border-bottom: 1px solid #ddd }
  tr:has(em) td { border: 0; padding: 0.1rem 0.8rem 0.1rem 0 }
  tr:has(em) td:empty { display: none }
  td:has(> em), tr:has(em) td:last-child { flex-basis: 100% }
  tr:has(em) td:nth-child(4)::before { content: "Worst ratio " }
  tr:has(em) td:nth-child(5):not(:last-child)::before { content: "Rests on " }
  tr:has(em) td:nth-child(6)::before { content: "Used by " }
}
</style>
</head>
<body>
)";

void replace_all(std::string& text, std::string_view old, std::string_view fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos;
       at = text.find(old, at + fresh.size()))
    text.replace(at, old.size(), fresh);
}

/// Any HTML in the Markdown is left out, so the tags of the result are all the library's own.
std::string html_of(const std::string& markdown) {
  cmark_gfm_core_extensions_ensure_registered();
  const std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser(
      cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free);
  cmark_parser_attach_syntax_extension(parser.get(), cmark_find_syntax_extension("table"));
  cmark_parser_feed(parser.get(), markdown.data(), markdown.size());
  const std::unique_ptr<cmark_node, void (*)(cmark_node*)> tree(cmark_parser_finish(parser.get()),
                                                                cmark_node_free);
  const std::unique_ptr<char, void (*)(void*)> html(
      cmark_render_html(tree.get(), CMARK_OPT_DEFAULT,
                        cmark_parser_get_syntax_extensions(parser.get())),
      std::free);
  return html.get();
}

std::string graph_of(const ReportContents& contents, std::vector<std::string>& warnings) {
  try {
    if (contents.has_graph) {
      const std::string svg =
          drawn_by(kGraphviz, "-Tsvg", [&](const std::filesystem::path& script) {
            write_atomically(script, contents.ledger.graph());
          });
      return R"(<div class="wide">)" + svg.substr(std::min(svg.size(), svg.find("<svg"))) +
             "</div>";
    }
  } catch (const InputError& error) {
    warnings.push_back(std::string("the page has no graph of the statements: ") + error.what());
  }
  return "<p><strong>The graph is left out, since Graphviz could not be run.</strong></p>";
}

}  // namespace

std::string report_page(const ReportContents& contents, std::vector<std::string>& warnings) {
  std::string body = html_of(valid_utf8(whole_report(contents)));
  body = std::regex_replace(body, std::regex(R"re(<a href="#([\w-]+)" title="here">)re"),
                            R"(<a id="$1" href="#$1">)");
  replace_all(body, "<table>", R"(<div class="wide"><table>)");
  replace_all(body, "</table>", "</table></div>");
  for (const VerdictKind& kind : kVerdicts) {
    replace_all(body, fmt::format("<strong>{}</strong>", kind.name),
                fmt::format(R"(<span class="verdict" style="background: {}">{}</span>)",
                            kind.colour, kind.name));
  }
  if (!contents.ledger.rows.empty())
    replace_all(body, fmt::format("<p>{}</p>", kGraphPlace), graph_of(contents, warnings));
  return std::string(kHead) + body + "</body>\n</html>\n";
}

}  // namespace tdoped::detail
