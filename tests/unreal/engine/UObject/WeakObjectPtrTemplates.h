#pragma once

#include "UObject/Object.h"

template <class T> class TWeakObjectPtr
{
public:
	TWeakObjectPtr() = default;
	TWeakObjectPtr(T* In) : Raw(In), Alive(In ? In->TestAlive : nullptr) {}
	T* Get() const { return IsValid() ? Raw : nullptr; }
	bool IsValid() const { return Alive && *Alive; }
	T* operator->() const { return check(IsValid()), Raw; }

private:
	T* Raw = nullptr;
	std::shared_ptr<bool> Alive;
};
