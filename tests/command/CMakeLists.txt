if(NOT TARGET vlit_command)
    return()
endif()

vlit_add_test(command_suite suite.c)
target_link_libraries(test_command_suite PRIVATE vlit_cli)

# The built-in suite, as a user checks a driver.
function(vlit_add_verify_test name)
    add_test(NAME verify.${name} COMMAND vlit_command verify --validate ${ARGN})
endfunction()
vlit_add_verify_test(cpu --device cpu)
if(VLIT_VULKAN)
    vlit_add_verify_test(vulkan --device vulkan)
    vlit_add_verify_test(vulkan-gpu --device vulkan --profile gpu --no-unified-memory)
    vlit_add_verify_test(vulkan-limits --device vulkan --no-host-import --no-object-space
        --limit buffer_range=65536 --limit staging_memory=262144 --limit group_count=7
        --limit lights_per_pass=50 --limit pipelines=4)
    set_tests_properties(verify.vulkan-gpu verify.vulkan-limits PROPERTIES LABELS long)
endif()

find_program(VLIT_ASSIMP assimp)
find_program(VLIT_GROFF groff)
if(NOT VLIT_PYTHON OR NOT VLIT_ASSIMP OR NOT VLIT_GROFF OR NOT EXISTS /usr/share/assimp/models)
    vlit_leave_out("the command's tests"
                   "python3 (with assimp-utils, assimp-testmodels and groff-base)")
    return()
endif()

find_program(VLIT_NODE node)
find_path(VLIT_GLTF_VALIDATOR gltf_validator.dart.js
    PATHS ${PROJECT_BINARY_DIR}/node/node_modules ${PROJECT_SOURCE_DIR}/build/node/node_modules
          ENV NODE_PATH
    PATH_SUFFIXES gltf-validator NO_DEFAULT_PATH)

function(vlit_add_command_test name)
    add_test(NAME command.${name} COMMAND ${VLIT_PYTHON} -B -m unittest ${ARGN}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_property(TEST command.${name} PROPERTY ENVIRONMENT VLIT=$<TARGET_FILE:vlit_command>
                 VLIT_VULKAN=$<BOOL:${VLIT_VULKAN}> GLTF_VALIDATOR=${VLIT_GLTF_VALIDATOR})
endfunction()
foreach(name usage light verify output)
    vlit_add_command_test(${name} test_${name})
endforeach()
vlit_add_command_test(bake test_bake.Bake)
if(VLIT_NODE AND VLIT_GLTF_VALIDATOR)
    vlit_add_command_test(gltf-validator test_bake.Validator)
else()
    vlit_leave_out("the test with Khronos's glTF validator" "nodejs (with gltf-validator from npm)")
endif()
