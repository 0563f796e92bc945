find_package(PNG REQUIRED)
pkg_check_modules(RENDER_CGLM REQUIRED cglm)
find_path(VLIT_STB_DIR stb_easy_font.h PATH_SUFFIXES stb)
if(NOT VLIT_STB_DIR)
    message(FATAL_ERROR "stb_easy_font.h was not found. Install the package libstb-dev.")
endif()

add_library(vlit_render STATIC
    camera.c canvas.c image.c lighting.c picture.c pipelines.c stage.c verdicts.c)
vlit_compile_options(vlit_render)
vlit_embed_shader(vlit_render render_vertex draw.vert)
vlit_embed_shader(vlit_render render_fragment draw.frag)
target_include_directories(vlit_render SYSTEM PRIVATE ${VLIT_STB_DIR} ${RENDER_CGLM_INCLUDE_DIRS})
target_link_libraries(vlit_render PUBLIC vlit_input PRIVATE vlit_gpu PNG::PNG m)

target_sources(vlit_cli PRIVATE command.c)
target_link_libraries(vlit_cli PUBLIC vlit_render)
