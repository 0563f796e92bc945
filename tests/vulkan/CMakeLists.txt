if(NOT VLIT_VULKAN)
    return()
endif()

vlit_add_test(vulkan_variants variants.c)
vlit_add_test(vulkan_batching batching.c)
vlit_use_vulkan_headers(test_vulkan_batching)
