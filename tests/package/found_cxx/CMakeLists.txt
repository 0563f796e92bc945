# A project that never enables C.
cmake_minimum_required(VERSION 3.16)
project(found_cxx CXX)

find_package(vlit REQUIRED)
add_executable(process ../process.cpp)
target_link_libraries(process PRIVATE vlit::static)
