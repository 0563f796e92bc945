if(NOT UNIX) # guard pages and threads are POSIX's
    return()
endif()
find_package(Threads REQUIRED)

vlit_add_test(cpu_culling culling.c)
target_include_directories(test_cpu_culling PRIVATE ${PROJECT_SOURCE_DIR}/src)
vlit_add_test(cpu_memory memory.c each_isa.c)
target_include_directories(test_cpu_memory PRIVATE ${PROJECT_SOURCE_DIR}/src)
vlit_add_test(cpu_numbers numbers.c each_isa.c)
vlit_add_test(cpu_threads threads.c each_isa.c)
target_include_directories(test_cpu_threads PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(test_cpu_threads PRIVATE Threads::Threads)
set_tests_properties(cpu_threads PROPERTIES LABELS threads)
if(VLIT_OPENMP)
    vlit_add_test(cpu_pool pool.c)
    target_include_directories(test_cpu_pool PRIVATE ${PROJECT_SOURCE_DIR}/src)
    set_tests_properties(cpu_pool PROPERTIES LABELS threads)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux) # where /proc lists a process's threads
    vlit_add_test(cpu_guest guest.c)
    target_compile_definitions(test_cpu_guest PRIVATE STARTS_THREADS=$<BOOL:${VLIT_OPENMP}>
                               LIBRARY="$<TARGET_FILE:vlit_shared>")
    target_link_libraries(test_cpu_guest PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
    add_dependencies(test_cpu_guest vlit_shared)

    # The same, with the pool as VLIT_OPENMP=OFF builds it in place of the library's own.
    vlit_add_test(cpu_guest_alone guest.c ${PROJECT_SOURCE_DIR}/src/model/pool.c)
    target_compile_definitions(test_cpu_guest_alone PRIVATE STARTS_THREADS=0 VLIT_STARTS_THREADS=0)
    target_include_directories(test_cpu_guest_alone PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(test_cpu_guest_alone PRIVATE Threads::Threads)
endif()

# The suites that every device must pass run on the best instruction set. These are the others.
add_executable(test_cpu_suites suites.c each_isa.c)
vlit_compile_options(test_cpu_suites)
target_link_libraries(test_cpu_suites PRIVATE vlit_suite_model vlit_suite_properties vlit_suite_scale)
add_test(NAME cpu_suites COMMAND test_cpu_suites)
add_test(NAME cpu_suites.long COMMAND test_cpu_suites all)
set_tests_properties(cpu_suites.long PROPERTIES LABELS long TIMEOUT 3600)

# The baseline as a compiler without GNU C's vectors builds it, in place of the library's own.
vlit_add_test(cpu_plain_c memory.c each_isa.c ${PROJECT_SOURCE_DIR}/src/cpu/isa/baseline.c)
target_compile_definitions(test_cpu_plain_c PRIVATE VLIT_PLAIN_C)
target_compile_options(test_cpu_plain_c PRIVATE -O0) # optimising it takes half a minute
target_include_directories(test_cpu_plain_c PRIVATE ${PROJECT_SOURCE_DIR}/src)
