#include <algorithm>

#include <fmt/core.h>

#include "command.h"

#include "tdoped/commands/front.h"

namespace tdoped::cli {
namespace {

void check_operand_count(const Command& command, std::size_t count) {
  const std::string& pattern = command.operands;
  const std::size_t named =
      pattern.empty() ? 0 : 1 + std::count(pattern.begin(), pattern.end(), ' ');
  const std::size_t least = named - std::count(pattern.begin(), pattern.end(), '[');
  if (count >= least && (count <= named || pattern.find("...") != std::string::npos)) return;
  throw InputError(fmt::format("'{}' takes {}, but got {} operands. For example: {}", command.name,
                               pattern.empty() ? "only options" : pattern, count, command.example));
}

}  // namespace

const Command& find_command(const std::string& name) {
  static const std::vector<Command> known = all_commands();
  const auto command = std::ranges::find(known, name, &Command::name);
  if (command != known.end()) return *command;
  throw InputError("unknown command " + commands::excerpt(name) + "\n\n" + overview());
}

Output execute(const Command& command, const Arguments& arguments) {
  // Every command takes these, so a bad value is an error even where it has no effect.
  std::ignore = std::tuple(arguments.seed(), arguments.memory());
  commands::require_kernels();
  check_operand_count(command, arguments.operands().size());
  const commands::ThreadCount threads(
      arguments.has("threads") ? std::optional(arguments.integer("threads", 1)) : std::nullopt);

  Output output = command.run(arguments);
  if (!output.warnings.empty()) output.json["warnings"] = output.warnings;
  return output;
}

}  // namespace tdoped::cli
