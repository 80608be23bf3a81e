# The target `python` leaves the package in python/tdoped of the build folder.
if(NOT DEFINED Python3_EXECUTABLE AND TDOPED_CONDA)
  set(Python3_EXECUTABLE ${TDOPED_CONDA}/bin/python3)
elseif(NOT DEFINED Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)  # The one that Debian's NumPy is for.
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_path(TDOPED_PYBIND11_DIR pybind11/pybind11.h REQUIRED)

# A process has one library of each name, and NumPy's libopenblas.so.0 may be another build, which
# ignores our OpenMP threads. So the module has a copy of its own, if there is an archive.
cmake_path(REPLACE_EXTENSION TDOPED_OPENBLAS .a OUTPUT_VARIABLE blas_archive)
find_library(TDOPED_FORTRAN NAMES libgfortran.so.5 gfortran)
if(EXISTS ${blas_archive} AND TDOPED_FORTRAN)
  set(own_blas tdoped::harness tdoped::core ${TDOPED_LAPACKE} ${blas_archive} ${TDOPED_FORTRAN})
endif()

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
function(tdoped_configure_module target folder)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${folder} CXX_VISIBILITY_PRESET hidden
    BUILD_WITH_INSTALL_RPATH ON)
  tdoped_configure(${target})
  tdoped_unite(${target} ALWAYS ${sources})
  target_compile_options(${target} PRIVATE -O1)
  target_compile_definitions(${target} PRIVATE TDOPED_VERSION="${PROJECT_VERSION}")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cli)
  target_include_directories(${target} SYSTEM PRIVATE ${TDOPED_PYBIND11_DIR})
  # No symbol of the libraries can then meet one of another extension.
  target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL,--as-needed)
  # An RPATH adds to the interpreter's, where a RUNPATH would hide it. In a conda environment that
  # one finds the newer libstdc++ and libgomp, which the other packages need.
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  target_link_libraries(${target} PRIVATE
    tdoped_paper tdoped::main nlohmann_json::nlohmann_json rapidcheck ${own_blas})
endfunction()

set(package ${CMAKE_CURRENT_BINARY_DIR}/tdoped)
Python3_add_library(tdoped_native MODULE WITH_SOABI ${sources})
tdoped_configure_module(tdoped_native ${package})

# setup.py names the headers of its interpreter. For another than the one above, only the module is
# compiled again, and the package here stays as it is.
set(for_pip tdoped_native)
if(TDOPED_PIP_HEADERS AND NOT TDOPED_PIP_HEADERS IN_LIST Python3_INCLUDE_DIRS)
  set(for_pip tdoped_other_native)
  add_library(${for_pip} MODULE EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${for_pip} SYSTEM PRIVATE ${TDOPED_PIP_HEADERS})
  tdoped_configure_module(${for_pip} ${CMAKE_CURRENT_BINARY_DIR}/other)
endif()
add_custom_target(pip_module
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:${for_pip}> for_pip.so DEPENDS ${for_pip})

file(GLOB files CONFIGURE_DEPENDS tdoped/*.py tdoped/*.pyi tdoped/py.typed)
add_custom_target(python ALL COMMAND ${CMAKE_COMMAND} -E copy_if_different ${files} ${package}
  COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/write_stub.py $<TARGET_FILE:tdoped_native>)
add_dependencies(python tdoped_native)

if(TDOPED_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(file ${tests})
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND ${Python3_EXECUTABLE} -B -m pytest -q ${file})
    set_property(TEST Python.${name} PROPERTY ENVIRONMENT
      PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR} TDOPED_PROGRAM=$<TARGET_FILE:tdoped>
      TDOPED_WITH_MPI=$<AND:$<BOOL:${TDOPED_MPI}>,$<BOOL:${MPI_CXX_FOUND}>>)
  endforeach()
endif()
