# Everything that the command reads. Its users include "input/scene.h" and "input/nearest.h".
find_package(PkgConfig REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(INPUT_JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson>=2.14)
pkg_check_modules(INPUT_ASSIMP REQUIRED IMPORTED_TARGET GLOBAL assimp>=5.2)
pkg_check_modules(INPUT_CGLM REQUIRED cglm)

add_library(vlit_input STATIC
    files.c geometry.c guard.c guard_gltf.c guard_obj.c guard_ply.c guard_stl.c guard_x.c import.c
    import_convert.c import_material.c input.c json_text.c lighting.c mesh.c mesh_process.c
    mesh_wire.c nearest.c node.c node_numbers.c normals.c objects.c rig.c scene.c scene_job.c
    settings.c shapes.c space.c text.c)
vlit_compile_options(vlit_input)
target_compile_definitions(vlit_input PRIVATE _XOPEN_SOURCE=700)
target_include_directories(vlit_input INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_include_directories(vlit_input SYSTEM PRIVATE ${INPUT_CGLM_INCLUDE_DIRS})
target_link_libraries(vlit_input PUBLIC vlit_static PkgConfig::INPUT_JANSSON
                      PRIVATE PkgConfig::INPUT_ASSIMP Iconv::Iconv m)

if(VLIT_INSTALL)
    install(FILES scene.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/vlit)
endif()
