// Each is defined in the file of its name in commands/.
#pragma once

#include "command.h"

namespace tdoped::cli {

Command list_command();
Command check_command();
Command hunt_command();
Command run_command();
Command reproduce_command();
Command analyze_command();
Command compress_command();
Command compile_command();
Command sample_command();
Command expect_command();
Command distance_command();
Command evolve_command();
Command ground_command();
Command learn_command();
Command learn_unitary_command();
Command test_command();
Command plan_command();
Command measure_command();

}  // namespace tdoped::cli
