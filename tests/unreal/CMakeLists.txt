# Builds the Unreal plugin against the stand-in in engine/. scripts/test-unreal runs it.
cmake_minimum_required(VERSION 3.19)
project(sinew_unreal_tests CXX)

get_filename_component(root ../.. ABSOLUTE)
set(plugin ${root}/bindings/unreal)
set(module ${plugin}/Source/Sinew)

# Unreal makes errors of shadowed names and undefined macros, and builds with no exceptions.
add_compile_options(-Wall -Wextra -Wshadow -Wundef -Werror -fno-exceptions -fvisibility=hidden)
option(SANITIZE "Check addresses and undefined behaviour" ON)
if(SANITIZE)
    add_compile_options(-g1 -fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
endif()
include_directories(${root}/include ${module}/Private ${CMAKE_CURRENT_SOURCE_DIR})

file(READ ${plugin}/Sinew.uplugin descriptor)
string(JSON version GET "${descriptor}" VersionName)
file(STRINGS ${root}/Cargo.toml crate_version REGEX "^version = " LIMIT_COUNT 1)
if(NOT crate_version STREQUAL "version = \"${version}\"")
    message(FATAL_ERROR "Sinew.uplugin has the VersionName ${version}, but Cargo.toml has ${crate_version}")
endif()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${plugin}/Sinew.uplugin ${root}/Cargo.toml)

# The logic, which sees no header of the engine's.
file(GLOB sources CONFIGURE_DEPENDS ${module}/Private/Core/*.cpp)
add_library(core OBJECT ${sources})
target_compile_options(core PRIVATE -std=c++17 -fno-rtti -Wconversion)
target_compile_definitions(core PUBLIC SINEW_LINKED=0)

add_library(runner OBJECT Runner.cpp)
target_compile_options(runner PRIVATE -std=c++17)

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
add_executable(core_tests ${sources})
target_compile_options(core_tests PRIVATE -std=c++17)
target_link_libraries(core_tests core runner ${CMAKE_DL_LIBS})

# Unreal's header tool writes these.
file(GLOB headers CONFIGURE_DEPENDS ${module}/Public/*.h)
foreach(header ${headers})
    get_filename_component(name ${header} NAME_WE)
    file(CONFIGURE OUTPUT generated/${name}.generated.h CONTENT "#include \"UObject/Object.h\"\n")
endforeach()

add_library(engine INTERFACE)
target_include_directories(engine INTERFACE engine ${module}/Public ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_options(engine INTERFACE -std=c++20)
target_compile_definitions(engine INTERFACE SINEW_API=)

file(GLOB sources CONFIGURE_DEPENDS ${module}/Private/*.cpp engine/StandIn/*.cpp plugin/*.cpp)
add_executable(plugin_tests ${sources})
target_compile_definitions(plugin_tests PRIVATE WITH_EDITOR=1 WITH_EDITORONLY_DATA=1
    SINEW_LIBRARY="Source/ThirdParty/SinewLibrary/lib/Linux/libsinew.so"
    SAMPLES="${root}/samples/assets" BUILD="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(plugin_tests core engine runner ${CMAKE_DL_LIBS} pthread)

# What differs in a packaged game with a static library is compiled that way too.
add_library(game OBJECT)
foreach(name Core/Library SinewBody SinewLoadedModel SinewModule SinewSoftBodyAsset SinewSoftBodyComponent SinewSoftBodySolving SinewSourceMesh)
    target_sources(game PRIVATE ${module}/Private/${name}.cpp)
endforeach()
target_compile_definitions(game PRIVATE WITH_EDITOR=0 WITH_EDITORONLY_DATA=0 SINEW_LINKED=1)
target_compile_options(game PRIVATE -fno-sanitize=all)
target_link_libraries(game engine)

# Libraries that the plugin must refuse.
foreach(name other_major no_functions)
    add_library(${name} MODULE OtherLibrary.cpp)
    target_compile_options(${name} PRIVATE -fvisibility=default)
endforeach()
target_compile_definitions(other_major PRIVATE MAJOR=7)
target_compile_definitions(no_functions PRIVATE MAJOR=SINEW_VERSION_MAJOR)

# The manual's example, which sees only the public headers.
file(READ ${root}/docs/unreal.md manual)
string(REGEX MATCH "```cpp\n([^`]+)```" block "${manual}")
if(NOT block)
    message(FATAL_ERROR "docs/unreal.md has no C++ example")
endif()
file(CONFIGURE OUTPUT Example.cpp CONTENT "${CMAKE_MATCH_1}" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/docs/unreal.md)
add_library(example OBJECT ${CMAKE_CURRENT_BINARY_DIR}/Example.cpp)
set_property(TARGET example PROPERTY INCLUDE_DIRECTORIES "")
target_compile_definitions(example PRIVATE WITH_EDITOR=0 WITH_EDITORONLY_DATA=0)
target_link_libraries(example engine)
