// What the text readers ask of a line before they skip it.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

namespace tdoped::detail {

inline constexpr std::string_view kDigits = "0123456789";

/// Whether the text is not empty and has only those characters.
bool consists_of(std::string_view text, std::string_view characters);

/// Whether the name contains one of the lower-case parts, in any case.
bool mentions(std::string_view name, std::initializer_list<std::string_view> parts);

/// The length of the leading name, such as `H_0` or `np.int64`.
std::size_t name_length(std::string_view text);

/// The pieces between blanks, quotes, brackets and every separator that CSV may have.
std::vector<std::string_view> words_of(std::string_view line);

/// Whether there are several words and all are numbers.
bool are_numbers(const std::vector<std::string_view>& words);

/// Whether the first line is a `#` comment or a Markdown code fence. What a spreadsheet writes for
/// a lost value, such as `#N/A`, is no comment, and a fence with data after it is no fence.
bool is_remark(std::string_view text);

}  // namespace tdoped::detail
