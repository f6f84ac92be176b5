#pragma once

#include "CoreMinimal.h"

enum class EParallelForFlags { None, Unbalanced };

/** Runs each index on a thread of its own. */
void ParallelFor(int32 Num, const std::function<void(int32)>& Body, EParallelForFlags Flags = EParallelForFlags::None);

namespace StandIn
{
inline int32 MostJobsAtOnce = 0;
}
