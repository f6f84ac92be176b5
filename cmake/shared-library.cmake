# Links the target `sinew`, a shared library that exports the functions of sinew.h and nothing else.

file(READ include/sinew.h header)
string(REGEX REPLACE "//[^\n]*" "" header "${header}")
string(REGEX MATCHALL "sinew_[a-z0-9_]+" functions "${header}")

# Writes a line for each function. A file that would not change keeps its date.
function(_sinew_write_functions path opening before after closing)
    set(text "${opening}")
    foreach(name IN LISTS functions)
        string(APPEND text "${before}${name}${after}\n")
    endforeach()
    file(CONFIGURE OUTPUT "${path}" CONTENT "${text}${closing}" @ONLY)
endfunction()

# The linker takes from an archive only what something refers to.
set(source "${PROJECT_BINARY_DIR}/functions.c")
set(table "void (*sinew_functions[])(void)")
_sinew_write_functions("${source}" "#include <sinew.h>\nextern ${table};\n${table} = {\n"
                       "    (void (*)(void))" "," "};\n")
add_library(sinew SHARED "${source}")
target_include_directories(sinew PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(sinew PRIVATE "$<BUILD_INTERFACE:${static_target}>")
set_target_properties(sinew PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      WINDOWS_EXPORT_ALL_SYMBOLS OFF INTERPROCEDURAL_OPTIMIZATION OFF)

if(WIN32)
    set(exports "${PROJECT_BINARY_DIR}/sinew.def")
    _sinew_write_functions("${exports}" "EXPORTS\n" "    " "" "")
    target_sources(sinew PRIVATE "${exports}")
    # sinew.dll from every compiler, and an import library that is not named like the static one.
    set_target_properties(sinew PROPERTIES PREFIX "")
    if(MINGW)
        target_link_options(sinew PRIVATE -static-libgcc LINKER:--gc-sections)
    else()
        set_target_properties(sinew PROPERTIES IMPORT_SUFFIX .dll.lib)
    endif()
elseif(APPLE)
    set(exports "${PROJECT_BINARY_DIR}/sinew.exports")
    _sinew_write_functions("${exports}" "" "_" "" "")
    target_link_options(sinew PRIVATE "LINKER:-exported_symbols_list,${exports}" LINKER:-dead_strip)
    set_target_properties(sinew PROPERTIES MACOSX_RPATH ON)
else()
    set(exports "${PROJECT_BINARY_DIR}/sinew.map")
    _sinew_write_functions("${exports}" "{\nglobal:\n" "    " ";" "local:\n    *;\n};\n")
    # Not LINKER:, which would split a path at a comma.
    target_link_options(sinew PRIVATE "SHELL:-Xlinker \"--version-script=${exports}\"" LINKER:--gc-sections
                        LINKER:-z,relro,-z,now,-z,noexecstack)
    if(ANDROID)
        # Android 15 has devices with pages of 16 kB.
        target_link_options(sinew PRIVATE LINKER:-z,max-page-size=16384)
    endif()
endif()
set_property(TARGET sinew APPEND PROPERTY LINK_DEPENDS "${exports}")
