#include "bindings.h"

PYBIND11_MODULE(_native, module) {
  using namespace tdoped::python;
  module.attr("version") = TDOPED_VERSION;
  bind_errors();
  bind_arrays(module);
  bind_operands(module);
  bind_states(module);
  bind_tables(module);
  bind_figures(module);
  bind_random(module);
  bind_entries(module);
  bind_commands(module);
}
