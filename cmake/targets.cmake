# Header-only libraries, which nothing installed needs.
find_package(nlohmann_json 3.11 REQUIRED)
find_path(TDOPED_SPECTRA_DIR Spectra/SymEigsSolver.h REQUIRED)
find_path(TDOPED_GNUPLOT_IOSTREAM_DIR gnuplot-iostream.h REQUIRED)

# Headers are included as "tdoped/FOLDER/NAME.h", in this tree as when installed.
set(TDOPED_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${TDOPED_INCLUDE_DIR}/tdoped)
function(tdoped_expose_headers folder)
  get_filename_component(name ${folder} NAME)
  file(CREATE_LINK ${folder} ${TDOPED_INCLUDE_DIR}/tdoped/${name} SYMBOLIC)
  if(PROJECT_IS_TOP_LEVEL)
    install(DIRECTORY ${folder} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tdoped
            FILES_MATCHING PATTERN "*.h" PATTERN "detail" EXCLUDE)
  endif()
endfunction()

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
