find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
endif()
if(NOT CMOCKA_FOUND)
    vlit_leave_out("the tests" "libcmocka-dev (with pkg-config)")
    return()
endif()

# vlit_add_test(NAME SOURCE...): a cmocka program, test_NAME, that CTest knows as NAME.
function(vlit_add_test name)
    add_executable(test_${name} ${ARGN})
    vlit_compile_options(test_${name})
    target_link_libraries(test_${name} PRIVATE vlit_test_support)
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

# For long tests that are mostly lavapipe's compiling, which this halves. The quick tests run the
# same kernels optimised.
set(vlit_quick_compiles GALLIVM_PERF=nopt)

# vlit_add_suite(NAME SOURCE...): tests that every device must pass. The sources define
# test_NAME_suite and form the library vlit_suite_NAME. The folder's main.c becomes test_NAME, which
# CTest runs as NAME.DEVICE for each of vlit_test_devices, and on Vulkan again, exhaustively. Lavapipe
# is too slow at that in the GPU profile, which tests/devices runs on every shape instead.
set(vlit_test_devices reference cpu)
if(VLIT_VULKAN)
    list(APPEND vlit_test_devices vulkan-software vulkan-gpu)
endif()
function(vlit_add_suite name)
    add_library(vlit_suite_${name} STATIC ${ARGN})
    vlit_compile_options(vlit_suite_${name})
    target_link_libraries(vlit_suite_${name} PUBLIC vlit_test_support)
    add_executable(test_${name} main.c)
    vlit_compile_options(test_${name})
    target_link_libraries(test_${name} PRIVATE vlit_suite_${name})
    foreach(device IN LISTS vlit_test_devices)
        add_test(NAME ${name}.${device} COMMAND test_${name} ${device})
        if(device STREQUAL vulkan-software)
            add_test(NAME ${name}.${device}.long COMMAND test_${name} ${device})
            set_tests_properties(${name}.${device}.long PROPERTIES LABELS "long;exhaustive"
                                 ENVIRONMENT "VLIT_TEST_LONG=1;${vlit_quick_compiles}" TIMEOUT 3600)
        endif()
    endforeach()
endfunction()

vlit_add_folders()
include(kit/Programs.cmake)
