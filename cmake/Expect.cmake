# cmake -DCOMMAND=program;arguments -DOUTPUT=regex -P Expect.cmake
# Fails unless the program succeeds and all that it prints matches. Vulkan runs under the validation
# layer, which prints what it finds.
set(ENV{VK_INSTANCE_LAYERS} VK_LAYER_KHRONOS_validation)
set(ENV{VK_LAYER_ENABLES} VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT)
execute_process(COMMAND ${COMMAND} RESULT_VARIABLE status OUTPUT_VARIABLE printed
                OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT status EQUAL 0 OR NOT printed MATCHES "^${OUTPUT}$")
    message(FATAL_ERROR "Wanted:\n${OUTPUT}\nGot, with status ${status}:\n${printed}")
endif()
