# The wrapper's tests, against an installed Sinew. scripts/test-cpp runs them with each compiler and standard.
cmake_minimum_required(VERSION 3.21...3.31)
project(sinew_tests LANGUAGES CXX)
enable_testing()

set(CMAKE_CXX_STANDARD 17 CACHE STRING "")
set(CMAKE_CXX_EXTENSIONS OFF)
# Compilers do not warn of what is in a system header.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Werror -Wpedantic -Wshadow -Wundef -Wconversion -Wold-style-cast -Wcast-qual)

set(SINEW_SHARED ON)
find_package(sinew REQUIRED)
find_package(Threads REQUIRED)
link_libraries(sinew::sinew Threads::Threads)

function(add_program name)
    add_executable(${name} ${ARGN})
    add_test(NAME ${name} COMMAND ${name})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS wrapper/*.cpp)
add_program(wrapper ${sources})
target_compile_definitions(wrapper PRIVATE "SAMPLE_ASSETS=\"${PROJECT_SOURCE_DIR}/../../samples/assets\"")
set_target_properties(wrapper PROPERTIES UNITY_BUILD ON)
add_program(macros macros.cpp)

math(EXPR next_major "${sinew_VERSION_MAJOR} + 1")
math(EXPR next_minor "${sinew_VERSION_MINOR} + 1")
add_program(other_major other_version.cpp)
target_compile_definitions(other_major PRIVATE HOST_MAJOR=${next_major} HOST_MINOR=0)
add_program(newer_minor other_version.cpp)
target_compile_definitions(newer_minor PRIVATE HOST_MAJOR=${sinew_VERSION_MAJOR} HOST_MINOR=${next_minor})

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_program(host_sample host_sample.cpp)
    target_link_libraries(host_sample ${CMAKE_DL_LIBS})
    add_test(NAME complete COMMAND "${CMAKE_COMMAND}" "-DINCLUDE=${PROJECT_SOURCE_DIR}/../../include"
             "-DNM=${CMAKE_NM}" "-DPROGRAM=$<TARGET_FILE:wrapper>" -P "${PROJECT_SOURCE_DIR}/complete.cmake")
endif()
