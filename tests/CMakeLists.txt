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
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(test_${name} PRIVATE vlit_static PkgConfig::CMOCKA m)
    add_test(NAME ${name} COMMAND test_${name})
endfunction()

vlit_add_folders()
