# These need no build. `bare-root`, which CI runs, tries the real kit.
if(NOT VLIT_PYTHON OR CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

add_test(NAME kit COMMAND ${VLIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_run.py)
set_tests_properties(kit PROPERTIES LABELS no-sanitizer)
