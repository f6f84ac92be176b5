# Builds the samples, in a checkout or in the SDK archive:
#
#     cmake -S samples/cpp -B build && cmake --build build
cmake_minimum_required(VERSION 3.21...3.31)
project(sinew_samples LANGUAGES CXX)

get_filename_component(root ../.. ABSOLUTE)
if(TARGET sinew::sinew)
    # The project that added this folder has found Sinew.
elseif(EXISTS "${root}/Cargo.toml")
    add_subdirectory("${root}" sinew)
else()
    find_package(sinew REQUIRED PATHS "${root}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
endif()
find_package(Threads REQUIRED)

get_target_property(kind sinew::sinew TYPE)
foreach(name hello host)
    add_executable(${name} ${name}.cpp)
    target_compile_features(${name} PRIVATE cxx_std_17)
    target_link_libraries(${name} PRIVATE sinew::sinew Threads::Threads)
    # Windows looks for a DLL beside the program.
    if(WIN32 AND kind STREQUAL "SHARED_LIBRARY")
        add_custom_command(TARGET ${name} POST_BUILD VERBATIM COMMAND "${CMAKE_COMMAND}" -E copy_if_different
                           $<TARGET_FILE:sinew::sinew> $<TARGET_FILE_DIR:${name}>)
    endif()
endforeach()
