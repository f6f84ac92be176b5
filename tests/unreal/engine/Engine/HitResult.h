#pragma once

#include "CoreMinimal.h"

struct FHitResult { FVector Location; };
