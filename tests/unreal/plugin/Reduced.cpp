// Reduced assets, on a square beam along Y whose base is its end at the least Y.
#include "plugin/Support.h"

#include "Async/ParallelFor.h"
#include "Async/TaskGraphInterfaces.h"
#include "Misc/ScopedSlowTask.h"

namespace
{

/** Euler and Bernoulli's 1.5 rho g L^4 / (E h^2), in cm, for 1 m by 6.25 cm at 1e9 Pa. */
constexpr double Sag = 100 * 1.5 * 1000 * (G / 100) / (1e9 * 0.0625 * 0.0625);
constexpr double HalfSide = 3.125;

USinewSoftBodyAsset* NewBeam(ESinewModel Model = ESinewModel::Stvk)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset({6.25, 100, 6.25}, 32, 1e9);
	Asset->PoissonsRatio = 0;
	Asset->Model = Model;
	Asset->Reduction = {true, 8, ESinewReductionMethod::Auto, true, {0, -50, 0}, {10, 1, 10}};
	Edited(Asset);
	return Asset;
}

std::string StatusOf(const USinewSoftBodyAsset* Asset) { return StandIn::Narrow(*Asset->Status); }

bool Says(const USinewSoftBodyAsset* Asset, const char* Words) { return StatusOf(Asset).find(Words) != std::string::npos; }

/** How far the lowest vertex is below where it would be at rest. */
double DropOf(const USinewSoftBodyComponent* Soft, double Scale = 1)
{
	return Soft->GetComponentLocation().Z - Scale * HalfSide - DrawnBox(Soft).Min.Z;
}

size_t FactorsBuilt()
{
	return std::erase_if(StandIn::Log, [](const auto& Line) { return Line.Level == StandIn::Verbosity::Log && Line.Text.find("factor") != std::string::npos; });
}

} // namespace

TEST(AReducedBeamHasTheFrequencyAndTheSagOfACantileverByEitherMethod)
{
	for (const ESinewModel Model : {ESinewModel::Stvk, ESinewModel::Corotated})
	{
		USinewSoftBodyAsset* Asset = NewBeam(Model);
		EXPECT(Says(Asset, Model == ESinewModel::Stvk ? "polynomial" : "cubature") && Says(Asset, "9 nodes in its base"));
		const std::string Status = StatusOf(Asset), Before = "8 modes from ";
		const double Hertz = 0.5596 * std::sqrt(1e9 * 0.0625 * 0.0625 / (12 * 1000));
		EXPECT_NEAR(std::atof(Status.c_str() + Status.find(Before) + Before.size()), Hertz, 0.02 * Hertz);

		FLevel Level;
		USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {0, 0, 300});
		Level.Run(2);
		EXPECT(Soft->GetModeCount() == 8);
		EXPECT_XYZ(Soft->GetComponentLocation(), 0, 0, 0, 300);
		EXPECT_NEAR(DropOf(Soft), Sag, 0.04 * Sag);
	}
}

// To its base, an acceleration upwards is more gravity.
TEST(ABaseFollowsItsComponentAndTheBodyFeelsThat)
{
	USinewSoftBodyAsset* Asset = NewBeam();
	for (const int32 MaxModes : {64, 0})
	{
		FLevel Level;
		USinewSoftBodyComponent* Soft = Level.Place(Asset, FTransform::Identity);
		EXPECT(Soft->SetMaxModes(MaxModes));
		Soft->BeginPlay();
		for (int Frame = 1; Frame <= 90; ++Frame)
		{
			Soft->TestMove(FTransform({0, 0, G / 2 * std::pow(Frame / 60.0, 2)}));
			Level.Run(1.0 / 60);
		}
		EXPECT_NEAR(DropOf(Soft), 2 * Sag, 0.08 * Sag);
	}
}

TEST(ABaseTurnsWithItsComponentAndATeleportShakesNothing)
{
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBeam(), {});
	for (int Frame = 1; Frame <= 30; ++Frame)
	{
		Soft->TestMove({FQuat({0, 0, 1}, PI / 60 * Frame), {}});
		Level.Run(1.0 / 60);
	}
	Level.Run(2);
	EXPECT_XYZ(DrawnBox(Soft).Max, 0.05, 50, HalfSide, HalfSide);

	Soft->TestMove({FQuat::Identity, {1e6, 0, 500}}, ETeleportType::TeleportPhysics);
	for (int Frame = 0; Frame < 5; ++Frame)
	{
		Level.Run(1.0 / 60);
		EXPECT_XYZ(DrawnBox(Soft).Max, 0.05, 1e6 + HalfSide, 50, 500 + HalfSide);
		EXPECT_NEAR(DropOf(Soft), Sag, 0.04 * Sag);
	}
}

TEST(ALevelOfDetailBuildsNoFactorAndOutlastsOtherChanges)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBeam();
	FactorsBuilt();
	USinewSoftBodyComponent *Soft = Level.Spawn(Asset, {}), *Other = Level.Spawn(Asset, {100, 0, 0});
	Level.Run(2);
	for (const int32 MaxModes : {0, 64, 4})
	{
		EXPECT(Soft->SetMaxModes(MaxModes) && Soft->GetModeCount() == std::min(MaxModes, 8) && Other->GetModeCount() == 8);
		for (const double Seconds : {1.0 / 60, 0.5})
		{
			Level.Run(Seconds);
			EXPECT_NEAR(DropOf(Soft), Sag, 0.04 * Sag);
		}
	}
	EXPECT(FactorsBuilt() == 0);
	EXPECT(Other->SetSolver(ESinewSolver::Auto, ESinewIntegrator::Euler) && Other->SetMaxModes(0) && FactorsBuilt() == 1);

	USinewSoftBodyAsset* Softer = NewBoxAsset({20, 20, 20}, 2, 0.5e9);
	Softer->Model = ESinewModel::Stvk;
	Softer->PoissonsRatio = 0;
	Edited(Softer);
	EXPECT(Soft->SetSubstanceFrom(Softer) && Soft->SetSolver(ESinewSolver::Static, ESinewIntegrator::Bdf2) && Soft->GetModeCount() == 4);
	Level.Run(0.1);
	EXPECT_NEAR(DropOf(Soft), 2 * Sag, 0.08 * Sag);
	EXPECT(Soft->RestartBody() && Soft->GetModeCount() == 4);
}

// The sag goes with L^4 / h^2. A negative scale puts the base at the other end.
TEST(EachScaleIsReducedOnceOnTheTaskGraphAsItWasCooked)
{
	USinewSoftBodyAsset* Asset = NewBeam();
	Asset->Reduction.Modes = 2;
	FTaskGraphInterface::Get().TestWorkers = 2;
	FLevel Level;
	TGuardValue<int32> Unchanged(StandIn::MostJobsAtOnce, 0);
	const auto JobsToStart = [&](FVector Location, FVector Scale, USinewSoftBodyComponent*& Out)
	{
		StandIn::MostJobsAtOnce = 0;
		Out = Level.Place(Asset, {FQuat::Identity, Location, Scale});
		Out->BeginPlay();
		return StandIn::MostJobsAtOnce;
	};
	USinewSoftBodyComponent *Plain, *First, *Second;
	EXPECT(JobsToStart({0, 0, 0}, {1, 1, 1}, Plain) == 0);
	EXPECT(JobsToStart({100, 0, 0}, {2, -2, 2}, First) == 3);
	EXPECT(JobsToStart({200, 0, 0}, {2, -2, 2}, Second) == 0);
	Level.Run(4);
	EXPECT(Second->GetModeCount() == 8);
	EXPECT_NEAR(DropOf(Second, 2), 4 * Sag, 0.16 * Sag);
	FSinewHit Tip;
	EXPECT(Level.Sinew->LineTraceSoftBodies({200, -99, 50}, {200, -99, -50}, Tip));
	EXPECT_NEAR(2 * HalfSide - Tip.Location.Z, 4 * Sag, 0.2 * Sag);
}

TEST(APinOfAnotherPartHoldsStillAsTheBaseMoves)
{
	USinewSoftBodyAsset* Asset = NewBeam();
	for (const int32 MaxModes : {64, 0})
	{
		FLevel Level;
		USinewSoftBodyComponent* Soft = Level.Place(Asset, FTransform::Identity);
		Soft->SetMaxModes(MaxModes);
		USinewPinComponent* Pin = Level.AddPin(nullptr, {0, 50, 0}, {10, 1, 1});
		Pin->TestOwner = Soft->GetOwner();
		Soft->BeginPlay();
		Soft->TestMove(FTransform({0, 0, 1}));
		Level.Run(1);
		EXPECT_NEAR(DrawnBox(Soft).Min.Z, -HalfSide, 0.02);
		EXPECT_NEAR(DrawnBox(Soft).Max.Z, 1 + HalfSide, 0.02);
		EXPECT(Soft->RemovePin(Pin));
		Level.Run(2);
		EXPECT_NEAR(DropOf(Soft), Sag, 0.04 * Sag);

		EXPECT(!Soft->AddPin(Level.AddPin(nullptr, {0, -50, 0}, {10, 1, 10})));
		EXPECT_LOGGED("Add Pin", "no free node");
	}
}

TEST(AReducedBodyWithNoBaseFallsAndTheFloorBearsItsWeight)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	Asset->Reduction.bEnabled = true;
	Edited(Asset);
	FLevel Level;
	Level.AddFloor();
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {0, 0, 30});
	Level.Run(2);
	EXPECT(Soft->GetModeCount() == 15);
	EXPECT_NEAR(Soft->GetComponentLocation().Z, 10, 0.5);
	EXPECT_NEAR(Soft->GetContactForce().Z, 8 * G, 0.02 * 8 * G);
}

TEST(CancellingAReductionKeepsWhatWasCooked)
{
	USinewSoftBodyAsset* Asset = NewBeam();
	EXPECT(FScopedSlowTask::TestShare == 1);
	Asset->Reduction.Modes = 4;
	{
		TGuardValue<float> Impatient(FScopedSlowTask::TestCancelAt, 0.1f);
		Edited(Asset);
	}
	EXPECT(Says(Asset, "cancelled") && FScopedSlowTask::TestShare < 1);
	FLevel Level;
	EXPECT(Level.Spawn(Asset, {})->GetModeCount() == 8);
}

TEST(WhatCannotBeReducedSaysWhy)
{
	using FSpoil = void (*)(USinewSoftBodyAsset&);
	const std::pair<const char*, FSpoil> Cases[] = {
		{"modes = 65", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.Modes = 65; }},
		{"modes = 0", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.Modes = -1; }},
		{"needs the stvk model", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.Method = ESinewReductionMethod::Polynomial; }},
		{"tear_strain", [](USinewSoftBodyAsset& Asset) { Asset.TearStrain = 0.5; }},
		{"is for solids", [](USinewSoftBodyAsset& Asset) { Asset.Elements.Form = ESinewForm::Sheet; }},
		{"holds no node", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.BaseCenter.Z = 500; }},
		{"holds no node", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.BaseExtent.X = NAN; }},
		{"line", [](USinewSoftBodyAsset& Asset) { Asset.Reduction.BaseExtent.X = 1; }},
	};
	for (const auto& [Words, Spoil] : Cases)
	{
		USinewSoftBodyAsset* Asset = NewBoxAsset();
		Asset->Reduction = {true, 6, ESinewReductionMethod::Auto, true, {0, 0, -10}, {20, 20, 1}};
		Spoil(*Asset);
		Edited(Asset);
		EXPECT(Says(Asset, Words));
		EXPECT_LOGGED("/Game/SB_Test", "Cook", Words);
	}
}

TEST(ARefusedLevelOfDetailOrCutChangesNothing)
{
	FLevel Level;
	USinewSoftBodyComponent *Whole = Level.Spawn(NewBoxAsset(), {100, 0, 0}), *Soft = Level.Spawn(NewBeam(), {});
	EXPECT(!Whole->SetMaxModes(4) && Whole->MaxModes == 64 && Whole->GetModeCount() == 0);
	EXPECT_LOGGED("Set Max Modes", "reduced");
	EXPECT(!Soft->SetMaxModes(-1) && Soft->GetModeCount() == 8);
	EXPECT_LOGGED("Set Max Modes", "is -1");
	EXPECT(!Soft->CutAlongPlane({}, {0, 1, 0}) && Soft->GetPieceCount() == 1);
	EXPECT_LOGGED("Cut Along Plane", "reduced");
	Soft->MaxModes = 65;
	EXPECT(!Soft->RestartBody() && Soft->GetModeCount() == 8);
	EXPECT_LOGGED("Start", "is 65");
}
