# Header-only libraries, which nothing installed needs.
find_package(nlohmann_json 3.11 REQUIRED)
find_path(TDOPED_SPECTRA_DIR Spectra/SymEigsSolver.h REQUIRED)
find_path(TDOPED_GNUPLOT_IOSTREAM_DIR gnuplot-iostream.h REQUIRED)

function(tdoped_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Wno-missing-field-initializers $<$<BOOL:${TDOPED_WERROR}>:-Werror>)
endfunction()

# Warnings, and a precompiled Eigen and standard library.
function(tdoped_configure target)
  tdoped_warnings(${target})
  # Complex products need no recovery from infinities.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules>)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <filesystem> <functional> <map> <optional> <random> <span> <variant> <vector>
    <Eigen/Core> <fmt/format.h> ${ARGN})
endfunction()
