cmake_minimum_required(VERSION 3.22)
project(my_tdoped LANGUAGES CXX)

find_package(tdoped 1 REQUIRED)

add_executable(my_tdoped interaction_angle.cpp fidelity_bound.cpp)
target_link_libraries(my_tdoped PRIVATE tdoped::main)
