# The folders of these two may be /usr/include, whose other headers must not reach a compiler that
# has its own. So the targets see only links to them.
set(TDOPED_LINKED_HEADERS ${PROJECT_BINARY_DIR}/linked)
file(MAKE_DIRECTORY ${TDOPED_LINKED_HEADERS})
file(CREATE_LINK ${TDOPED_SPECTRA_DIR}/Spectra ${TDOPED_LINKED_HEADERS}/Spectra SYMBOLIC)
file(CREATE_LINK ${TDOPED_GNUPLOT_IOSTREAM_DIR}/gnuplot-iostream.h
     ${TDOPED_LINKED_HEADERS}/gnuplot-iostream.h SYMBOLIC)

function(tdoped_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Wno-missing-field-initializers -Wno-psabi
    $<$<BOOL:${TDOPED_WERROR}>:-Werror>)
  # Clang reports what libstdc++ 12 itself calls in stable_sort. GCC still finds our own uses.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()

# Warnings, and a precompiled Eigen and standard library.
function(tdoped_configure target)
  tdoped_warnings(${target})
  # Complex products need no recovery from infinities. And GCC is spared most of its garbage
  # collections.
  target_compile_options(${target} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules --param=ggc-min-heapsize=1000000>)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <filesystem> <functional> <map> <optional> <random> <span> <variant> <vector>
    <Eigen/Core> <fmt/format.h> ${ARGN})
endfunction()

# The same for the libraries above the core. They hold no hot loop, and share one precompiled header,
# so their flags must agree.
function(tdoped_configure_front target)
  tdoped_configure(${target})
  target_compile_options(${target} PRIVATE -O1)
  target_link_libraries(${target} PRIVATE OpenMP::OpenMP_CXX)
  if(NOT target STREQUAL "tdoped_front_header")
    set_property(TARGET ${target} PROPERTY PRECOMPILE_HEADERS)
    target_precompile_headers(${target} REUSE_FROM tdoped_front_header)
  endif()
endfunction()

# Compiles each folder of the current one, with its subfolders, as one source, so that Eigen's
# templates are made once for all its files. Names in their anonymous namespaces must then differ.
# With WHOLE, all the sources are one. With ALWAYS it does not depend on TDOPED_UNITY.
function(tdoped_unite target)
  cmake_parse_arguments(PARSE_ARGV 1 unite "WHOLE;ALWAYS" "" "")
  if(NOT TDOPED_UNITY AND NOT unite_ALWAYS)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${unite_UNPARSED_ARGUMENTS})
    file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
    set(group ${target})
    if(NOT unite_WHOLE AND path MATCHES "^(tdoped/)?([^/]+)/")
      set(group ${CMAKE_MATCH_2})
    endif()
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    list(APPEND groups ${group})
  endforeach()
  list(REMOVE_DUPLICATES groups)
  list(LENGTH groups count)
  if(count EQUAL 1 AND NOT unite_WHOLE)
    set_target_properties(${target} PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
  endif()
endfunction()
