add_executable(example_first first.c)
vlit_compile_options(example_first)
target_link_libraries(example_first PRIVATE vlit::vlit)
vlit_test_program(example_first "0xffff6600 0xff993d00" $<TARGET_FILE:example_first>)
