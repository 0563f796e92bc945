include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(faults main.c operations.c sweep.c)
vlit_add_test(pipeline_cache pipeline_cache.c)
vlit_add_test(timeouts timeouts.c)
target_link_libraries(test_timeouts PRIVATE vlit_test_shim)
target_link_libraries(test_faults PRIVATE vlit_test_shim)
target_link_libraries(test_pipeline_cache PRIVATE vlit_test_shim)

add_test(NAME faults.long COMMAND test_faults)
set_tests_properties(faults.long PROPERTIES LABELS long ENVIRONMENT VLIT_TEST_LONG=1 TIMEOUT 3600)
