#pragma once

#include "CoreMinimal.h"

class FPhysScene_Chaos
{
public:
	TMulticastDelegate<FPhysScene_Chaos*, float> OnPhysScenePreTick;
};
