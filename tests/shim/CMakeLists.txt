include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

add_library(vlit_test_shim STATIC allocators.c descriptors.c engine.c entry_points.c faults.c
            instance.c ledger.c lending.c memory.c objects.c order.c physical_device.c pipelines.c
            placed.c queue.c shapes.c spirv.c streamed.c)
vlit_compile_options(vlit_test_shim)
target_compile_definitions(vlit_test_shim PUBLIC _POSIX_C_SOURCE=200809L)
target_include_directories(vlit_test_shim SYSTEM PUBLIC ${VLIT_VULKAN_INCLUDE_DIR})
find_package(Threads REQUIRED)
target_link_libraries(vlit_test_shim PUBLIC vlit_test_support ${VLIT_VULKAN_LOADER} Threads::Threads)
target_include_directories(vlit_test_shim PRIVATE ${PROJECT_SOURCE_DIR}/src)
