# A folder includes only those before it.
set(patterns base linalg operators gaussian states circuits learning impurity io device)
list(TRANSFORM patterns REPLACE ".+" "tdoped/\\0/*.cpp")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
list(FILTER sources EXCLUDE REGEX "base/kernels/wide/")
add_library(tdoped_core STATIC ${sources})
add_library(tdoped::core ALIAS tdoped_core)
set_target_properties(tdoped_core PROPERTIES EXPORT_NAME core)
tdoped_configure(tdoped_core)
tdoped_unite(tdoped_core ${sources})
target_compile_features(tdoped_core PUBLIC cxx_std_20)
target_include_directories(tdoped_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${TDOPED_FORWARDERS}>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(tdoped_core SYSTEM PRIVATE ${TDOPED_LINKED_HEADERS})
# Fixed alignments keep Eigen's layout the same whatever -march a user compiles with.
target_compile_definitions(tdoped_core PUBLIC
  EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
target_link_libraries(tdoped_core
  PUBLIC Eigen3::Eigen fmt::fmt tdoped::lapack
  PRIVATE OpenMP::OpenMP_CXX PkgConfig::TDOPED_ZIP Boost::headers
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(TDOPED_SANITIZE)
  file(GLOB_RECURSE parsers tdoped/io/*.cpp)
  set_source_files_properties(${parsers} PROPERTIES
    COMPILE_OPTIONS -fsanitize=fuzzer-no-link SKIP_PRECOMPILE_HEADERS ON)
endif()

file(GLOB kernel_sources CONFIGURE_DEPENDS tdoped/base/kernels/wide/*.cpp)
function(tdoped_add_kernels name lanes)
  add_library(tdoped_kernels_${name} OBJECT ${kernel_sources})
  tdoped_warnings(tdoped_kernels_${name})
  target_include_directories(tdoped_kernels_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(tdoped_kernels_${name} PRIVATE
    TDOPED_LANES=${lanes} TDOPED_WIDTH=${name}
    TDOPED_KERNELS=${name}_kernels TDOPED_KERNELS_NAME="${name}")
  target_compile_options(tdoped_kernels_${name} PRIVATE -O2 -ffp-contract=fast ${ARGN})
  target_sources(tdoped_core PRIVATE $<TARGET_OBJECTS:tdoped_kernels_${name}>)
endfunction()
tdoped_add_kernels(portable 2)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  tdoped_add_kernels(avx2 4 -mavx2 -mfma -mpopcnt)
  tdoped_add_kernels(avx512 8 -mavx512f -mfma -mpopcnt)
endif()

file(CONFIGURE OUTPUT front_header.cpp CONTENT "")
add_library(tdoped_front_header OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/front_header.cpp)
tdoped_configure_front(tdoped_front_header)
target_link_libraries(tdoped_front_header PRIVATE tdoped::core)

add_subdirectory(tdoped/harness)
add_subdirectory(tdoped/api)
