find_package(GTest REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(tdoped_tests ${sources} support.cpp reference/oracle.cpp)
tdoped_configure(tdoped_tests <gmock/gmock.h>)
target_compile_options(tdoped_tests PRIVATE -O1)
target_include_directories(tdoped_tests PRIVATE .)
target_compile_definitions(tdoped_tests PRIVATE TDOPED_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(tdoped_tests PRIVATE tdoped::core GTest::gmock_main)

include(GoogleTest)
gtest_discover_tests(tdoped_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
