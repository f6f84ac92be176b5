# Finds cargo and has it build the static library, as the imported target that `static_target` names.
# It leaves `rust_targets`, `archive`, `archive_name` and `system_libraries` for the other files.

# An IDE often starts without the folder that rustup adds to PATH.
find_program(SINEW_CARGO cargo PATHS ENV CARGO_HOME "$ENV{HOME}/.cargo" "$ENV{USERPROFILE}/.cargo"
             PATH_SUFFIXES bin NO_CMAKE_FIND_ROOT_PATH DOC "Rust's build tool")
if(NOT SINEW_CARGO)
    message(FATAL_ERROR "Sinew needs cargo to build from source, and found none. Install Rust from "
                        "https://rustup.rs, or set SINEW_CARGO to cargo's path. Sinew's SDK archive needs no Rust.")
endif()
execute_process(COMMAND "${SINEW_CARGO}" -vV WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                RESULT_VARIABLE outcome OUTPUT_VARIABLE about ERROR_VARIABLE complaint)
if(NOT about MATCHES "host: ([^\r\n]+)")
    message(FATAL_ERROR "Sinew could not run SINEW_CARGO, ${SINEW_CARGO} (${outcome}).\n${complaint}")
endif()
set(rust_host "${CMAKE_MATCH_1}")

set(rust_targets "${SINEW_RUST_TARGET}")
if(NOT rust_targets)
    _sinew_rust_targets("${rust_host}" rust_targets)
endif()
message(STATUS "Sinew ${PROJECT_VERSION} builds for ${rust_targets}")
set(_SINEW_RUST_TARGETS "${rust_targets}" CACHE INTERNAL "For scripts/sdk")

# Cargo cannot use make's job slots, and would warn of that.
set(cargo "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=CARGO_BUILD_TARGET)
# It looks for rustc on PATH, which may have none, or that of another installation.
get_filename_component(cargo_folder "${SINEW_CARGO}" DIRECTORY)
find_program(sinew_rustc rustc PATHS "${cargo_folder}" NO_CACHE NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
if(sinew_rustc AND NOT DEFINED ENV{RUSTC})
    list(APPEND cargo "RUSTC=${sinew_rustc}")
endif()
if(CMAKE_OSX_DEPLOYMENT_TARGET AND IOS)
    list(APPEND cargo "IPHONEOS_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
elseif(CMAKE_OSX_DEPLOYMENT_TARGET)
    list(APPEND cargo "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()
list(APPEND cargo "${SINEW_CARGO}")

# Builds an empty crate, to learn early whether Rust has the target, and what its standard library links to.
function(_sinew_system_libraries target result)
    set(probe "${PROJECT_BINARY_DIR}/probe")
    file(WRITE "${probe}/lib.rs" "")
    file(WRITE "${probe}/Cargo.toml" "[workspace]\n[package]\nname = 'probe'\nversion = '0.0.0'\nedition = '2021'\n"
                                     "[lib]\npath = 'lib.rs'\ncrate-type = ['staticlib']\n")
    execute_process(COMMAND ${cargo} rustc --release --color never --target "${target}" ${SINEW_CARGO_FLAGS}
                            --manifest-path "${probe}/Cargo.toml" --target-dir "${probe}/target"
                            -- --print native-static-libs
                    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_QUIET ERROR_VARIABLE notes)
    if(NOT notes MATCHES "native-static-libs:([^\r\n]*)")
        message(FATAL_ERROR "Rust cannot build Sinew for ${target}. Try `rustup target add ${target}`.\n${notes}")
    endif()
    string(REGEX MATCHALL "(-framework )?[^ ]+" libraries "${CMAKE_MATCH_1}")
    # The host's compiler adds its own C runtime and unwinder, static or shared as the host has chosen.
    list(FILTER libraries EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*|msvcrt.lib|libcmt.lib)$")
    list(REMOVE_DUPLICATES libraries)
    set(${result} "${libraries}" PARENT_SCOPE)
endfunction()

set(archive_name libsinew.a)
if(rust_targets MATCHES "msvc")
    set(archive_name sinew.lib)
endif()
set(archive "${PROJECT_BINARY_DIR}/static/${archive_name}")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/static")

set(target_dir "${PROJECT_BINARY_DIR}/cargo")
if(SINEW_CARGO_TARGET_DIR)
    get_filename_component(target_dir "${SINEW_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
endif()

# Always a release build: unoptimised, the kernels are a hundred times slower.
set(flags --lib --release --locked --no-default-features --target-dir "${target_dir}" ${SINEW_CARGO_FLAGS})
set(commands "")
set(built "")
foreach(target IN LISTS rust_targets)
    _sinew_system_libraries("${target}" system_libraries)
    if(target STREQUAL rust_host)
        # As a plain `cargo build` does it, so that the two can share their work.
        list(APPEND commands COMMAND ${cargo} build ${flags})
        list(APPEND built "${target_dir}/release/${archive_name}")
    else()
        # A static library alone needs no linker for the target.
        list(APPEND commands COMMAND ${cargo} rustc ${flags} --target "${target}" --crate-type staticlib)
        list(APPEND built "${target_dir}/${target}/release/${archive_name}")
    endif()
endforeach()
list(LENGTH built count)
if(count GREATER 1)
    list(APPEND commands COMMAND lipo -create ${built} -output "${archive}.universal")
    set(built "${archive}.universal")
endif()

# Cargo runs in every build, as only it knows what has changed. The copy keeps its date unless something has.
add_custom_target(sinew_cargo ALL ${commands}
                  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}" "${archive}"
                  BYPRODUCTS "${archive}" WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
                  COMMENT "Building Sinew with cargo" USES_TERMINAL VERBATIM)

# Not an alias: a host that exports its own targets would write the name behind that.
set(static_target sinew::sinew)
if(SINEW_SHARED)
    set(static_target sinew_static)
endif()
add_library(${static_target} STATIC IMPORTED GLOBAL)
add_dependencies(${static_target} sinew_cargo)
set_target_properties(${static_target} PROPERTIES IMPORTED_LOCATION "${archive}"
                      INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
                      INTERFACE_LINK_LIBRARIES "${system_libraries}")
