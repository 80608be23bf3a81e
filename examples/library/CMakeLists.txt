cmake_minimum_required(VERSION 3.22)
project(learn_a_circuit LANGUAGES CXX)

if(TDOPED_URL)
  include(FetchContent)
  FetchContent_Declare(tdoped GIT_REPOSITORY ${TDOPED_URL} GIT_TAG ${TDOPED_TAG})
  FetchContent_MakeAvailable(tdoped)
else()
  find_package(tdoped 1 REQUIRED)
endif()

add_executable(learn_a_circuit learn_a_circuit.cpp)
target_link_libraries(learn_a_circuit PRIVATE tdoped::core)
