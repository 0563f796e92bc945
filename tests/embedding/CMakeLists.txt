include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(embedding buffers.c fixture.c frames.c host.c levels.c main.c pipelines.c
              poses.c refusals.c)
target_link_libraries(test_embedding PRIVATE vlit_test_shim)
add_test(NAME embedding.long COMMAND test_embedding vulkan-gpu)
set_tests_properties(embedding.long PROPERTIES LABELS long ENVIRONMENT VLIT_TEST_LONG=1)
