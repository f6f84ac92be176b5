#pragma once

#include "CoreMinimal.h"

class FTaskGraphInterface
{
public:
	static FTaskGraphInterface& Get()
	{
		static FTaskGraphInterface Graph;
		return Graph;
	}
	int32 GetNumWorkerThreads() { return TestWorkers; }

	int32 TestWorkers = 0;
};
