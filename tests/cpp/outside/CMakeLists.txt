# A host that scripts/test-cpp copies out of the checkout, with the two hello samples.
# It takes Sinew from GIT_URL, from the folder CHECKOUT, or else by find_package.
cmake_minimum_required(VERSION 3.21)
project(outside LANGUAGES C CXX)

if(GIT_URL)
    include(FetchContent)
    FetchContent_Declare(sinew GIT_REPOSITORY "${GIT_URL}" GIT_TAG main)
    FetchContent_MakeAvailable(sinew)
elseif(CHECKOUT)
    add_subdirectory("${CHECKOUT}" sinew)
else()
    find_package(sinew ${WANTED_VERSION} REQUIRED)
endif()

add_executable(hello_c hello.c)
target_link_libraries(hello_c PRIVATE sinew::sinew)

add_executable(hello_cpp hello.cpp)
target_compile_features(hello_cpp PRIVATE cxx_std_17)
target_link_libraries(hello_cpp PRIVATE sinew::sinew)

# An engine that is a library itself, and exports its targets.
if(EXPORT_ENGINE)
    add_library(engine SHARED hello.c)
    target_link_libraries(engine PUBLIC sinew::sinew)
    export(TARGETS engine FILE engine.cmake)
endif()
