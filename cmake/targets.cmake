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

# Compiles the sources of each folder as one, so that Eigen's templates are made once for them all.
# Names in their anonymous namespaces must then differ.
function(tdoped_unite target)
  if(NOT TDOPED_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${source})
    cmake_path(GET folder PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    list(APPEND groups ${group})
  endforeach()
  list(REMOVE_DUPLICATES groups)
  list(LENGTH groups count)
  if(count LESS 4)
    set_target_properties(${target} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  endif()
endfunction()
