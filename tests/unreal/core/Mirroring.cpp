// The engine's shapes, and forces in both directions.
#include "core/Support.h"

namespace
{

BodyDesc DampedAt(Vector Location)
{
	BodyDesc Desc;
	Desc.Where.Location = Location;
	Desc.Damping = {1, 0.01};
	return Desc;
}

/** A cube that the engine simulates, by semi-implicit Euler at the frame rate, and that does not turn. */
struct Crate
{
	Crate(Stage& Test, double InMass, Vector Location, Vector Velocity = {}) : Mass(InMass), State{{Location}, Velocity}
	{
		MirrorDesc Desc;
		Desc.Start = State;
		Desc.Shapes = {{Box{{20, 20, 20}}}};
		Desc.Dynamics = MassProperties{Mass, {}, {1e12, 1e12, 1e12}};
		Twin = &Test.Add(Desc);
	}

	void Integrate(double Seconds, double Gravity)
	{
		const Vector Impulse = Twin->GetPush().Linear;
		Vector &V = State.Velocity, &P = State.Where.Location;
		V = {V.X + Impulse.X / Mass, V.Y + Impulse.Y / Mass, V.Z + Impulse.Z / Mass - Gravity * Seconds};
		V.Z = std::max(V.Z, (Lowest - P.Z) / Seconds);
		P = {P.X + V.X * Seconds, P.Y + V.Y * Seconds, P.Z + V.Z * Seconds};
		Twin->Follow(State);
	}

	double Mass, Lowest = -HUGE_VAL;
	Motion State;
	Mirror* Twin;
};

} // namespace

TEST(ABodyRestsOnTopOfEachKindOfShape)
{
	const std::vector<Vector> Square = {{-90, -60, 0}, {90, -60, 0}, {90, 60, 0}, {-90, 60, 0}};
	std::vector<Vector> Pyramid = Square;
	Pyramid.push_back({0, 0, -80});
	const Rotation Roll = About({1, 0, 0}, M_PI / 2);
	// Each has its top 30 cm above its body's origin.
	const std::vector<std::vector<Shape>> Supports = {
		{{Sphere{500}, {{0, 0, -470}}}},
		{{Box{{200, 40, 100}}, {{0, 0, 10}, Roll}}},
		{{Box{{200, 200, 0}}, {{0, 0, 30}}}},
		{{Capsule{5, 100}, {{-7, 0, 25}, Roll}}, {Capsule{5, 100}, {{7, 0, 25}, Roll}}},
		{{Hull{Pyramid}, {{0, 0, 30}}}},
		{{Hull{Square}, {{0, 0, 30}}}},
		{{Triangles{Square, {0, 1, 2, 0, 2, 3}}, {{0, 0, 30}}}},
		{{Terrain{2, 200, 100, {30, 30, 30, 30}}, {{-150, -50, 0}}}},
		{{Terrain{2, -200, 100, {30, 30, 30, 30}}, {{150, -50, 0}}}},
	};
	const auto Cube = BoxModel({20, 20, 20}, 3, 1e6);
	for (const std::vector<Shape>& Shapes : Supports)
	{
		Stage Test;
		MirrorDesc Desc;
		Desc.Start.Where = {{1e7, 2e7, 100}, About({0, 0, 1}, M_PI / 2)};
		Desc.Shapes = Shapes;
		Test.Add(Desc);
		Body& Soft = Test.Add(*Cube, DampedAt({1e7, 2e7, 145}));
		Test.Run(1);
		EXPECT_XYZ(Soft.GetCentreOfMass(), 0.25, 1e7, 2e7, 140);
		EXPECT_NEAR(Soft.GetContactForce().Z, 8 * G, 0.02 * 8 * G);
	}
}

TEST(TerrainSlopesTheWayThatItsHeightsSayAndHasItsHoles)
{
	const auto Cube = BoxModel({20, 20, 20}, 2, 1e6);
	for (const bool bHasHole : {false, true})
	{
		// It rises by 1 in 5 along X.
		Terrain Ground = {4, 100, 150, {}};
		for (int At = 0; At < 16; ++At) Ground.Heights.push_back(bHasHole && At == 15 ? NAN : 20.0 * (At / 4));
		Stage Test;
		MirrorDesc Desc;
		Desc.Shapes = {{Ground}};
		Desc.Friction = 0;
		Test.Add(Desc);
		BodyDesc Slider;
		Slider.Where = {{250, 100, 50 + 10 * std::hypot(1, 0.2)}, About({0, 1, 0}, -std::atan(0.2))};
		Body& Sliding = Test.Add(*Cube, Slider);
		Body& OverCorner = Test.Add(*Cube, DampedAt({270, 400, 70}));
		Test.Run(1);
		EXPECT_XYZ(Sliding.GetVelocity(), 4, -G * 0.2 / 1.04, 0, -G * 0.04 / 1.04);
		EXPECT((OverCorner.GetCentreOfMass().Z < -100) == bHasHole);
	}
}

TEST(APlatformThatTheGameMovesCarriesABodyAtAnyFrameRate)
{
	const auto Cube = BoxModel({20, 20, 20}, 2, 1e6);
	for (const auto& Frames : FrameRates)
	{
		Stage Test;
		Mirror& Platform = Test.AddFloor();
		BodyDesc Desc = DampedAt({0, 0, 10});
		Desc.Damping.mass = 0;
		Body& Soft = Test.Add(*Cube, Desc);
		const auto Move = [&](double) { Platform.Follow({{{0, 80 * Test.Time, 50 * Test.Time - 50}}}); };
		Test.Run(1, Frames, Move);
		Test.Run(0.2, Frames, Move, [&](double) {
			EXPECT_XYZ(Soft.GetVelocity(), 1, 0, 80, 50);
			EXPECT_NEAR(DrawnBox(Soft).Min.Z, 50 * Test.Time, 0.1);
		});
	}
}

TEST(AWallThatJumpsAcrossABodyDoesNotTakeItAlong)
{
	Stage Test(0);
	MirrorDesc Desc;
	Desc.Start.Where.Location = {-500, 0, 0};
	Desc.Shapes = {{Box{{10, 200, 200}}}};
	Mirror& Wall = Test.Add(Desc);
	Body& Soft = Test.Add(*BoxModel({20, 20, 20}, 2, 1e6), {});
	Test.Run(0.1);
	Wall.Follow({{{500, 0, 0}}});
	Test.Run(0.1);
	EXPECT_XYZ(Soft.GetCentreOfMass(), 1e-3, 0, 0, 0);
}

TEST(ACushionBearsACrateSteadilyAtAnyFrameRateAndMassRatio)
{
	const auto Cushion = BoxModel({40, 40, 10}, 4, 2e6);
	for (const auto& Frames : FrameRates)
	{
		for (const double Mass : {0.16, 16.0, 160.0})
		{
			Stage Test;
			Test.AddFloor();
			Body& Soft = Test.Add(*Cushion, DampedAt({0, 0, 5}));
			Crate Load(Test, Mass, {0, 0, 25});
			Test.Run(2, Frames, {}, [&](double Seconds) { Load.Integrate(Seconds, G); });
			Test.Run(0.3, Frames, {}, [&](double Seconds) {
				EXPECT_NEAR(Load.Twin->GetPush().Linear.Z / Seconds, Mass * G, 0.05 * Mass * G);
				Load.Integrate(Seconds, G);
				// Hooke's law under the crate alone gives 0.2 cm for the heaviest.
				EXPECT_NEAR(Load.State.Where.Location.Z, 20, 0.35);
				EXPECT_NEAR(Load.State.Velocity.Z, 0, 1);
			});
			EXPECT_NEAR(Soft.GetContactForce().Z, 16 * G, 0.05 * 16 * G);
		}
	}
}

TEST(AHeavyBodyRestsOnALightCrateThatTheEngineHoldsUp)
{
	const auto Cube = BoxModel({18, 18, 18}, 3, 1e6);
	for (const auto& Frames : FrameRates)
	{
		Stage Test;
		Test.AddFloor();
		Crate Stand(Test, 0.06, {0, 0, 10});
		Stand.Lowest = 10;
		Body& Soft = Test.Add(*Cube, DampedAt({0, 0, 32}));
		Test.Run(1.5, Frames, {}, [&](double Seconds) {
			Stand.Integrate(Seconds, G);
			// The floor's friction.
			Stand.State = {{{0, 0, Stand.State.Where.Location.Z}}, {0, 0, Stand.State.Velocity.Z}};
			Stand.Twin->Follow(Stand.State);
		});
		EXPECT_NEAR(Soft.GetCentreOfMass().Z, 29, 0.3);
	}
}

TEST(MomentumIsKeptWhenACrateStrikesABody)
{
	const auto Cube = BoxModel({20, 20, 20}, 3, 1e5);
	for (const auto& Frames : FrameRates)
	{
		Stage Test(0);
		Body& Soft = Test.Add(*Cube, {});
		Crate Thrown(Test, 4, {0, -60, 0}, {0, 200, 0});
		Test.Run(1, Frames, {}, [&](double Seconds) { Thrown.Integrate(Seconds, 0); });
		EXPECT_NEAR(4 * Thrown.State.Velocity.Y + Soft.GetMass() * Soft.GetVelocity().Y, 800, 1);
		// Between a blow that sticks and one that is elastic.
		EXPECT(Soft.GetVelocity().Y > 800.0 / 12 - 1 && Soft.GetVelocity().Y < 2 * 800.0 / 12);
	}
}

TEST(AWeightAtTheEndOfALeverGivesItsTorque)
{
	Stage Test;
	MirrorDesc Desc;
	Desc.Shapes = {{Box{{400, 400, 10}}}};
	Desc.Dynamics = MassProperties{1e6, {{20, 0, 0}, About({0, 0, 1}, 0.5)}, {1e12, 2e12, 3e12}, false};
	Mirror& Lever = Test.Add(Desc);
	BodyDesc Weight = DampedAt({120, 50, 15});
	Weight.bCanSleep = false;
	Test.Add(*BoxModel({20, 20, 20}, 2, 1e6), Weight);
	Test.Run(1, {1.0 / 60}, [&](double) { Lever.Follow({}); });
	// (100, 50, 0) x (0, 0, -m g), for one step.
	constexpr double Impulse = 8 * G / 60;
	EXPECT_XYZ(Lever.GetPush().Linear, 0.01 * Impulse, 0, 0, -Impulse);
	EXPECT_XYZ(Lever.GetPush().Angular, Impulse, -50 * Impulse, 100 * Impulse, 0);
}

TEST(APlankGivesWayByItsMomentAboutTheAxisThatItIsStruckRound)
{
	// A quarter turn of the principal axes puts the small moment about the plank's Y, or about its X.
	const auto Cube = BoxModel({10, 10, 10}, 2, 1e5);
	for (const bool bTurnsEasily : {true, false})
	{
		Stage Test(0);
		MirrorDesc Desc;
		Desc.Shapes = {{Box{{240, 40, 10}}}};
		Desc.Dynamics = MassProperties{1e6, {{}, About({0, 0, 1}, bTurnsEasily ? M_PI / 2 : 0)}, {100, 1e10, 1e10}, false};
		Mirror& Plank = Test.Add(Desc);
		Body& Soft = Test.Add(*Cube, {{{100, 0, 12}}, {}});
		EXPECT(Soft.AddImpulse({0, 0, -50}));
		double Spin = 0, Angle = 0;
		Test.Run(0.2, {1.0 / 60}, {}, [&](double Seconds) {
			Spin += Plank.GetPush().Angular.Y / (bTurnsEasily ? 100 : 1e10);
			Angle += Spin * Seconds;
			Plank.Follow({{{}, About({0, 1, 0}, Angle)}, {}, {0, Spin, 0}});
		});
		// 100 kg cm^2 at 100 cm is 10 g, against the body's 1 kg.
		if (bTurnsEasily) EXPECT_NEAR(Soft.GetVelocity().Z, -50 / 1.01, 1);
		else EXPECT(Soft.GetVelocity().Z > -1);
	}
}

TEST(ManyShapesOfOneThingGiveOneBeginningAndOneEnd)
{
	Stage Test;
	MirrorDesc Desc;
	Desc.Shapes = {{Box{{50, 100, 20}}, {{-25, 0, -10}}}, {Box{{50, 100, 20}}, {{25, 0, -10}}}};
	Test.Add(Desc);
	const Key Floor = Test.LastKey;
	Test.Add(*BoxModel({20, 20, 20}, 3, 1e6), DampedAt({0, 0, 11}));
	Test.Run(1);
	const std::vector<Contact> Began = Test.World->TakeContacts();
	EXPECT(Began.size() == 1 && Began[0].bBegins && Began[0].Soft == Test.LastKey && Began[0].Other == Floor);
	EXPECT_XYZ(Began.at(0).Normal, 0.01, 0, 0, 1);

	Test.World->Remove(Floor);
	Test.Run(0.1);
	const std::vector<Contact> Ended = Test.World->TakeContacts();
	EXPECT(Ended.size() == 1 && !Ended[0].bBegins && Ended[0].Other == Floor);
}

TEST(AShapeThatIsRefusedLeavesTheOthers)
{
	Stage Test;
	MirrorDesc Desc;
	Desc.Shapes = {{Sphere{NAN}}, {Box{{100, 100, 20}}, {{0, 0, -10}}}};
	sinew::Result<> Built;
	Test.World->FindMirror(Test.World->AddMirror(Desc, Built))->Follow({{{NAN, 0, 0}}});
	EXPECT(Says(Built, "radius"));
	Body& Soft = Test.Add(*BoxModel({20, 20, 20}, 2, 1e6), DampedAt({0, 0, 10}));
	Test.Run(0.5);
	EXPECT_NEAR(Soft.GetCentreOfMass().Z, 10, 0.2);
}
