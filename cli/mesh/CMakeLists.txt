target_sources(vlit_cli PRIVATE
    color.c geometry.c guard.c matrix.c model.c normals.c options.c origin.c
    read/animation.c read/parts.c read/polygons.c read/reader.c read/skin.c read/words.c
    formats/mtl.c formats/obj.c formats/ply.c formats/ply_header.c formats/stl.c
    formats/gltf/accessors.c formats/gltf/buffers.c formats/gltf/document.c
    formats/gltf/extensions.c formats/gltf/gltf.c
    formats/gltf/materials.c formats/gltf/nodes.c formats/gltf/primitives.c formats/gltf/sharing.c
    formats/gltf/unpacked.c
    formats/x/colors.c formats/x/meshes.c formats/x/objects.c formats/x/tokens.c
    formats/x/vertex_data.c formats/x/x.c
    load/formats.c load/load.c)

find_package(ZLIB REQUIRED)
find_package(meshoptimizer CONFIG REQUIRED)
target_link_libraries(vlit_cli PRIVATE ZLIB::ZLIB meshoptimizer::meshoptimizer)

# Not by pkg-config: the draco.pc that Draco itself installs has relative paths.
find_package(draco CONFIG QUIET)
if(draco_FOUND AND CMAKE_CXX_COMPILER_LOADED)
    # Linked as a bare object, so that the command is still linked by the C compiler with its flags.
    add_library(vlit_draco OBJECT formats/gltf/draco.cc)
    vlit_compile_options(vlit_draco)
    target_compile_features(vlit_draco PRIVATE cxx_std_17)
    # With run-time types, a sanitizer would need its C++ library, which a C link lacks.
    target_compile_options(vlit_draco PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-rtti>)
    target_include_directories(vlit_draco PRIVATE ..)
    target_link_libraries(vlit_draco PRIVATE draco::draco)
    add_dependencies(vlit_cli vlit_draco)
    set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
    list(FILTER cxx_runtime INCLUDE REGEX "c\\+\\+")
    target_link_libraries(vlit_cli INTERFACE $<TARGET_OBJECTS:vlit_draco> draco::draco ${cxx_runtime})
else()
    vlit_leave_out("glTF compressed with Draco" "libdraco-dev and a C++ compiler")
    target_sources(vlit_cli PRIVATE formats/gltf/no_draco.c)
endif()
