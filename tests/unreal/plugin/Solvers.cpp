// Solvers, models, muscles, guides and readings, in Unreal's axes and units.
#include "plugin/Support.h"

#include "SinewSettings.h"

namespace
{

/** A 20 cm cube that does not narrow when pulled, and so light that its weight strains nothing. */
USinewSoftBodyAsset* NewTestPiece()
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	Asset->PoissonsRatio = 0;
	Asset->Density = 0.01;
	Edited(Asset);
	return Asset;
}

/** Static, and pinned by its face at the least Y. */
USinewSoftBodyComponent* Clamp(FLevel& Level, USinewSoftBodyAsset* Asset, FVector Scale = {1, 1, 1})
{
	USinewSoftBodyComponent* Soft = Level.Place(Asset, {FQuat::Identity, {}, Scale});
	Soft->SetSolver(ESinewSolver::Static, ESinewIntegrator::Bdf2);
	Level.AddPin(Soft, {0, -10 * std::abs(Scale.Y), 0}, {100, 1, 100});
	Soft->BeginPlay();
	return Soft;
}

/** Moves the other face along Y until the cube has this stretch. */
FSinewGuide Pull(FLevel& Level, USinewSoftBodyComponent* Soft, double Stretch)
{
	FSinewGuide Guide;
	EXPECT(Soft->AddGuide(FTransform({0, 10, 0}), {100, 1, 100}, ESinewFreedom::Plane, {0, 1, 0}, {}, Guide));
	// The first frame may take a step more.
	Level.Run(1.0 / 60);
	EXPECT(Soft->SetGuideVelocity(Guide, {0, 20 * (Stretch - 1) * 6, 0}));
	Level.Run(1.0 / 6);
	EXPECT(Soft->SetGuideVelocity(Guide, {}));
	Level.Run(2.0 / 60);
	return Guide;
}

FSinewCell FirstCell(USinewSoftBodyComponent* Soft)
{
	TArray<FSinewCell> Cells;
	EXPECT(Soft->ReadCells(Cells));
	return Cells[0];
}

} // namespace

TEST(APinBearsTheWeightUnderEverySolver)
{
	GetMutableDefault<USinewSettings>()->StepsPerSecond = 500;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	Asset->AirDamping = 50;
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Place(Asset, FTransform::Identity);
	USinewPinComponent* Pin = Level.AddPin(Soft, {0, 0, 10}, {20, 20, 1});
	Soft->bStartSettled = true;
	Soft->bCanSleep = false;
	Soft->BeginPlay();
	FVector Force;
	EXPECT(Soft->ReadPinReaction(Pin, Force));
	EXPECT_XYZ(Force, 10, 0, 0, 8 * G);
	for (const ESinewSolver Solver : {ESinewSolver::Projective, ESinewSolver::Newton, ESinewSolver::PositionBased, ESinewSolver::Static})
	{
		EXPECT(Soft->SetSolver(Solver, ESinewIntegrator::Euler));
		Level.Run(0.3, 0.002f);
		EXPECT(Soft->ReadPinReaction(Pin, Force) && Soft->HasBodyConverged());
		EXPECT_XYZ(Force, 0.01 * 8 * G, 0, 0, 8 * G);
	}
}

TEST(AFallHasTheEnergyAndTheLagOfItsIntegrator)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent* Exact = Level.Spawn(Asset, {});
	USinewSoftBodyComponent* Lossy = Level.Spawn(Asset, {100, 0, 0});
	EXPECT(Exact->SetSolver(ESinewSolver::Auto, ESinewIntegrator::Midpoint) && Lossy->SetSolver(ESinewSolver::Auto, ESinewIntegrator::Euler));
	Level.Run(0.5);
	const double Speed = -Exact->GetComponentVelocity().Z;
	double Elastic, Kinetic;
	EXPECT(Exact->ReadEnergy(Elastic, Kinetic));
	EXPECT_NEAR(Kinetic, 8 * G * -Exact->GetBodyCenterOfMass().Z, 1e-3 * Kinetic);
	EXPECT_NEAR(Exact->GetBodyCenterOfMass().Z - Lossy->GetBodyCenterOfMass().Z, Speed / 120, 0.01);
}

TEST(ADrivenEndMeetsTheStressOfTheCurveAndThenOfAnotherSubstance)
{
	USinewSoftBodyAsset* Asset = NewTestPiece();
	Asset->Model = ESinewModel::Spline;
	Asset->StressCurve.EditorCurveData.Keys = {{1, 0}, {1.5f, 0.8f}};
	Edited(Asset);
	FLevel Level;
	USinewSoftBodyComponent* Soft = Clamp(Level, Asset);
	const FSinewGuide Guide = Pull(Level, Soft, 1.5);
	EXPECT_XYZ(FirstCell(Soft).Strain.Normal, 1e-3, 0, 0.5, 0);
	EXPECT_XYZ(FirstCell(Soft).Stress.Normal, 3e3, 0, 8e5, 0);
	EXPECT_NEAR(std::abs(FirstCell(Soft).Location.Y - 5), 7.5, 0.01);
	FVector Force;
	EXPECT(Soft->ReadGuideReaction(Guide, Force));
	EXPECT_XYZ(Force, 1e4, 0, 100 * 8e5 * 0.04, 0);

	// Uniaxial neo-Hookean stress with no lambda: mu (s - 1 / s).
	USinewSoftBodyAsset* Other = NewTestPiece();
	Other->Model = ESinewModel::NeoHookean;
	Edited(Other);
	EXPECT(Soft->SetSubstanceFrom(Other));
	Level.Run(1.0 / 60);
	EXPECT_NEAR(FirstCell(Soft).Stress.Normal.Y, 5e5 * (1.5 - 1 / 1.5), 2e3);

	EXPECT(Soft->RemoveGuide(Guide));
	Level.Run(0.1);
	EXPECT_NEAR(DrawnBox(Soft).Max.Y, 10, 0.01);
	EXPECT(!Soft->RemoveGuide(Guide));
	EXPECT_LOGGED("Remove Guide", "was removed");
}

TEST(EachModelsParameterReachesItsStress)
{
	const auto StressAt = [](double Stretch, const auto& Edit) {
		USinewSoftBodyAsset* Asset = NewTestPiece();
		Edit(*Asset);
		Edited(Asset);
		FLevel Level;
		USinewSoftBodyComponent* Soft = Clamp(Level, Asset);
		Pull(Level, Soft, Stretch);
		return FirstCell(Soft).Stress.Normal.Y / 1e6;
	};
	EXPECT_NEAR(StressAt(1.5, [](auto& It) { It.Model = ESinewModel::Polynomial, It.Stiffening = 4; }), 0.5 * (1 + 4 * 0.25), 5e-3);
	EXPECT_NEAR(StressAt(1.5, [](auto& It) { It.Model = ESinewModel::Stvk; }), 1.5 * (1.5 * 1.5 - 1) / 2, 5e-3);
	EXPECT_NEAR(StressAt(1.2, [](auto& It) { It.StrainLimit = 0.1; }), 0.1 + 50 * 0.1, 0.15);
}

TEST(AShearIsReadInUnrealsAxes)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewTestPiece();
	Asset->Resolution = 1;
	Edited(Asset);
	USinewSoftBodyComponent* Soft = Clamp(Level, Asset);
	FSinewGuide Guide;
	EXPECT(Soft->AddGuide(FTransform({0, 10, 0}), {100, 1, 100}, ESinewFreedom::Nowhere, {0, 1, 0}, {}, Guide));
	Level.Run(1.0 / 60);
	EXPECT(Soft->SetGuideVelocity(Guide, {0.04 * 60, 0, 0.02 * 60}));
	Level.Run(1.0 / 60);
	// Half of each angle.
	EXPECT_XYZ(FirstCell(Soft).Strain.Shear, 2e-5, 0.001, 0.0005, 0);
}

// Fibres as stiff as the flesh get half of their way, and each of the two then stores E e^2 / 2.
TEST(AMuscleContractsAlongItsDirectionOrItsPathAtAnyScale)
{
	for (const bool bByPath : {false, true})
	{
		USinewSoftBodyAsset* Asset = NewTestPiece();
		Asset->FibreModulus = 1e6;
		Asset->FibreContraction = 0.2;
		if (bByPath) Asset->Elements.FibrePath = {{500, -100, 0}, {0, -100, 0}, {0, 100, 0}};
		else Asset->FibreDirection = {0, 1, 0};
		Edited(Asset);
		FLevel Level;
		USinewSoftBodyComponent* Soft = Clamp(Level, Asset, {2, -2, 2});
		EXPECT(Soft->SetFibreActivation(1) && !Soft->SetFibreActivation(2));
		EXPECT_LOGGED("Set Fibre Activation", "activation");
		Level.Run(0.1);
		EXPECT_NEAR(DrawnBox(Soft).Max.Y, -20 + 0.9 * 40, 0.01);
		double Elastic, Kinetic;
		EXPECT(Soft->ReadEnergy(Elastic, Kinetic));
		EXPECT_NEAR(Elastic / 1e4, 1e6 * 0.1 * 0.1 * 0.064, 1);
	}
}

TEST(FibresTurnWithAnUnevenScale)
{
	USinewSoftBodyAsset* Asset = NewTestPiece();
	Asset->FibreModulus = 1e6;
	Asset->FibreDirection = {1, 1, 0};
	Edited(Asset);
	FLevel Level;
	USinewSoftBodyComponent* Soft = Clamp(Level, Asset, {-2, 1, 1});
	FSinewGuide All;
	EXPECT(Soft->AddGuide(FTransform::Identity, {100, 100, 100}, ESinewFreedom::Nowhere, {0, 0, 1}, {}, All));
	EXPECT(Soft->SetFibreActivation(1));
	for (int Round = 0; Round < 2; ++Round)
	{
		Level.Run(0.05);
		// Held still, the stress is a tension along (-2, 1, 0).
		const FSinewTensor Stress = FirstCell(Soft).Stress;
		EXPECT_NEAR(Stress.Normal.X / Stress.Normal.Y, 4, 0.01);
		EXPECT_NEAR(Stress.Shear.X / Stress.Normal.Y, -2, 0.01);
		EXPECT(Soft->SetSubstanceFrom(Asset));
	}
}

TEST(AStepThatDoesNotConvergeIsCutIntoParts)
{
	GetMutableDefault<USinewSettings>()->MaxSubsteps = ESinewSubsteps::Four;
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Place(NewBoxAsset({20, 20, 20}, 2, 1e4), FTransform::Identity);
	Level.AddPin(Soft, {0, -10, 0}, {20, 1, 20});
	Soft->MaxIterations = 1;
	Soft->Tolerance = 1e-6;
	Soft->BeginPlay();
	Level.Run(0.1);
	EXPECT(!Soft->HasBodyConverged() && Level.Sinew->GetStats().Substeps == 4);
}

TEST(WhatCannotWorkIsRefusedAndChangesNothing)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	EXPECT(!Soft->SetSolver(ESinewSolver::Static, ESinewIntegrator::Euler) && Soft->Solver == ESinewSolver::Auto);
	EXPECT_LOGGED("Set Solver", "pin it");
	FSinewGuide Guide;
	EXPECT(!Soft->AddGuide(FTransform::Identity, {50, 50, 50}, ESinewFreedom::Line, {}, {}, Guide));
	EXPECT_LOGGED("Add Guide", "axis");
	EXPECT(!Soft->AddGuide(FTransform({500, 0, 0}), {1, 1, 1}, ESinewFreedom::Line, {1, 0, 0}, {}, Guide));
	EXPECT_LOGGED("Add Guide", "no free node");
	EXPECT(!Soft->SetSubstanceFrom(nullptr));
	EXPECT_LOGGED("None");

	Asset->Model = ESinewModel::Spline;
	Asset->StressCurve.EditorCurveData.Keys = {{1.5f, 0.8f}, {2, 0.1f}};
	Edited(Asset);
	EXPECT_LOGGED("Cook", "does not increase");
	Asset->Model = ESinewModel::Corotated;
	Asset->Elements.FibrePath = {{1, 2, 3}};
	Edited(Asset);
	EXPECT_LOGGED("Cook", "Fibre Path");
	Asset->Elements.FibrePath.Reset();

	// Only one solver takes this ratio, and it takes no Gauss points, even in cells that are built for a new scale.
	Asset->PoissonsRatio = 0.5;
	Edited(Asset);
	EXPECT(!Soft->RestartBody());
	EXPECT_LOGGED("position-based");
	EXPECT(Soft->SetSolver(ESinewSolver::PositionBased, ESinewIntegrator::Bdf2) && Soft->RestartBody());
	Asset->PoissonsRatio = 0.3;
	Asset->Elements.bGaussPoints = true;
	Edited(Asset);
	Soft->TestMove({FQuat::Identity, {}, {2, 2, 2}});
	EXPECT(!Soft->RestartBody());
	EXPECT_LOGGED("Start", "auss");
}

TEST(ARailTurnsWithATeleportAndLetsTheBodySlideByItsSlope)
{
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {});
	FSinewGuide Rail;
	EXPECT(Soft->AddGuide(FTransform::Identity, {50, 50, 50}, ESinewFreedom::Line, {1, 0, -1}, {}, Rail));
	Soft->TestMove({FQuat({0, 0, 1}, M_PI / 2), {}});
	EXPECT(Soft->SetGuideVelocity(Rail, {}));
	Level.Run(1);
	EXPECT_XYZ(Soft->GetComponentVelocity(), 10, 0, G / 2, -G / 2);
}

TEST(AValueOutOfRangeIsRefusedByName)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	Asset->SecondInvariant = 2;
	Edited(Asset);
	EXPECT_LOGGED("Cook", "second_invariant");
	Asset->SecondInvariant = 0.2;
	Asset->Elements.Hourglass = -1;
	Edited(Asset);
	EXPECT_LOGGED("Cook", "hourglass");

	GetMutableDefault<USinewSettings>()->StepBudget = -2;
	FLevel Level;
	EXPECT(!Level.Spawn(Asset, {})->IsBodyRunning());
	EXPECT_LOGGED("step_budget", "-0.002");
}

TEST(NodalVolumeReachesTheTetsOfAFile)
{
	auto* Asset = NewObject<USinewSoftBodyAsset>();
	Asset->SourceFile.FilePath = UTF8_TO_TCHAR(SAMPLES "/arch.veg");
	Asset->Elements.bNodalVolume = true;
	Edited(Asset);
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	TArray<FSinewCell> Cells;
	EXPECT(Soft->ReadCells(Cells) && uint32(Cells.Num()) == sinew::Mesh::load(SAMPLES "/arch.veg")->get_info()->tet_count);
	EXPECT(!Soft->SetSolver(ESinewSolver::PositionBased, ESinewIntegrator::Bdf2));
	EXPECT_LOGGED("Set Solver", "nodal_volume");
}
