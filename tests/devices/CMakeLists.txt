include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(devices main.c shapes.c shim_checks.c)
target_link_libraries(test_devices PRIVATE vlit_test_shim)
add_test(NAME devices.long COMMAND test_devices)
set_tests_properties(devices.long PROPERTIES LABELS long ENVIRONMENT VLIT_TEST_LONG=1 TIMEOUT 3600)

add_executable(test_shaped_suites suites.c)
vlit_compile_options(test_shaped_suites)
target_link_libraries(test_shaped_suites PRIVATE
                      vlit_suite_model vlit_suite_properties vlit_suite_scale vlit_test_shim)

# One test for each shape in the shim's table and each profile, so that they can run side by side.
set(table ${PROJECT_SOURCE_DIR}/tests/shim/shapes.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} shapes REGEX "^    {\"[a-z-]+\",")
list(TRANSFORM shapes REPLACE "^    {\"([a-z-]+)\".*" "\\1")
foreach(shape IN LISTS shapes)
    foreach(profile software gpu)
        add_test(NAME devices.${shape}.${profile}
                 COMMAND test_shaped_suites ${shape} vulkan-${profile})
        set_tests_properties(devices.${shape}.${profile} PROPERTIES
                             LABELS "long;exhaustive" TIMEOUT 3600)
    endforeach()
endforeach()
