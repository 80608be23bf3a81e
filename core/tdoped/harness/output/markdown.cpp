#include "tdoped/harness/output/markdown.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tdoped::detail::markdown {

std::string literal(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    if (std::string_view("\\`*_[]<>|#$&~").find(letter) != std::string_view::npos) result += '\\';
    result += letter == '\n' || letter == '\r' ? ' ' : letter;
  }
  return result;
}

std::string code(const std::string& text) {
  const bool is_plain = text.find_first_of("`|\n\r") == std::string::npos;
  return is_plain ? "`" + text + "`" : literal(text);
}

std::string link(const std::string& label, const std::string& address) {
  std::string escaped;
  for (const unsigned char letter : address) {
    const bool is_plain = std::isalnum(letter) != 0 ||
                          std::string_view("-_./#").find(letter) != std::string_view::npos;
    escaped +=
        is_plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
  }
  return fmt::format("[{}]({})", label, escaped);
}

std::string row(const std::vector<std::string>& cells) {
  return fmt::format("| {} |\n", fmt::join(cells, " | "));
}

std::string header(const std::vector<std::string>& cells) {
  return "\n" + row(cells) + row(std::vector<std::string>(cells.size(), "---"));
}

std::string table(const Table& table) {
  if (table.rows.empty()) return "";
  const std::vector<Record::Entry>& columns = table.rows[0].entries();
  std::vector<std::string> cells(columns.size());
  std::ranges::transform(columns, cells.begin(),
                         [](const auto& entry) { return literal(entry.first); });
  std::string text = header(cells);
  for (const Record& record : table.rows) {
    std::ranges::transform(columns, cells.begin(), [&](const auto& entry) {
      return record.has(entry.first) ? literal(record.text(entry.first)) : "";
    });
    text += row(cells);
  }
  return text;
}

}  // namespace tdoped::detail::markdown
