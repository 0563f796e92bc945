execute_process(COMMAND ${VLIT_PYTHON} -c "import numpy, PIL" RESULT_VARIABLE lacking ERROR_QUIET)
if(TARGET d3d_list AND lacking)
    vlit_leave_out("the Direct3D example's test" "python3-pil (with python3-numpy)")
elseif(TARGET d3d_list AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME example_d3d COMMAND ${VLIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_d3d.py
             $<TARGET_FILE:d3d_list> $<TARGET_FILE:d3d_shader>)
endif()

if(NOT TARGET vlit_engine)
    return()
endif()
find_program(VLIT_XVFB_RUN xvfb-run)
find_program(VLIT_XDOTOOL xdotool)
if(NOT VLIT_XVFB_RUN OR NOT VLIT_XDOTOOL OR lacking)
    vlit_leave_out("the engine's tests" "xvfb (with xauth, xdotool, python3-pil and python3-numpy)")
    return()
endif()

set(engine_test ${VLIT_XVFB_RUN} -a -s "-screen 0 1024x600x24 -noreset"
    ${VLIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_engine.py)
add_test(NAME engine COMMAND ${engine_test} Engine)
add_test(NAME engine.long COMMAND ${engine_test} ThousandFrames)
set_tests_properties(engine engine.long PROPERTIES
                     ENVIRONMENT ENGINE=$<TARGET_FILE:vlit_engine> RESOURCE_LOCK display)
set_tests_properties(engine PROPERTIES TIMEOUT 300)
set_tests_properties(engine.long PROPERTIES LABELS "long;no-sanitizer" TIMEOUT 1800)
