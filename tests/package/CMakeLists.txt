if(CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

add_test(NAME package_symbols COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/symbols
         ${PROJECT_BINARY_DIR}/vlit.def $<TARGET_FILE:vlit_shared> $<TARGET_FILE:vlit_static>)
set_tests_properties(package_symbols PROPERTIES LABELS no-sanitizer)

if(NOT VLIT_INSTALL OR NOT VLIT_VULKAN OR NOT VLIT_BUILD_COMMAND)
    return()
endif()
set(routes find_package pkg_config hosts subdirectory fetch_content tarball)
if(EXISTS /etc/debian_version)
    list(APPEND routes deb)
endif()
foreach(route IN LISTS routes)
    add_test(NAME package_${route} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/route ${route}
             ${PROJECT_BINARY_DIR})
    # Installing and packing both write their manifest into the build folder.
    set_tests_properties(package_${route} PROPERTIES LABELS "long;package" RESOURCE_LOCK install)
endforeach()
