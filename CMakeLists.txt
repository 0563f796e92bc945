cmake_minimum_required(VERSION 3.21)
project(vlit VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Direct3D's fixed-function vertex lighting in a Vulkan compute shader")

option(VLIT_VULKAN "Build the Vulkan backend" ON)
option(VLIT_OPENMP "Use OpenMP for threads, if the compiler has it" ON)
option(VLIT_BUILD_COMMAND "Build the vlit command" ${PROJECT_IS_TOP_LEVEL})
option(VLIT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(VLIT_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(VLIT_STRICT "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Compiler.cmake)
if(VLIT_VULKAN)
    include(cmake/Shaders.cmake)
    include(cmake/Volk.cmake)
endif()

add_subdirectory(src)
if(VLIT_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
