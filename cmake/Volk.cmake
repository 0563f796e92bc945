# volk is compiled from its source, which Debian, upstream's package and the SDK all install. It and
# the Vulkan headers are the same for every target, so a cross-build may take the host's.
find_path(VLIT_VULKAN_INCLUDE_DIR vulkan/vulkan_core.h HINTS "$ENV{VULKAN_SDK}" PATHS /usr
          PATH_SUFFIXES include Include CMAKE_FIND_ROOT_PATH_BOTH)
find_path(VLIT_VOLK_DIR volk.c HINTS "$ENV{VULKAN_SDK}" ${VLIT_VULKAN_INCLUDE_DIR}
          PATH_SUFFIXES include include/volk Include/Volk volk CMAKE_FIND_ROOT_PATH_BOTH)
if(NOT VLIT_VULKAN_INCLUDE_DIR OR NOT VLIT_VOLK_DIR)
    message(FATAL_ERROR "The Vulkan headers or volk were not found. Install the packages "
                        "libvulkan-dev and libvulkan-volk-dev, or the Vulkan SDK.")
endif()

set(vlit_vulkan_includes ${VLIT_VULKAN_INCLUDE_DIR} ${VLIT_VOLK_DIR})
if(CMAKE_CROSSCOMPILING)
    # Copied, because the host's C library may lie beside them.
    set(vlit_vulkan_includes ${PROJECT_BINARY_DIR}/vulkan-headers)
    file(GLOB headers ${VLIT_VULKAN_INCLUDE_DIR}/vulkan ${VLIT_VULKAN_INCLUDE_DIR}/vk_video
         ${VLIT_VOLK_DIR}/volk.[ch])
    file(COPY ${headers} DESTINATION ${vlit_vulkan_includes})
endif()

function(vlit_use_vulkan_headers target)
    target_include_directories(${target} SYSTEM PRIVATE ${vlit_vulkan_includes})
    target_compile_definitions(${target} PRIVATE VK_NO_PROTOTYPES)
endfunction()
