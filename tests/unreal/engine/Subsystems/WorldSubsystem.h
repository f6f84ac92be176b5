#pragma once

#include "Engine/EngineTypes.h"
#include "Stats/Stats.h"

class UTickableWorldSubsystem : public UObject
{
public:
	using Super = UTickableWorldSubsystem;
	virtual void Deinitialize() { bInitialized = false; }
	virtual void Tick(float) { check(bInitialized); }
	virtual TStatId GetStatId() const = 0;
	bool IsInitialized() const { return bInitialized; }

	bool TestSupports(EWorldType::Type Type) const { return DoesSupportWorldType(Type); }

protected:
	virtual bool DoesSupportWorldType(const EWorldType::Type) const { return true; }

private:
	bool bInitialized = true;
};
