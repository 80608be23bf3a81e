// The report, short in Markdown and whole as a page. Neither holds a date, so equal results give
// equal files.
#pragma once

#include "tdoped/harness/output/ledger.h"
#include "tdoped/harness/running/experiments.h"

namespace tdoped::detail {

struct ReportContents {
  const std::vector<ExperimentResult>& experiments;
  const std::vector<ClaimResult>& claims;
  const Ledger& ledger;
  const RunOptions& options;
  std::filesystem::path folder;  ///< Where it will be, for the links to source files.
  bool has_figures;              ///< Whether gnuplot is installed.
  bool has_graph;                ///< Whether Graphviz is.
};

/// README.md.
std::string short_report(const ReportContents& contents);

/// A line of the whole report, where the page has its graph.
inline constexpr std::string_view kGraphPlace = "THE GRAPH";
/// Markdown for the page. A link with the title "here" is the target of its own address.
std::string whole_report(const ReportContents& contents);

/// index.html, which needs no network. If Graphviz fails, it and `warnings` say so.
std::string report_page(const ReportContents& contents, std::vector<std::string>& warnings);

}  // namespace tdoped::detail
