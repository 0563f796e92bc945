pkg_check_modules(BENCH_CGLM REQUIRED cglm)

target_sources(vlit_cli PRIVATE
    bench.c contestant.c earlier.c host_modes.c json.c machine.c race.c selection.c stream_mode.c
    surface.c table.c workload.c)
target_include_directories(vlit_cli SYSTEM PRIVATE ${BENCH_CGLM_INCLUDE_DIRS})

if(VLIT_VULKAN)
    # A shader's build rule is seen only by targets of its own folder.
    add_library(vlit_bench_vulkan OBJECT floor.c kernel.c plain.c record_mode.c)
    vlit_compile_options(vlit_bench_vulkan)
    vlit_embed_shader(vlit_bench_vulkan bench_floor floor.comp)
    vlit_embed_shader(vlit_bench_vulkan bench_plain plain.comp)
    target_include_directories(vlit_bench_vulkan SYSTEM PRIVATE ${BENCH_CGLM_INCLUDE_DIRS})
    target_link_libraries(vlit_bench_vulkan PRIVATE vlit_gpu)
    target_sources(vlit_cli PRIVATE $<TARGET_OBJECTS:vlit_bench_vulkan>)
    target_link_libraries(vlit_cli PRIVATE vlit_gpu)
endif()
