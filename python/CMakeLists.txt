# The target `python` leaves the package in python/tdoped of the build folder.
if(NOT DEFINED Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)  # The one that Debian's NumPy is for.
endif()
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_path(TDOPED_PYBIND11_DIR pybind11/pybind11.h REQUIRED)

set(package ${CMAKE_CURRENT_BINARY_DIR}/tdoped)
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(tdoped_native MODULE WITH_SOABI ${sources})
set_target_properties(tdoped_native PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  BUILD_WITH_INSTALL_RPATH ON)
tdoped_configure(tdoped_native)
tdoped_unite(tdoped_native ${sources})
target_compile_options(tdoped_native PRIVATE -O1)
target_compile_definitions(tdoped_native PRIVATE TDOPED_VERSION="${PROJECT_VERSION}")
target_include_directories(tdoped_native PRIVATE ${PROJECT_SOURCE_DIR}/cli)
target_include_directories(tdoped_native SYSTEM PRIVATE ${TDOPED_PYBIND11_DIR})
# No symbol of the libraries can then meet one of another extension.
target_link_options(tdoped_native PRIVATE LINKER:--exclude-libs,ALL)
target_link_libraries(tdoped_native PRIVATE
  tdoped_paper tdoped::main tdoped_commands nlohmann_json::nlohmann_json)

file(GLOB files CONFIGURE_DEPENDS tdoped/*.py tdoped/*.pyi tdoped/py.typed)
add_custom_target(python ALL COMMAND ${CMAKE_COMMAND} -E copy_if_different ${files} ${package})
add_dependencies(python tdoped_native)

if(TDOPED_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(file ${tests})
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND ${Python3_EXECUTABLE} -B -m pytest -q ${file})
    set_property(TEST Python.${name} PROPERTY ENVIRONMENT
      PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR} TDOPED_PROGRAM=$<TARGET_FILE:tdoped>)
  endforeach()
endif()
