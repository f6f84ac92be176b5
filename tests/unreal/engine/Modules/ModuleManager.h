#pragma once

#include "CoreMinimal.h"

class IModuleInterface
{
public:
	virtual ~IModuleInterface() = default;
	virtual void StartupModule() {}
	virtual bool SupportsDynamicReloading() { return true; }
};

namespace StandIn
{
void StartModule();
}

#define IMPLEMENT_MODULE(Class, Name) void StandIn::StartModule() { Class().StartupModule(); }
