# The static and the shared library, from the same objects.
add_library(vlit_static STATIC $<TARGET_OBJECTS:vlit_objects>)
add_library(vlit_shared SHARED $<TARGET_OBJECTS:vlit_objects>)
add_library(vlit::static ALIAS vlit_static)
add_library(vlit::shared ALIAS vlit_shared)

foreach(target vlit_static vlit_shared)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME vlit LINKER_LANGUAGE C
        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
    target_include_directories(${target} INTERFACE
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_link_libraries(${target} PRIVATE "$<BUILD_INTERFACE:${vlit_libraries}>")
endforeach()
target_compile_definitions(vlit_static INTERFACE VLIT_STATIC)
if(MSVC) # where the import library is vlit.lib
    set_target_properties(vlit_static PROPERTIES OUTPUT_NAME vlit-static)
endif()
set_target_properties(vlit_static PROPERTIES EXPORT_NAME static)
set_target_properties(vlit_shared PROPERTIES EXPORT_NAME shared
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(PROJECT_IS_TOP_LEVEL)
    set_target_properties(vlit_shared PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

file(GLOB vlit_headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/vlit/*.h)
if(NOT VLIT_VULKAN)
    list(FILTER vlit_headers EXCLUDE REGEX "/(vulkan|draw_list)\\.h$")
endif()
set(vlit_headers ${vlit_headers} PARENT_SCOPE)

# What the installed static library needs: by name where the linker will find it, so that a user's
# project need not enable C or have this compiler's version.
set(needs ${CMAKE_DL_LIBS})
if(UNIX)
    list(APPEND needs m pthread)
endif()
foreach(library IN LISTS needs)
    target_link_libraries(vlit_static INTERFACE $<INSTALL_INTERFACE:${library}>)
endforeach()
set(vlit_static_needs ${needs} PARENT_SCOPE)

# Every function that the headers mark VLIT_API. A test compares it with what is really exported.
set(exports "")
foreach(header IN LISTS vlit_headers)
    file(READ ${header} text)
    string(REGEX MATCHALL "\nVLIT_API [^(]+" declarations "${text}")
    list(TRANSFORM declarations REPLACE "^.*[ *\n](vlit_[a-z0-9_]+)$" "\\1")
    list(APPEND exports ${declarations})
endforeach()
list(JOIN exports "\n" exports)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/vlit.def CONTENT "EXPORTS\n${exports}\n")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${vlit_headers})
if(WIN32)
    target_sources(vlit_shared PRIVATE ${PROJECT_BINARY_DIR}/vlit.def)
endif()

# Inside another project, vlit::vlit follows BUILD_SHARED_LIBS, and only what is used is built.
if(BUILD_SHARED_LIBS)
    add_library(vlit::vlit ALIAS vlit_shared)
else()
    add_library(vlit::vlit ALIAS vlit_static)
endif()
if(NOT PROJECT_IS_TOP_LEVEL AND NOT VLIT_INSTALL)
    set_target_properties(vlit_objects vlit_static vlit_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
set(vlit_SHADER_DIR ${PROJECT_SOURCE_DIR}/shaders CACHE INTERNAL "Where vlit_lighting.glsl is")
