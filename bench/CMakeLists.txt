find_package(benchmark REQUIRED)

add_executable(tdoped_bench kernels_bench.cpp scaling_bench.cpp ../tests/circuits/router.cpp)
target_include_directories(tdoped_bench PRIVATE ../tests)
tdoped_warnings(tdoped_bench)
target_link_libraries(tdoped_bench PRIVATE tdoped::harness OpenMP::OpenMP_CXX benchmark::benchmark_main)

add_executable(hunt_power hunt_power.cpp ../tests/harness/known_inequalities.cpp)
tdoped_warnings(hunt_power)
target_include_directories(hunt_power PRIVATE ../tests)
target_link_libraries(hunt_power PRIVATE tdoped_paper)
