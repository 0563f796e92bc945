# The kit's test programs are linked again, as kit/NAME, to the shared library: a copy of the static
# one in each would not fit. It comes first, so the static one gives only what is not exported.
set(vlit_kit_list ${PROJECT_SOURCE_DIR}/scripts/kit/tests)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${vlit_kit_list})
file(STRINGS ${vlit_kit_list} vlit_kit_programs REGEX "^test_")
list(TRANSFORM vlit_kit_programs REPLACE " .*" "")
foreach(name IN LISTS vlit_kit_programs)
    if(NOT TARGET ${name} OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
        continue()
    endif()
    add_executable(kit_${name} EXCLUDE_FROM_ALL $<TARGET_OBJECTS:${name}>)
    target_link_options(kit_${name} PRIVATE LINKER:--no-as-needed)
    get_target_property(libraries ${name} LINK_LIBRARIES)
    target_link_libraries(kit_${name} PRIVATE vlit_shared ${libraries})
    set_target_properties(kit_${name} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/kit SKIP_BUILD_RPATH ON)
endforeach()
