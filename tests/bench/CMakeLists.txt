if(NOT TARGET vlit_cli)
    return()
endif()

vlit_add_test(bench_workloads workloads.c)
vlit_add_test(bench_race race.c)
target_link_libraries(test_bench_workloads PRIVATE vlit_cli)
target_link_libraries(test_bench_race PRIVATE vlit_cli)
