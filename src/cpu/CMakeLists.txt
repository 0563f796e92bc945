# Each kernel names its own instruction set, and is empty on a processor of another kind.
set(kernels isa/avx2.c isa/avx2_short.c isa/avx512.c isa/avx512_short.c isa/baseline.c isa/neon.c)
set(culling lights/culler.c lights/tree.c)
target_sources(vlit_objects PRIVATE backend.c bones.c context.c draw.c incoherent.c layout.c
               lights/table.c mesh.c processor.c route.c run.c tiles.c ${culling} ${kernels})

set(options "")
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    # The first two let loops take square roots and compare floats in vectors.
    list(APPEND options -fno-math-errno -fno-trapping-math -ffp-contract=off)
endif()
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND (WIN32 OR CYGWIN))
    # On Windows, GCC spills wide vectors as if the stack were aligned for them (its bug 54412).
    include(CheckCCompilerFlag)
    check_c_compiler_flag(-Wa,-muse-unaligned-vector-move VLIT_HAS_UNALIGNED_MOVES)
    if(VLIT_HAS_UNALIGNED_MOVES)
        list(APPEND options -Wa,-muse-unaligned-vector-move)
    else()
        target_compile_definitions(vlit_objects PRIVATE VLIT_NO_AVX)
    endif()
endif()
set_source_files_properties(${culling} ${kernels} TARGET_DIRECTORY vlit_objects
                            PROPERTIES COMPILE_OPTIONS "${options}")
