# Everything that the command reads. Its users include "input/scene.h" and "input/nearest.h".
add_library(vlit_input STATIC nearest.c)
vlit_compile_options(vlit_input)
target_include_directories(vlit_input INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(vlit_input PUBLIC vlit_static)
