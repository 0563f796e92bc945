include(${PROJECT_SOURCE_DIR}/tests/shim/Requirements.cmake)
if(NOT vlit_has_shim)
    return()
endif()

vlit_add_test(draw_list d3d.c frames.c main.c refusals.c reuse.c rig.c structs.c)
target_link_libraries(test_draw_list PRIVATE vlit_test_shim)
target_include_directories(test_draw_list PRIVATE ${PROJECT_SOURCE_DIR}/src)
set_tests_properties(draw_list PROPERTIES ENVIRONMENT ${vlit_quick_compiles})
add_test(NAME draw_list.long COMMAND test_draw_list vulkan-gpu)
set_tests_properties(draw_list.long PROPERTIES LABELS long
                     ENVIRONMENT "VLIT_TEST_LONG=1;${vlit_quick_compiles}")
