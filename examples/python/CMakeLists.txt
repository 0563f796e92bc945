# An ordinary interpreter can load neither another processor's library nor a sanitized one.
if(NOT VLIT_BUILD_TESTS OR CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
    return()
endif()
if(NOT VLIT_PYTHON)
    vlit_leave_out("the Python example" python3)
    return()
endif()
vlit_test_program(example_python "0xffff6600 0xff993d00" ${VLIT_PYTHON}
                  ${CMAKE_CURRENT_SOURCE_DIR}/light.py $<TARGET_FILE:vlit_shared>)
