vlit_add_test(shader_uniforms uniforms.c)
vlit_add_test(shader_layout layout.c)

if(NOT TARGET vlit_cli OR NOT VLIT_VULKAN)
    return()
endif()

add_library(vlit_test_shaders STATIC point_pass.c stages.c)
vlit_compile_options(vlit_test_shaders)
target_include_directories(vlit_test_shaders PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(vlit_test_shaders PUBLIC vlit_cli vlit_test_support)
vlit_embed_shader(vlit_test_shaders own_fragment own_shader.frag)
foreach(stage 0 1 2 3)
    vlit_embed_shader(vlit_test_shaders stage_vertex_${stage} stages.vert -DSTAGE=${stage})
endforeach()
foreach(stage 1 2)
    vlit_embed_shader(vlit_test_shaders stage_fragment_${stage} stages.frag -DSTAGE=${stage})
endforeach()

vlit_add_test(own_shader own_shader.c)
vlit_embed_shader(test_own_shader own_vertex own_shader.vert)
target_link_libraries(test_own_shader PRIVATE vlit_test_shaders)

vlit_add_test(shader_colors colors.c)
target_link_libraries(test_shader_colors PRIVATE vlit_test_shaders)

# Not a test, since it is given its scenes. CI's `shared` step runs it.
add_executable(shader_cases cases.c)
vlit_compile_options(shader_cases)
target_link_libraries(shader_cases PRIVATE vlit_test_shaders)
