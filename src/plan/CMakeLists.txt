target_sources(vlit_objects PRIVATE
    draw.c few_lights.c lights.c matrix.c order.c palette.c part_order.c placement.c)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC) # a square root is then one instruction
    set_source_files_properties(lights.c TARGET_DIRECTORY vlit_objects
                                PROPERTIES COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")
endif()
