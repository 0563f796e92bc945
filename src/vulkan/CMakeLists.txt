target_sources(vlit_objects PRIVATE
    context.c create.c prepare.c recording.c
    device/barriers.c device/capabilities.c device/device.c device/functions.c device/instance.c
    device/loader.c device/selection.c device/submission.c
    memory/buffer.c memory/heap.c memory/host_import.c memory/mesh.c memory/packing.c
    memory/store.c
    kernel/descriptors.c kernel/pipeline_cache.c kernel/pipelines.c kernel/spirv.c
    kernel/variant.c kernel/warm_up.c
    record/batch.c record/bindings.c record/blocks.c record/bones.c record/encoder.c record/frame.c
    record/groups.c record/lavapipe.c record/light_lists.c record/light_store.c record/light_tree.c
    record/pages.c record/palettes.c record/placement.c record/registered.c record/states.c
    record/table.c record/upload.c record/variants.c
    run/runner.c run/slot.c run/staging.c run/uploader.c)
vlit_use_vulkan_headers(vlit_objects)

# vlit_embed_kernel(NAME SOURCE [MACRO=VALUE...]): the macros that are not given keep these values.
function(vlit_embed_kernel name source)
    set(macros LAVAPIPE=0 ADDRESSES=0 LIGHT_TEXELS=0 INPUT_BINDINGS=8 OUTPUT_BINDINGS=4)
    foreach(macro IN LISTS ARGN)
        string(REGEX MATCH "^[A-Z_]+=" key ${macro})
        list(TRANSFORM macros REPLACE "^${key}.*" ${macro})
    endforeach()
    list(TRANSFORM macros PREPEND -D)
    vlit_embed_shader(vlit_objects ${name} ${PROJECT_SOURCE_DIR}/shaders/${source} ${macros})
endfunction()
vlit_embed_kernel(light light.comp)
vlit_embed_kernel(light_addresses light.comp ADDRESSES=1)
vlit_embed_kernel(light_14_buffers light.comp LIGHT_TEXELS=1)
vlit_embed_kernel(light_11_buffers light.comp LIGHT_TEXELS=1 INPUT_BINDINGS=7 OUTPUT_BINDINGS=2)
vlit_embed_kernel(light_4_buffers light.comp LIGHT_TEXELS=1 INPUT_BINDINGS=1 OUTPUT_BINDINGS=1)
vlit_embed_kernel(light_lavapipe lavapipe/light.comp LAVAPIPE=1 LIGHT_TEXELS=1)
vlit_embed_kernel(light_lavapipe_addresses lavapipe/light.comp LAVAPIPE=1 LIGHT_TEXELS=1 ADDRESSES=1)
vlit_embed_kernel(light_tree light_tree.comp)
vlit_embed_kernel(light_tree_texels light_tree.comp LIGHT_TEXELS=1)
vlit_embed_kernel(palette palette.comp)
vlit_embed_kernel(palette_addresses palette.comp ADDRESSES=1)

# volk's globals would clash with a host's own volk, or with the loader's functions, so every one of
# them is renamed.
file(STRINGS ${VLIT_VOLK_DIR}/volk.h declarations REGEX "^(extern PFN_vk|[A-Za-z0-9_]+ volk[A-Z])")
string(REGEX MATCHALL " (vk|volk)[A-Z][A-Za-z0-9]*" names "${declarations}")
list(REMOVE_DUPLICATES names)
list(TRANSFORM names REPLACE "^ (.*)$" "#define \\1 vlit_volk_\\1")
list(JOIN names "\n" renames)
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/volk_names.h CONTENT "${renames}\n")
target_include_directories(vlit_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
