#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

template <class T> class TArray
{
public:
	TArray() = default;
	TArray(std::initializer_list<T> List) : Items(List) {}
	TArray(const T* First, int32 Count) : Items(First, First + Count) {}
	int32 Num() const { return static_cast<int32>(Items.size()); }
	bool IsValidIndex(int32 Index) const { return Index >= 0 && Index < Num(); }
	bool Contains(const T& Item) const { return std::find(begin(), end(), Item) != end(); }
	void Add(const T& Item) { Items.push_back(Item); }
	void AddUnique(const T& Item) { if (!Contains(Item)) Add(Item); }
	void Reset() { Items.clear(); }
	T* GetData() { return Items.data(); }
	const T* GetData() const { return Items.data(); }
	T& operator[](int32 Index) { return check(IsValidIndex(Index)), Items[Index]; }
	const T& operator[](int32 Index) const { return check(IsValidIndex(Index)), Items[Index]; }
	auto begin() const { return Items.begin(); }
	auto end() const { return Items.end(); }

private:
	std::vector<T> Items;
};

template <class T> class TSharedPtr
{
public:
	TSharedPtr(std::nullptr_t = nullptr) {}
	explicit TSharedPtr(std::shared_ptr<T> In) : TestShared(std::move(In)) {}
	bool IsValid() const { return TestShared != nullptr; }
	explicit operator bool() const { return IsValid(); }
	T* Get() const { return TestShared.get(); }
	T* operator->() const { return check(IsValid()), Get(); }
	T& operator*() const { return *operator->(); }
	void Reset() { TestShared.reset(); }

	std::shared_ptr<T> TestShared;
};

template <class T, class... Arguments> TSharedPtr<T> MakeShared(Arguments&&... Given)
{
	return TSharedPtr<T>(std::make_shared<T>(std::forward<Arguments>(Given)...));
}

template <class T> class TWeakPtr
{
public:
	TWeakPtr() = default;
	TWeakPtr(const TSharedPtr<T>& In) : Weak(In.TestShared) {}
	TSharedPtr<T> Pin() const { return TSharedPtr<T>(Weak.lock()); }
	bool IsValid() const { return !Weak.expired(); }
	void Reset() { Weak.reset(); }

private:
	std::weak_ptr<T> Weak;
};

template <class T> class TGuardValue
{
public:
	TGuardValue(T& InValue, const T& Meanwhile) : Value(InValue), Old(InValue) { Value = Meanwhile; }
	~TGuardValue() { Value = Old; }

private:
	T& Value;
	T Old;
};

template <class... Parameters> class TMulticastDelegate
{
public:
	template <class T> void AddUObject(T* Object, void (T::*Method)(Parameters...))
	{
		Listeners.push_back({Object, [=](Parameters... Given) { (Object->*Method)(Given...); }});
	}
	void RemoveAll(const void* Object) { std::erase_if(Listeners, [&](const auto& Each) { return Each.first == Object; }); }
	void Broadcast(Parameters... Given) const
	{
		const auto Copy = Listeners;
		for (const auto& Each : Copy) Each.second(Given...);
	}
	void TestListen(std::function<void(Parameters...)> Listener) { Listeners.push_back({nullptr, Listener}); }
	bool IsBound() const { return !Listeners.empty(); }

private:
	std::vector<std::pair<const void*, std::function<void(Parameters...)>>> Listeners;
};
