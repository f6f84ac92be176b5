// Fixed steps under frames of any length.
#include "core/Support.h"

TEST(StepsKeepUpWithFramesAndLeadByLessThanOne)
{
	for (const auto& Frames : FrameRates)
	{
		Clock Time(1.0 / 60, 4);
		double Passed = 0, Stepped = 0;
		for (size_t Index = 0; Index < 1000; ++Index)
		{
			const Frame Now = Time.Advance(Frames[Index % Frames.size()]);
			Passed += Frames[Index % Frames.size()];
			Stepped += Now.Steps * Now.Step;
			EXPECT(Now.Lead >= 0 && Now.Lead < Now.Step);
			EXPECT_NEAR(Stepped - Now.Lead, Passed, 1e-5);
			if (Frames[0] == 1.0f / 60) EXPECT(Now.Steps == 1);
		}
	}
}

TEST(AHitchTakesNoMoreThanTheCapAndAPauseTakesNoStep)
{
	Clock Time(0.01, 4);
	EXPECT(Time.Advance(0.004).Steps == 1);
	EXPECT(Time.Advance(1e30).Steps == 4);
	EXPECT_NEAR(Time.Now().Elapsed, 0.046, 1e-12);
	EXPECT(Time.Advance(0).Steps == 0);

	Stage Test;
	EXPECT(Says(Test.World->Advance(NAN), "not finite") && Says(Test.World->Advance(-1), "negative"));
}

TEST(ACoastingBodyIsDrawnWhereItIsInEveryFrame)
{
	const auto Cube = BoxModel({20, 20, 20}, 2, 1e6);
	for (const auto& Frames : FrameRates)
	{
		Stage Test(0);
		Body& Soft = Test.Add(*Cube, {});
		EXPECT(Soft.AddImpulse({0, 8 * 300, 0}));
		Test.Run(0.5, Frames, {}, [&](double) {
			EXPECT_NEAR(DrawnBox(Soft).Min.Y, 300 * Test.Time - 10, 0.01);
			EXPECT_XYZ(Soft.GetPlacement().Location, 0.01, 0, 300 * Test.Time, 0);
		});
	}
}

TEST(ABodyFallsAtTheLevelsGravity)
{
	Stage Test(162);
	Body& Soft = Test.Add(*BoxModel({20, 20, 20}, 2, 1e6), {});
	Test.Run(1);
	EXPECT_XYZ(Soft.GetVelocity(), 1.62, 0, 0, -162);
	EXPECT_XYZ(Soft.GetCentreOfMass(), 0.03 * 81, 0, 0, -81);
}

TEST(AForceGivesTheSameMotionAtAnyFrameRate)
{
	const auto Cube = BoxModel({20, 20, 20}, 2, 1e6);
	for (const auto& Frames : FrameRates)
	{
		Stage Test;
		BodyDesc Desc;
		Desc.bCanSleep = false;
		Body& Soft = Test.Add(*Cube, Desc);
		// Its own weight. BDF2 takes up a new force half a step late, and after that the speed must not flicker.
		const auto Lift = [&](double) { EXPECT(Soft.AddForce({0, 0, Soft.GetMass() * G})); };
		Test.Run(0.3, Frames, Lift);
		Test.Run(0.7, Frames, Lift, [&](double) { EXPECT_NEAR(Soft.GetVelocity().Z, -G / 120, 0.01); });

		EXPECT(Test.World->SetGravity({}));
		Test.Run(0.3, Frames);
		Test.Run(Frames[0], Frames, [&](double) { EXPECT(Soft.AddForce({8e4, 0, 0})); });
		Test.Run(0.3, Frames);
		EXPECT_NEAR(Soft.GetVelocity().X, 1e4 * Frames[0], 0.01 * 1e4 * Frames[0]);
	}
}

TEST(APinnedPartIsDrawnWhereItsPinIsInEveryFrame)
{
	const auto Cube = BoxModel({20, 20, 20}, 2, 1e6);
	for (const auto& Frames : FrameRates)
	{
		Stage Test;
		BodyDesc Desc;
		Desc.Pins = {{7, {}, {50, 50, 50}}};
		Body& Soft = Test.Add(*Cube, Desc);
		const auto Move = [&](double) { Soft.MovePin(7, {{200 * Test.Time, 0, 0}, About({0, 0, 1}, Test.Time)}); };
		Test.Run(0.5, Frames, Move, [&](double) {
			(void)Soft.Draw({}).or_abort();
			// The first vertex is at (10, -10, -10).
			const double Cosine = std::cos(Test.Time), Sine = std::sin(Test.Time);
			EXPECT_XYZ(Soft.Drawn()[0].Position, 0.02, 200 * Test.Time + 10 * Cosine + 10 * Sine, 10 * Sine - 10 * Cosine, -10);
		});
	}
}
