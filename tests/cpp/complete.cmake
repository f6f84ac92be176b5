# Fails if the wrapper forgets a function or a struct of sinew.h, or if its tests never reach a function.
# It takes INCLUDE, the folder of the headers, and NM and PROGRAM, the tests linked to the shared library.
cmake_minimum_required(VERSION 3.21)

function(read_code result)
    set(code "")
    foreach(path IN LISTS ARGN)
        file(READ "${path}" text)
        string(REGEX REPLACE "//[^\n]*" "" text "${text}")
        string(APPEND code "${text}")
    endforeach()
    set(${result} "${code}" PARENT_SCOPE)
endfunction()

function(expect_all names text complaint)
    if(NOT names)
        message(FATAL_ERROR "Found no names in sinew.h")
    endif()
    foreach(name IN LISTS names)
        if(NOT text MATCHES "${name}[^A-Za-z0-9_]")
            message(SEND_ERROR "${complaint} ${name}")
        endif()
    endforeach()
endfunction()

file(GLOB parts "${INCLUDE}/sinew/*.hpp")
read_code(header "${INCLUDE}/sinew.h")
read_code(wrapper ${parts})

string(REGEX MATCHALL "sinew_[a-z0-9_]+" functions "${header}")
expect_all("${functions}" "${wrapper}" "sinew.hpp forgets")

string(REGEX MATCHALL "\n} Sinew[A-Za-z0-9]+" structs "${header}")
list(TRANSFORM structs REPLACE "\n} " "")
expect_all("${structs}" "${wrapper}" "sinew.hpp has no name for")

execute_process(COMMAND "${NM}" -u "${PROGRAM}" OUTPUT_VARIABLE imports COMMAND_ERROR_IS_FATAL ANY)
expect_all("${functions}" "${imports}" "tests/cpp/wrapper never reaches")
