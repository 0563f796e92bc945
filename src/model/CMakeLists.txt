target_sources(vlit_objects PRIVATE defaults.c error.c footprint.c format.c host.c overlap.c
               validate.c validate_lights.c validate_memory.c)
if(WIN32)
    set(system windows)
else()
    set(system posix)
endif()
target_sources(vlit_objects PRIVATE float_mode.c pool.c threads_${system}.c)
set_source_files_properties(pool.c TARGET_DIRECTORY vlit_objects PROPERTIES
                            COMPILE_DEFINITIONS VLIT_STARTS_THREADS=$<BOOL:${VLIT_OPENMP}>)
