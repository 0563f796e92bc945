add_library(vlit_test_support STATIC check.c device.c random.c scene.c)
vlit_compile_options(vlit_test_support)
target_include_directories(vlit_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests
                           PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(vlit_test_support PUBLIC vlit_static PkgConfig::CMOCKA m)
