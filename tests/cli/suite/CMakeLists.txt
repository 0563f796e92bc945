vlit_add_cli_test(suite suite.c)
vlit_add_command_test(verify test_verify)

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
