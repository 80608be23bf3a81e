# Every file in experiments/ and proofs-checks/ registers itself, so adding one needs no other edit.
file(GLOB experiment_sources CONFIGURE_DEPENDS experiments/*.cpp)
file(GLOB_RECURSE claim_sources CONFIGURE_DEPENDS proofs-checks/*.cpp)
add_library(tdoped_paper OBJECT ${experiment_sources} ${claim_sources})
tdoped_embed_worst(tdoped_paper)
tdoped_configure(tdoped_paper)
target_compile_options(tdoped_paper PRIVATE -O1)
target_include_directories(tdoped_paper PRIVATE proofs-checks)
target_link_libraries(tdoped_paper PUBLIC tdoped::harness)
