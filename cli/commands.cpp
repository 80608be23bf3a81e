#include "commands.h"

namespace tdoped::cli {

std::vector<Command> all_commands() {
  return {list_command(),      check_command(),   hunt_command(),          run_command(),
          reproduce_command(), analyze_command(), compress_command(),      compile_command(),
          sample_command(),    expect_command(),  distance_command(),      evolve_command(),
          ground_command(),    learn_command(),   learn_unitary_command(), test_command(),
          plan_command(),      measure_command()};
}

}  // namespace tdoped::cli
