# Gives the target sinew::sinew. Cargo builds the static library, and the host's own linker makes the shared one
# from that. docs/cpp.md has the options.
cmake_minimum_required(VERSION 3.21...3.31)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(sinew VERSION ${version} DESCRIPTION "Real-time soft bodies with real materials" LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/sinew.h)

option(SINEW_SHARED "Make sinew::sinew the shared library" ${BUILD_SHARED_LIBS})
option(SINEW_INSTALL "Install Sinew with this project" ${PROJECT_IS_TOP_LEVEL})
set(SINEW_RUST_TARGET "" CACHE STRING "Rust's name for the target. Empty: it follows from the toolchain")
set(SINEW_CARGO_FLAGS "" CACHE STRING "More arguments for cargo, as a list")
set(SINEW_CARGO_TARGET_DIR "$ENV{CARGO_TARGET_DIR}" CACHE PATH "Where cargo builds. Empty: in the build tree")

include(cmake/rust-target.cmake)
include(cmake/static-library.cmake)
if(SINEW_SHARED)
    include(cmake/shared-library.cmake)
    add_library(sinew::sinew ALIAS sinew)
endif()
if(SINEW_INSTALL)
    include(cmake/install.cmake)
endif()
