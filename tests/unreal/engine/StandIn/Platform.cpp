// Text, files, libraries and threads.
#include "Async/ParallelFor.h"
#include "HAL/PlatformProcess.h"
#include "Misc/Paths.h"

#include <dlfcn.h>

#include <cstdio>
#include <filesystem>
#include <thread>

void StandIn::Check(bool bHolds, const char* Text)
{
	if (bHolds) return;
	std::fprintf(stderr, "The engine would have stopped at check(%s)\n", Text);
	std::abort();
}

std::u16string StandIn::Widen(const char* Text) { return std::filesystem::path(Text).u16string(); }

std::string StandIn::Narrow(const TCHAR* Text) { return std::filesystem::path(Text).string(); }

std::u16string StandIn::Format(const TCHAR* Pattern, std::initializer_list<const TCHAR*> Values)
{
	std::u16string Out;
	auto Next = Values.begin();
	for (; *Pattern; ++Pattern)
	{
		if (*Pattern == '%') check(*++Pattern == 's' && Next != Values.end()), Out += *Next++;
		else Out += *Pattern;
	}
	check(Next == Values.end());
	return Out;
}

bool FPaths::FileExists(const FString& Path) { return std::filesystem::is_regular_file(*Path); }

void* FPlatformProcess::GetDllHandle(const TCHAR* Filename) { return dlopen(TCHAR_TO_UTF8(Filename), RTLD_LAZY | RTLD_LOCAL); }

void* FPlatformProcess::GetDllExport(void* DllHandle, const TCHAR* ProcName) { return dlsym(DllHandle, TCHAR_TO_UTF8(ProcName)); }

void ParallelFor(int32 Num, const std::function<void(int32)>& Body, EParallelForFlags)
{
	StandIn::MostJobsAtOnce = std::max(StandIn::MostJobsAtOnce, Num);
	std::vector<std::jthread> Threads;
	for (int32 Index = 0; Index < Num; ++Index) Threads.emplace_back(Body, Index);
}
