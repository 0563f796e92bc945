target_sources(vlit_objects PRIVATE
    context.c create.c prepare.c recording.c
    device/barriers.c device/capabilities.c device/device.c device/functions.c device/instance.c
    device/loader.c device/selection.c device/submission.c
    memory/buffer.c memory/heap.c memory/host_import.c memory/mesh.c memory/packing.c
    memory/store.c
    kernel/descriptors.c kernel/pipeline_cache.c kernel/pipelines.c kernel/spirv.c
    kernel/warm_up.c
    record/batch.c record/bindings.c record/choice.c record/draws.c record/encoder.c
    record/frame.c record/light_lists.c record/light_tree.c record/palettes.c record/registered.c
    record/table.c record/upload.c
    run/runner.c run/slot.c run/staging.c run/uploader.c)
vlit_use_vulkan_headers(vlit_objects)

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
function(vlit_embed_lighting name lavapipe inputs outputs)
    vlit_embed_shader(vlit_objects ${name} ${shaders}/light.comp -DLAVAPIPE=${lavapipe}
                      -DINPUT_BINDINGS=${inputs} -DOUTPUT_BINDINGS=${outputs})
endfunction()
vlit_embed_lighting(light 0 8 4)
vlit_embed_lighting(light_11_buffers 0 7 2)
vlit_embed_lighting(light_4_buffers 0 1 1)
vlit_embed_lighting(light_lavapipe 1 8 4)
vlit_embed_shader(vlit_objects light_tree ${shaders}/light_tree.comp -DLAVAPIPE=0)
vlit_embed_shader(vlit_objects light_tree_lavapipe ${shaders}/light_tree.comp -DLAVAPIPE=1)
vlit_embed_shader(vlit_objects palette ${shaders}/palette.comp -DLAVAPIPE=0)

# volk's globals would clash with a host's own volk, or with the loader's functions, so every one of
# them is renamed.
file(STRINGS ${VLIT_VOLK_DIR}/volk.h declarations REGEX "^(extern PFN_vk|[A-Za-z0-9_]+ volk[A-Z])")
string(REGEX MATCHALL " (vk|volk)[A-Z][A-Za-z0-9]*" names "${declarations}")
list(REMOVE_DUPLICATES names)
list(TRANSFORM names REPLACE "^ (.*)$" "#define \\1 vlit_volk_\\1")
list(JOIN names "\n" renames)
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/volk_names.h CONTENT "${renames}\n")
target_include_directories(vlit_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
