vlit_add_test(d3d_accepted accepted.c)
vlit_add_test(d3d_blocks blocks.c)
vlit_add_test(d3d_errors errors.c)
vlit_add_test(d3d_generations generations.c)
target_include_directories(test_d3d_generations PRIVATE ${PROJECT_SOURCE_DIR}/src)
vlit_add_test(d3d_poses poses.c)
vlit_add_test(d3d_reuse reuse.c)
target_include_directories(test_d3d_reuse PRIVATE ${PROJECT_SOURCE_DIR}/src)
vlit_add_test(d3d_state state.c)
vlit_add_test(d3d_vertices vertices.c)
target_compile_definitions(test_d3d_vertices PRIVATE HAS_VULKAN=$<BOOL:${VLIT_VULKAN}>
                           HAS_GPU_HELPERS=$<AND:$<TARGET_EXISTS:vlit_cli>,$<BOOL:${VLIT_VULKAN}>>)
target_link_libraries(test_d3d_vertices PRIVATE $<TARGET_NAME_IF_EXISTS:vlit_cli>)

if(CMAKE_CROSSCOMPILING)
    return()
endif()
find_program(VLIT_MINGW_GCC NAMES x86_64-w64-mingw32-gcc x86_64-w64-mingw32-gcc-win32)
find_path(VLIT_MINGW_INCLUDE_DIR d3d9types.h PATHS /usr/x86_64-w64-mingw32/include
          /usr/x86_64-w64-mingw32/sys-root/mingw/include NO_DEFAULT_PATH)
if(NOT VLIT_MINGW_GCC OR NOT VLIT_MINGW_INCLUDE_DIR)
    vlit_leave_out("the comparison with Direct3D's headers" gcc-mingw-w64-x86-64-win32)
    return()
endif()

vlit_add_test(d3d_names names.c)
target_compile_definitions(test_d3d_names PRIVATE MINGW_INCLUDE_DIR="${VLIT_MINGW_INCLUDE_DIR}"
                           MANUAL="${PROJECT_SOURCE_DIR}/docs/porting.md")

foreach(version 7 8 9)
    foreach(order WINDOWS_FIRST VLIT_FIRST)
        string(TOLOWER d3d${version}_layouts_${order} name)
        add_test(NAME ${name} COMMAND ${VLIT_MINGW_GCC} -std=c11 -fsyntax-only -Wall -Wextra -Werror
                 -DVERSION=${version} -D${order} -I${PROJECT_SOURCE_DIR}/include
                 ${CMAKE_CURRENT_SOURCE_DIR}/layouts.c)
    endforeach()
endforeach()
