#pragma once

#include <sinew.hpp>

#include <string>

namespace SinewCore
{

/** Refuses input that the library never gets to see. */
inline sinew::Error Invalid(const std::string& Message) { return {SINEW_ERROR_INVALID_ARGUMENT, Message.c_str()}; }

} // namespace SinewCore
