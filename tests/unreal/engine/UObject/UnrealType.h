#pragma once

#include "UObject/Object.h"

namespace EPropertyChangeType
{
using Type = uint32;
constexpr Type Interactive = 1, ValueSet = 2;
}

struct FPropertyChangedEvent { EPropertyChangeType::Type ChangeType; };
