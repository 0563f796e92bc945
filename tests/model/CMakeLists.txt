vlit_add_suite(model attributes.c corners.c counts.c d3d6.c formats.c opengl.c overlaps.c poses.c
               probe.c refusals.c sources.c suite.c terms.c transforms.c)
vlit_add_test(compare compare.c)
target_include_directories(test_compare PRIVATE ${PROJECT_SOURCE_DIR}/src)
vlit_add_test(explain explain.c probe.c)
