vlit_add_cli_test(suite suite.c)
vlit_add_command_test(verify test_verify)

include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake) # for the loader
if(vlit_has_shim)
    vlit_add_cli_test(suite_paths paths.c spy.c)
    target_link_libraries(test_suite_paths PRIVATE ${VLIT_VULKAN_LOADER})
    target_include_directories(test_suite_paths PRIVATE ${PROJECT_SOURCE_DIR}/shaders
                               ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(test_suite_paths PRIVATE
                               LAYOUT_HEADER="${PROJECT_SOURCE_DIR}/shaders/kernel/layout.h")
    # They call the loader directly, and the command does not.
    target_compile_options(test_suite_paths PRIVATE -UVK_NO_PROTOTYPES)
    set_tests_properties(suite_paths PROPERTIES ENVIRONMENT ${vlit_quick_compiles})
endif()

# The built-in suite, as a user checks a driver.
function(vlit_add_verify_test name)
    add_test(NAME verify.${name} COMMAND vlit_command verify --validate ${ARGN})
endfunction()
vlit_add_verify_test(cpu --device cpu)
if(VLIT_VULKAN)
    vlit_add_verify_test(vulkan --device vulkan)
    vlit_add_verify_test(vulkan-gpu --device vulkan --profile gpu --no-unified-memory)
    vlit_add_verify_test(vulkan-limits --device vulkan --no-host-import --no-object-space --no-device-address
        --limit buffer_range=65536 --limit staging_memory=262144 --limit group_count=7
        --limit lights_per_pass=50 --limit pipelines=4)
    set_tests_properties(verify.vulkan-gpu verify.vulkan-limits PROPERTIES LABELS long)
    set_tests_properties(verify.vulkan-limits PROPERTIES ENVIRONMENT ${vlit_quick_compiles})
endif()
