if(NOT VLIT_VULKAN)
    return()
endif()

vlit_add_test(vulkan_variants variants.c)
vlit_add_test(vulkan_batching batching.c)
vlit_use_vulkan_headers(test_vulkan_batching)
add_test(NAME vulkan_batching.gpu COMMAND test_vulkan_batching vulkan-gpu "small_draws_*")

foreach(name light_tree watchdog)
    vlit_add_test(vulkan_${name} ${name}.c)
    add_test(NAME vulkan_${name}.gpu COMMAND test_vulkan_${name} vulkan-gpu)
endforeach()

# Lavapipe's subgroups are then of 4 and of 16.
# Mesa 26's disk cache gives one width the code of another.
foreach(bits 128 512)
    add_test(NAME vulkan_variants.${bits} COMMAND test_vulkan_variants vulkan "each_way_*")
    add_test(NAME vulkan_watchdog.${bits} COMMAND test_vulkan_watchdog vulkan "no_light_*")
    set_tests_properties(vulkan_variants.${bits} vulkan_watchdog.${bits} PROPERTIES
                         ENVIRONMENT "LP_NATIVE_VECTOR_WIDTH=${bits};MESA_SHADER_CACHE_DISABLE=true")
endforeach()
