// A stand-in for the little of Unreal that the plugin uses. Each header here has the path that Unreal gives it, and the
// signatures that Unreal documents. The behaviour behind them is our own, and only enough to run the plugin's life cycle.
// What Unreal lacks is in the namespace StandIn or begins with `Test`, and the plugin may not use it.
#pragma once

#include <cstdint>

using int32 = int32_t;
using int64 = long long;
using uint8 = uint8_t;
using uint16 = uint16_t;
using uint32 = uint32_t;
using uint64 = unsigned long long;
enum { INDEX_NONE = -1 };

// Names that Unreal takes from all code that includes it.
#define check(Condition) StandIn::Check(Condition, #Condition)
#define verify(Condition) check(Condition)
#define ensure(Condition) check(Condition)
#define PI 3.1415926535897932f

namespace StandIn
{
void Check(bool bHolds, const char* Text);
}

#include "StandIn/Containers.h"
#include "StandIn/Math.h"
#include "StandIn/Text.h"
