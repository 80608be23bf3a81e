#include <algorithm>
#include <csignal>
#include <cstdio>

#include <fmt/core.h>

#include "command.h"

#include "tdoped/commands/front.h"

namespace tdoped::cli {
namespace {

void print(const std::string& text) {
  if (commands::Cluster::rank() != 0) return;
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output");
  }
}

std::string dumped(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// What a first word such as --help prints; empty for any other word.
std::string page_for(const std::string& word) {
  if (word == "--help" || word == "-h" || word == "help") return overview();
  if (word == "--version") return "tdoped " TDOPED_VERSION "\n";
  return word == "--reference" ? reference() : "";
}

/// `printed` records that standard output has had its one result.
int run(const std::vector<std::string>& words, bool& printed) {
  if (words.empty()) throw InputError("no command\n\n" + overview());
  if (const std::string page = page_for(words[0]); !page.empty()) {
    print(page);
    return 0;
  }
  const Command& command = find_command(words[0]);
  const Arguments arguments(command.options + common_options(), {words.begin() + 1, words.end()});
  if (arguments.has("help")) {
    print(help(command));
    return 0;
  }
  if (commands::Cluster::rank() != 0 && !command.shares_work) return 0;
  const Output output = execute(command, arguments);
  printed = true;
  print(arguments.has("json") ? dumped(output.json) : output.text);
  if (commands::Cluster::rank() != 0) return 0;
  for (const std::string& warning : output.warnings)
    fmt::print(stderr, "tdoped: warning: {}\n", warning);
  for (const auto& save : output.saves) save();
  return output.status;
}

}  // namespace

int run_program(const std::vector<std::string>& words) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file over `ulimit -f` is then an error like a full disk.
  const commands::Cluster cluster;
  bool printed = false;
  const auto fail = [&](int status, const std::string& message) {
    std::fputs(("tdoped: " + message + "\n").c_str(), stderr);
    if (!printed && commands::Cluster::rank() == 0 &&
        std::count(words.begin(), words.end(), "--json") > 0) {
      std::fputs(dumped({{"error", message}}).c_str(), stdout);
    }
    commands::Cluster::abandon(status);
    return status;
  };
  try {
    return run(words, printed);
  } catch (const LimitError& error) {
    return fail(3, error.what());
  } catch (const std::bad_alloc&) {
    return fail(3, "out of memory");
  } catch (const std::exception& error) {
    return fail(2, error.what());
  }
}

}  // namespace tdoped::cli
