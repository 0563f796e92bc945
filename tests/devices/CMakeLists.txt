include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(devices addresses.c barriers.c main.c ordering.c shapes.c shim_checks.c transfers.c)
target_link_libraries(test_devices PRIVATE vlit_test_shim)
add_test(NAME devices.long COMMAND test_devices)
set_tests_properties(devices.long PROPERTIES LABELS "long;exhaustive" TIMEOUT 3600
                     ENVIRONMENT "VLIT_TEST_LONG=1;${vlit_quick_compiles}")

add_executable(test_shaped_suites suites.c)
vlit_compile_options(test_shaped_suites)
target_link_libraries(test_shaped_suites PRIVATE
                      vlit_suite_model vlit_suite_properties vlit_suite_scale vlit_test_shim)

foreach(profile software gpu)
    add_test(NAME devices.all.${profile} COMMAND test_shaped_suites all vulkan-${profile})
    set_tests_properties(devices.all.${profile} PROPERTIES LABELS "long;exhaustive" TIMEOUT 3600
                         ENVIRONMENT ${vlit_quick_compiles}
                         COST 1000) # the longest tests start first
endforeach()
