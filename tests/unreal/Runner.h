#pragma once

#include <string>

namespace Runner
{

/** The path of libsinew.so. */
extern const char* Library;

/** Each test program defines these. */
void BeforeEach();
void AfterEach();

bool Register(const char* Name, void (*Test)());
void Expect(bool bHolds, const std::string& Text, const char* File, int Line);
void ExpectNear(double Actual, double Expected, double Tolerance, const char* Text, const char* File, int Line);

} // namespace Runner

#define TEST(Name) \
	static void Name(); \
	[[maybe_unused]] static const bool Name##IsRegistered = Runner::Register(#Name, Name); \
	static void Name()

#define EXPECT(...) Runner::Expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define EXPECT_NEAR(Actual, Expected, Tolerance) Runner::ExpectNear(Actual, Expected, Tolerance, #Actual, __FILE__, __LINE__)

/** The tolerance and then the three expected parts. */
#define EXPECT_XYZ(Actual, Tolerance, ExpectedX, ExpectedY, ExpectedZ) \
	do \
	{ \
		const auto Got = Actual; \
		Runner::ExpectNear(Got.X, ExpectedX, Tolerance, #Actual ".X", __FILE__, __LINE__); \
		Runner::ExpectNear(Got.Y, ExpectedY, Tolerance, #Actual ".Y", __FILE__, __LINE__); \
		Runner::ExpectNear(Got.Z, ExpectedZ, Tolerance, #Actual ".Z", __FILE__, __LINE__); \
	} while (false)
