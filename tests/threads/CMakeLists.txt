include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(threads threads.c)
target_link_libraries(test_threads PRIVATE vlit_test_shim)
set_tests_properties(threads PROPERTIES LABELS threads)

vlit_add_test(repeatable repeatable.c)
target_link_libraries(test_repeatable PRIVATE vlit_test_shim)

vlit_add_test(soak soak.c)
target_link_libraries(test_soak PRIVATE vlit_test_shim)
add_test(NAME soak.long COMMAND test_soak)
set_tests_properties(soak.long PROPERTIES
                     LABELS "long;no-sanitizer" ENVIRONMENT VLIT_TEST_LONG=1 TIMEOUT 3600)
