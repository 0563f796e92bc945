# vlit_leave_out(WHAT PACKAGE): says that a test or an example cannot be built without a Debian
# package. The library and the command build all the same, unless VLIT_REQUIRE_ALL is on.
function(vlit_leave_out what package)
    if(VLIT_REQUIRE_ALL)
        message(SEND_ERROR "Cannot build ${what}: install the package ${package}.")
    else()
        message(STATUS "Leaving out ${what}: the package ${package} is not installed")
    endif()
endfunction()

# Adds each folder here that has a CMakeLists.txt, which says itself what it needs.
function(vlit_add_folders)
    file(GLOB lists RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

# vlit_test_program(NAME OUTPUT COMMAND...): runs a program with each backend as its last argument.
# It must succeed and print what matches the regular expression OUTPUT, and nothing else.
function(vlit_test_program name output)
    if(NOT VLIT_BUILD_TESTS)
        return()
    endif()
    set(devices cpu reference)
    if(VLIT_VULKAN)
        list(APPEND devices vulkan)
    endif()
    foreach(device IN LISTS devices)
        add_test(NAME ${name}_${device} COMMAND ${CMAKE_COMMAND} "-DOUTPUT=${output}"
                 "-DCOMMAND=${CMAKE_CROSSCOMPILING_EMULATOR};${ARGN};${device}"
                 -P ${PROJECT_SOURCE_DIR}/cmake/Expect.cmake)
    endforeach()
endfunction()
