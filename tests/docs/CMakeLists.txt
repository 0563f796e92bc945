if(CMAKE_CROSSCOMPILING OR NOT VLIT_VULKAN OR NOT VLIT_INSTALL OR NOT UNIX)
    return()
endif()
if(NOT VLIT_PYTHON OR NOT CMAKE_CXX_COMPILER_LOADED)
    vlit_leave_out("the manual's tests" "python3 (with g++)")
    return()
endif()

add_test(NAME docs COMMAND ${VLIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_docs.py)
set(environment CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER}
    CMAKE=${CMAKE_COMMAND} GLSLC=${VLIT_GLSLC} VLIT_BUILD=${PROJECT_BINARY_DIR}
    VLIT_LIBRARY=$<TARGET_FILE:vlit_shared> VULKAN_INCLUDE=${VLIT_VULKAN_INCLUDE_DIR})
set_tests_properties(docs PROPERTIES LABELS no-sanitizer ENVIRONMENT "${environment}")
