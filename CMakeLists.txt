cmake_minimum_required(VERSION 3.22)
project(tdoped VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Compress, compile, learn and test t-doped fermionic Gaussian states")

option(TDOPED_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(TDOPED_BENCHMARKS "Build the benchmarks" OFF)
option(TDOPED_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(TDOPED_MPI "Share work among MPI ranks, if MPI is found" ON)
option(TDOPED_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(core)
add_subdirectory(experiments/harness)
add_subdirectory(cli)

# Every file in these two folders registers itself, so adding one needs no other edit.
file(GLOB experiment_sources CONFIGURE_DEPENDS experiments/*.cpp)
file(GLOB_RECURSE claim_sources CONFIGURE_DEPENDS proofs-checks/*.cpp)
add_library(tdoped_paper OBJECT EXCLUDE_FROM_ALL ${experiment_sources} ${claim_sources})
tdoped_configure(tdoped_paper)
target_compile_options(tdoped_paper PRIVATE -O1)
target_include_directories(tdoped_paper PRIVATE proofs-checks)
target_link_libraries(tdoped_paper PUBLIC tdoped::harness)

add_executable(tdoped)
target_link_libraries(tdoped PRIVATE tdoped_paper tdoped::main)

if(TDOPED_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(TDOPED_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
