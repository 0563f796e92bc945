cmake_minimum_required(VERSION 3.16)
project(found C)

find_package(vlit 1.0 REQUIRED)
find_package(vlit 1.0 REQUIRED) # as when two parts of a project each ask
if(NOT EXISTS "${vlit_SHADER_DIR}/vlit_lighting.glsl")
    message(FATAL_ERROR "vlit_lighting.glsl is not in ${vlit_SHADER_DIR}")
endif()

add_executable(with_shared ../first.c)
target_link_libraries(with_shared PRIVATE vlit::vlit)
add_executable(with_static ../first.c)
target_link_libraries(with_static PRIVATE vlit::static)
