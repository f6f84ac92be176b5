#pragma once

#include "UObject/Object.h"

template <class T> class TObjectIterator
{
public:
	TObjectIterator() { Seek(); }
	explicit operator bool() const { return Index < StandIn::Objects.size(); }
	T* operator->() const { return Cast<T>(StandIn::Objects[Index]); }
	void operator++() { ++Index, Seek(); }

private:
	void Seek() { while (*this && !operator->()) ++Index; }
	size_t Index = 0;
};
