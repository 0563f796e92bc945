# Two hosts with Vulkan of their own, each against the static library. volk defines a variable for
# every function that the loader defines, so a copy that leaked from vlit would break both.
cmake_minimum_required(VERSION 3.21)
project(hosts C)

find_package(vlit REQUIRED)
find_package(Vulkan REQUIRED)
find_file(VOLK_SOURCE volk.c PATH_SUFFIXES volk REQUIRED)
cmake_path(GET VOLK_SOURCE PARENT_PATH volk_folder)

add_executable(own_volk host.c ${VOLK_SOURCE})
target_compile_definitions(own_volk PRIVATE OWN_VOLK)
target_include_directories(own_volk PRIVATE ${volk_folder})
target_link_libraries(own_volk PRIVATE vlit::static Vulkan::Headers ${CMAKE_DL_LIBS})

add_executable(links_loader host.c)
target_link_libraries(links_loader PRIVATE vlit::static Vulkan::Vulkan)
