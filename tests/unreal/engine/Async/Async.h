#pragma once

#include "CoreMinimal.h"

#include <future>

enum class EAsyncExecution { ThreadPool };

template <class T> class TFuture
{
public:
	bool IsReady() const { return TestFuture.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }
	void Wait() const { TestFuture.wait(); }

	std::future<T> TestFuture;
};

namespace StandIn
{
inline int32 AsyncCalls = 0;
}

template <class Function> TFuture<void> Async(EAsyncExecution, Function&& Callable)
{
	++StandIn::AsyncCalls;
	return {std::async(std::launch::async, std::forward<Function>(Callable))};
}
