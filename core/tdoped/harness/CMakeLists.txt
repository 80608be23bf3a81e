# Looked up at every build, and rewritten only when the commit changes.
set(commit_source ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
add_custom_target(tdoped_commit BYPRODUCTS ${commit_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${commit_source}
          -P ${PROJECT_SOURCE_DIR}/cmake/write_commit.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(tdoped_harness STATIC ${sources} ${commit_source})
add_library(tdoped::harness ALIAS tdoped_harness)
set_target_properties(tdoped_harness PROPERTIES EXPORT_NAME harness)
add_dependencies(tdoped_harness tdoped_commit)
tdoped_configure_front(tdoped_harness)
tdoped_unite(tdoped_harness WHOLE ${sources})
target_include_directories(tdoped_harness SYSTEM PRIVATE ${TDOPED_LINKED_HEADERS})
target_compile_definitions(tdoped_harness PRIVATE TDOPED_VERSION="${PROJECT_VERSION}"
  TDOPED_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
target_link_libraries(tdoped_harness
  PUBLIC tdoped::core
  PRIVATE tdoped::cmark rapidcheck Boost::iostreams Boost::filesystem OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
if(TDOPED_MPI AND MPI_CXX_FOUND)
  target_compile_definitions(tdoped_harness PRIVATE TDOPED_WITH_MPI)
  target_link_libraries(tdoped_harness PRIVATE MPI::MPI_CXX)
endif()
