# Everything installed finds the rest by a relative path, so the prefix can be moved.
include(CMakePackageConfigHelpers)

install(TARGETS vlit_shared vlit_static EXPORT vlit INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${vlit_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/vlit)
set(vlit_shader_dir ${CMAKE_INSTALL_DATADIR}/vlit/shaders)
install(FILES shaders/vlit_lighting.glsl shaders/vlit_shader.glsl shaders/vlit_shader_layout.glsl
        DESTINATION ${vlit_shader_dir})
install(FILES CHANGELOG.md LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT manual)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT manual)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/vlit USE_SOURCE_PERMISSIONS
        PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vlit)
install(EXPORT vlit NAMESPACE vlit:: FILE vlitTargets.cmake DESTINATION ${package_dir})
configure_package_config_file(cmake/vlitConfig.cmake.in package/vlitConfig.cmake
    INSTALL_DESTINATION ${package_dir} PATH_VARS vlit_shader_dir NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(package/vlitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/vlitConfig.cmake
              ${PROJECT_BINARY_DIR}/package/vlitConfigVersion.cmake DESTINATION ${package_dir})

foreach(folder LIBDIR INCLUDEDIR DATADIR)
    file(RELATIVE_PATH pc_${folder} ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
         ${CMAKE_INSTALL_FULL_${folder}})
endforeach()
list(TRANSFORM vlit_static_needs REPLACE "^([^/]+)$" "-l\\1" OUTPUT_VARIABLE pc_private)
list(JOIN pc_private " " pc_private)
configure_file(cmake/vlit.pc.in package/vlit.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/vlit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()
set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version AND NOT CMAKE_CROSSCOMPILING)
    list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_VENDOR "The vlit authors")
set(CPACK_PACKAGE_CONTACT "The vlit authors")
set(CPACK_PACKAGE_DESCRIPTION "A C library and a command that light vertices as Direct3D does,
on Vulkan or on the processor, and check the result against a reference.")
set(CPACK_PACKAGE_FILE_NAME vlit-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "^${PROJECT_SOURCE_DIR}/build[^/]*/" "/\\\\.git/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# The loader is opened at run time, and the cpu backend works without it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libvulkan-dev, vulkan-validationlayers")
include(CPack)
