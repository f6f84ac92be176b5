#pragma once

#include "Components/SceneComponent.h"

class AActor : public UObject
{
public:
	USceneComponent* GetRootComponent() const { return RootComponent; }
	template <class T> void GetComponents(TArray<T*>& OutComponents) const
	{
		for (UObject* Object : StandIn::Objects)
		{
			if (T* Component = Cast<T>(Object); IsValid(Component) && Component->GetOwner() == this) OutComponents.Add(Component);
		}
	}
	virtual bool CheckStillInWorld();
	bool Destroy();
	void TestSetRoot(USceneComponent* Root) { RootComponent = Root; }

protected:
	template <class T> T* CreateDefaultSubobject(FName)
	{
		T* Component = NewObject<T>();
		Component->TestOwner = this;
		return Component;
	}

	TObjectPtr<USceneComponent> RootComponent;
};
