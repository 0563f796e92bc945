# The library's code, compiled once. Each folder adds its sources.
add_library(vlit_objects OBJECT)
vlit_compile_options(vlit_objects)
set_target_properties(vlit_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(vlit_objects PRIVATE ${PROJECT_SOURCE_DIR}/include
                           ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/shaders)
# On Windows a .def file lists the exports, so that the static library carries none.
target_compile_definitions(vlit_objects PRIVATE $<IF:$<BOOL:${WIN32}>,VLIT_STATIC,VLIT_BUILDING>
                           VLIT_HAS_VULKAN=$<BOOL:${VLIT_VULKAN}>)

# GCC copies and clears records of a few hundred bytes with x86's string instructions, whose start-up
# costs several times a call to memcpy.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    include(CheckCCompilerFlag)
    check_c_compiler_flag(-mstringop-strategy=libcall VLIT_HAS_STRINGOP_STRATEGY)
    if(VLIT_HAS_STRINGOP_STRATEGY)
        target_compile_options(vlit_objects PRIVATE -mstringop-strategy=libcall)
    endif()
endif()

find_package(Threads REQUIRED)
set(vlit_libraries ${CMAKE_DL_LIBS})
if(UNIX)
    list(APPEND vlit_libraries Threads::Threads m)
endif()
target_link_libraries(vlit_objects PRIVATE ${vlit_libraries})

add_subdirectory(model)
add_subdirectory(api)
add_subdirectory(plan)
if(VLIT_VULKAN)
    add_subdirectory(vulkan)
    add_subdirectory(draw_list)
endif()
add_subdirectory(cpu)
add_subdirectory(d3d)
add_subdirectory(shader)
add_subdirectory(reference)

include(${PROJECT_SOURCE_DIR}/cmake/Libraries.cmake)
