// Usage: PROGRAM LIBRARY [PART_OF_A_NAME]. With a name, every figure that is compared is printed.
#include "Runner.h"

#include <cmath>
#include <cstdio>
#include <cstring>
#include <vector>

namespace
{

std::vector<std::pair<const char*, void (*)()>>& Tests()
{
	static std::vector<std::pair<const char*, void (*)()>> All;
	return All;
}

const char* Current = "";
int Failures = 0;
bool bVerbose = false;

} // namespace

const char* Runner::Library = nullptr;

bool Runner::Register(const char* Name, void (*Test)())
{
	Tests().emplace_back(Name, Test);
	return true;
}

void Runner::Expect(bool bHolds, const std::string& Text, const char* File, int Line)
{
	if (bHolds) return;
	++Failures;
	std::fprintf(stderr, "%s:%d: %s failed: %s\n", File, Line, Current, Text.c_str());
}

void Runner::ExpectNear(double Actual, double Expected, double Tolerance, const char* Text, const char* File, int Line)
{
	char Figures[128];
	std::snprintf(Figures, sizeof Figures, " is %.12g, for %.12g within %.3g", Actual, Expected, Tolerance);
	if (bVerbose) std::printf("%s: %s%s\n", Current, Text, Figures);
	Expect(std::abs(Actual - Expected) <= Tolerance, Text + std::string(Figures), File, Line);
}

int main(int Count, char** Arguments)
{
	if (Count < 2) return std::fprintf(stderr, "usage: %s LIBRARY [PART_OF_A_NAME]\n", Arguments[0]), 2;
	Runner::Library = Arguments[1];
	bVerbose = Count > 2;
	int Run = 0;
	for (const auto& [Name, Test] : Tests())
	{
		if (bVerbose && !std::strstr(Name, Arguments[2])) continue;
		Current = Name;
		Runner::BeforeEach();
		Test();
		Runner::AfterEach();
		++Run;
	}
	std::printf("%d tests, %d failed checks\n", Run, Failures);
	return Failures > 0 || Run == 0;
}
