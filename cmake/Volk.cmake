# volk is compiled from its source, which Debian, upstream's package and the SDK all install.
find_path(VLIT_VULKAN_INCLUDE_DIR vulkan/vulkan_core.h
          HINTS "$ENV{VULKAN_SDK}" PATH_SUFFIXES include Include)
find_path(VLIT_VOLK_DIR volk.c HINTS "$ENV{VULKAN_SDK}" ${VLIT_VULKAN_INCLUDE_DIR}
          PATH_SUFFIXES include include/volk Include/Volk volk)
if(NOT VLIT_VULKAN_INCLUDE_DIR OR NOT VLIT_VOLK_DIR)
    message(FATAL_ERROR "The Vulkan headers or volk were not found. Install the packages "
                        "libvulkan-dev and libvulkan-volk-dev, or the Vulkan SDK.")
endif()

function(vlit_use_vulkan_headers target)
    target_include_directories(${target} SYSTEM PRIVATE ${VLIT_VULKAN_INCLUDE_DIR} ${VLIT_VOLK_DIR})
    target_compile_definitions(${target} PRIVATE VK_NO_PROTOTYPES)
endfunction()
