# A process can hold only one shared libstdc++, and an old system's is too old. So all the C++ is
# linked into the module, which exports its entry point and nothing else.
set(TDOPED_PYTHON ON CACHE BOOL "")
set(TDOPED_MPI OFF CACHE BOOL "")
set(Boost_USE_STATIC_LIBS ON CACHE BOOL "")
set(CMAKE_PREFIX_PATH ${CMAKE_BINARY_DIR}/unpacked/usr CACHE PATH "")
set(CMAKE_LIBRARY_ARCHITECTURE x86_64-linux-gnu CACHE STRING "")
# With a type of its own, pybind11 shares no state with modules that have another C++ runtime.
set(CMAKE_CXX_FLAGS [[-DFMT_HEADER_ONLY -DPYBIND11_COMPILER_TYPE=\"tdoped\"]] CACHE STRING "")
set(CMAKE_MODULE_LINKER_FLAGS
    "-static-libstdc++ -s \"-Wl,--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map\""
    CACHE STRING "")
