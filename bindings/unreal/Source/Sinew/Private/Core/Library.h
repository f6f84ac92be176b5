// Binds the native library at run time, so that the editor starts without it.
//
// Library.cpp defines each C function that the plugin calls, and passes the call on. Until a library is bound,
// each of them fails, and sinew_last_error says why.
#pragma once

#include <sinew.hpp>

#include <functional>
#include <string>

namespace SinewCore
{

/** Gives the address of one of the library's functions, or null. */
using SymbolFinder = std::function<void*(const char* Name)>;

/**
 * Checks the library's version and finds its functions. `Find` is empty if the file at `Path` did not open.
 * No object of the library may exist during the call. With SINEW_LINKED, it only checks the version.
 */
sinew::Result<> BindLibrary(const std::string& Path, const SymbolFinder& Find);

} // namespace SinewCore
