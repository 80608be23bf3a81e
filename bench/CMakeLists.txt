find_package(benchmark REQUIRED)

add_executable(tdoped_bench kernels_bench.cpp scaling_bench.cpp)
tdoped_warnings(tdoped_bench)
target_link_libraries(tdoped_bench PRIVATE tdoped::harness OpenMP::OpenMP_CXX benchmark::benchmark_main)
