# cmake -S benches/layers -B target/layers && cmake --build target/layers && target/layers/layers
cmake_minimum_required(VERSION 3.21...3.31)
set(CMAKE_BUILD_TYPE Release CACHE STRING "")
project(sinew_layers LANGUAGES C CXX)

get_filename_component(root ../.. ABSOLUTE)
set(SINEW_CARGO_TARGET_DIR "${root}/target" CACHE PATH "")
add_subdirectory("${root}" sinew)

add_executable(layers main.cpp frame.cpp frame.c)
target_compile_features(layers PRIVATE c_std_99 cxx_std_17)
target_compile_definitions(layers PRIVATE "SAMPLE_ASSETS=\"${root}/samples/assets\"")
target_link_libraries(layers PRIVATE sinew::sinew)
if(NOT MSVC)
    target_compile_options(layers PRIVATE -Wall -Wextra -Werror)
endif()
