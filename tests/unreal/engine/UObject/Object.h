#pragma once

#include "CoreMinimal.h"

#define UCLASS(...)
#define USTRUCT(...)
#define UENUM(...)
#define UPROPERTY(...)
#define UFUNCTION(...)
// Each class here calls itself Super, and the plugin's classes, which derive straight from them, inherit that.
#define GENERATED_BODY()
#define DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(Name, A, NameA) using Name = TMulticastDelegate<A>
#define DECLARE_DYNAMIC_MULTICAST_DELEGATE_FourParams(Name, A, NameA, B, NameB, C, NameC, D, NameD) using Name = TMulticastDelegate<A, B, C, D>

class FObjectInitializer {};
class UWorld;
struct FPropertyChangedEvent;

template <class T> T* NewObject();

class UObject
{
public:
	UObject();
	virtual ~UObject() { *TestAlive = false; }
	FString GetPathName() const { return UTF8_TO_TCHAR(TestName.c_str()); }
	uint32 GetUniqueID() const { return Slot; }
	template <class T> bool IsA() const { return dynamic_cast<const T*>(this) != nullptr; }
	virtual UWorld* GetWorld() const { return TestWorld; }
	void MarkAsGarbage() { *TestAlive = false; }
#if WITH_EDITOR
	virtual bool Modify(bool = true) { return TestIsDirty = true; }
	virtual void PostEditChangeProperty(FPropertyChangedEvent&) {}
#endif

	std::string TestName = "Object";
	UWorld* TestWorld = nullptr;
	bool TestIsDirty = false;
	std::shared_ptr<bool> TestAlive = std::make_shared<bool>(true);

private:
	uint32 Slot;
};

namespace StandIn
{
/** Every object, by its unique id. A free id is given again, as in Unreal. */
inline std::vector<UObject*> Objects;
/** Frees the objects that are garbage, so that the sanitiser sees any later use of them. */
void CollectGarbage();
}

template <class T> T* NewObject()
{
	if constexpr (std::is_constructible_v<T, FObjectInitializer>) return new T(FObjectInitializer());
	else return new T;
}

template <class T> T* GetMutableDefault()
{
	static T* const Default = NewObject<T>();
	return Default;
}
template <class T> const T* GetDefault() { return GetMutableDefault<T>(); }

template <class T> T* Cast(UObject* Object) { return dynamic_cast<T*>(Object); }
template <class T> const T* Cast(const UObject* Object) { return dynamic_cast<const T*>(Object); }
inline bool IsValid(const UObject* Object) { return Object && *Object->TestAlive; }
inline FString GetPathNameSafe(const UObject* Object) { return Object ? Object->GetPathName() : FString(TEXT("None")); }

template <class T> class TObjectPtr
{
public:
	TObjectPtr(T* In = nullptr) : Raw(In) {}
	T* Get() const { return Raw; }
	operator T*() const { return Raw; }
	T* operator->() const { return Raw; }

private:
	T* Raw;
};
