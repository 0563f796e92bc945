add_executable(compat_program program_1_0.c)
vlit_compile_options(compat_program)
target_link_libraries(compat_program PRIVATE vlit::shared)
vlit_test_program(compat_program "right" $<TARGET_FILE:compat_program>)

if(TARGET vlit_command AND VLIT_PYTHON)
    vlit_test_program(compat_scenes "right" ${VLIT_PYTHON}
                      ${CMAKE_CURRENT_SOURCE_DIR}/check_scenes.py $<TARGET_FILE:vlit_command>)
endif()
