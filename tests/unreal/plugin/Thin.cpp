// Sheets, ropes, springs, wind and cuts, in Unreal's axes and units.
#include "plugin/Support.h"

#include "Async/Async.h"

namespace
{

/** In the component's own space, from triangles whose fronts face out. */
double VolumeDrawn(const USinewSoftBodyComponent* Soft)
{
	double Sum = 0;
	for (const StandIn::MeshSection& Section : Soft->TestSections)
	{
		for (int32 At = 0; At < Section.Indices.Num(); At += 3)
		{
			const FVector A = Section.Positions[Section.Indices[At]], B = Section.Positions[Section.Indices[At + 2]], C = Section.Positions[Section.Indices[At + 1]];
			Sum += A.X * (B.Y * C.Z - B.Z * C.Y) + A.Y * (B.Z * C.X - B.X * C.Z) + A.Z * (B.X * C.Y - B.Y * C.X);
		}
	}
	return Sum / 6;
}

USinewSoftBodyAsset* WithForm(USinewSoftBodyAsset* Asset, ESinewForm Form)
{
	Asset->Elements.Form = Form;
	Edited(Asset);
	return Asset;
}

/** A box whose lower corners, of 0.5 kg each, hang from the upper ones by 100 N/m. Each corner is three vertices. */
USinewSoftBodyAsset* NewHangingBox(double Length = 0)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset({20, 30, 40});
	for (const FVector Top : {FVector(10, 15, 20), FVector(-10, 15, 20), FVector(10, -15, 20), FVector(-10, -15, 20)})
	{
		const FVector Bottom = Top - FVector(0, 0, 40);
		Asset->Elements.Springs.Add({Top, Bottom + FVector(0.03, 0, 0), 100, Length});
		Asset->Elements.Masses.Add({Top, 0.25});
		Asset->Elements.Masses.Add({Bottom, 0.5});
	}
	Asset->AirDamping = 10;
	return WithForm(Asset, ESinewForm::Springs);
}

} // namespace

TEST(ASheetHasTheMassOfItsThicknessAndDriftsWithTheWind)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset({20, 20, 20}, 2, 1e8, 2);
	Asset->Thickness = 0.02;
	USinewSoftBodyComponent* Soft = Level.Place(WithForm(Asset, ESinewForm::Sheet), FTransform());
	Soft->bHasGas = true;
	Soft->BeginPlay();
	EXPECT_NEAR(Soft->GetMass(), 6 * 0.04 * 0.0002 * 1000, 1e-5);
	EXPECT(Level.Sinew->SetWind({0, 500, 0}));
	Level.Run(3);
	EXPECT_NEAR(Soft->GetComponentVelocity().Y, 500, 50);
	EXPECT(!Level.Sinew->SetWind({}, -1));
	EXPECT_LOGGED("Set Wind", "density");
}

TEST(ARopeSwingsDownAndCarriesItsMesh)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset({2, 100, 2}, 16, 1e7);
	Asset->Bending = 0.01;
	Asset->AirDamping = 3;
	USinewSoftBodyComponent* Soft = Level.Place(WithForm(Asset, ESinewForm::Rope), FTransform());
	Level.AddPin(Soft, {0, -50, 0}, {5, 1, 5});
	Soft->BeginPlay();
	Level.Run(5);
	EXPECT_NEAR(Soft->GetMass(), 0.31416, 1e-4);
	EXPECT_NEAR(DrawnBox(Soft).Min.Z, -100, 3);
}

TEST(AMassOnASpringSagsByItsWeightOverTheStiffness)
{
	for (const double Length : {0, 55})
	{
		for (const FVector Scale : {FVector(1, 1, 1), FVector(1, -3, 2)})
		{
			FLevel Level;
			USinewSoftBodyComponent* Soft = Level.Place(NewHangingBox(Length), {FQuat::Identity, {0, 0, -20 * Scale.Z}, Scale});
			Soft->bCanSleep = false;
			Level.AddPin(Soft, {}, {100, 100, 1});
			Soft->BeginPlay();
			Level.Run(3);
			EXPECT_NEAR(Soft->GetMass(), 3, 1e-6);
			EXPECT_NEAR(DrawnBox(Soft).Min.Z, -(Length > 0 ? Length : 40) * Scale.Z - 0.5 * G / 100, 0.02);
		}
	}
}

TEST(SpringsWithNoMassesWeighWhatASheetWouldAndOtherFormsIgnoreThem)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewHangingBox();
	EXPECT_NEAR(Level.Spawn(WithForm(Asset, ESinewForm::Sheet), {})->GetMass(), 0.52, 1e-6);
	Asset->Elements.Masses.Reset();
	EXPECT_NEAR(Level.Spawn(WithForm(Asset, ESinewForm::Springs), {})->GetMass(), 0.52, 1e-6);
}

TEST(ABadSpringOrMassIsNamed)
{
	const auto Spoil = [](const std::function<void(FSinewElements&)>& Change) {
		USinewSoftBodyAsset* Asset = NewHangingBox();
		Change(Asset->Elements);
		Asset->Cook();
	};
	Spoil([](auto& Elements) { Elements.Springs.Reset(); });
	EXPECT_LOGGED("Springs is empty");
	Spoil([](auto& Elements) { Elements.Springs[1].To = {-9, 14, -21}; });
	EXPECT_LOGGED("the To of spring 1 is at (-9, 14, -21)", "the nearest is at (-10, 15, -20)");
	Spoil([](auto& Elements) { Elements.Springs[1].From.X = NAN; });
	EXPECT_LOGGED("the From of spring 1", "no vertex");
	Spoil([](auto& Elements) { Elements.Springs[2].To = Elements.Springs[2].From; });
	EXPECT_LOGGED("spring 2 has both ends at (10, -15, 20)");
	Spoil([](auto& Elements) { Elements.Springs[3].Stiffness = 0; });
	EXPECT_LOGGED("spring 3", "stiffness");
	Spoil([](auto& Elements) { Elements.Springs[3].Length = -1; });
	EXPECT_LOGGED("spring 3", "Length");
	Spoil([](auto& Elements) { Elements.Masses[4].Mass = 0; });
	EXPECT_LOGGED("mass 4", "above zero");
	Spoil([](auto& Elements) { Elements.Masses.Add({{10, 15, 20}, 1}); });
	EXPECT_LOGGED("mass 8 is the second");
	Spoil([](auto& Elements) { Elements.Masses = {{{10, 15, 20}, 1}}; });
	EXPECT_LOGGED("has no mass", "every vertex");
}

TEST(CutPiecesAreDrawnClosedAndGoWithTheirBody)
{
	for (const double Mirror : {1, -1})
	{
		FLevel Level;
		Level.AddFloor();
		USinewSoftBodyComponent* Soft = Level.Place(NewBoxAsset({20, 40, 20}, 4), {FQuat::Identity, {0, 0, 10}, {1, Mirror, 1}});
		Soft->BeginPlay();
		int32 Tears = 0;
		Soft->OnTorn.TestListen([&](FVector) { ++Tears; });
		EXPECT(!Soft->CutAlongPlane({0, 500, 0}, {0, 1, 0}));
		EXPECT(!Soft->CutAlongPlane({}, {}));
		EXPECT_LOGGED("Cut Along Plane", "normal");
		EXPECT(Soft->CutWithBlade({-50, 0, 50}, {50, 0, 50}, {-50, 0, -50}, {50, 0, -50}));
		EXPECT(Soft->SetSolver(ESinewSolver::QuasiNewton, ESinewIntegrator::Bdf2));
		Soft->AddImpulse({400, 0, 0}, NAME_None, true);
		Level.Run(1);
		EXPECT(Soft->GetPieceCount() == 2 && Tears == 1);
		EXPECT_NEAR(Soft->GetMass(), 8, 1e-3);
		EXPECT_NEAR(VolumeDrawn(Soft), 16000, 160);
		EXPECT(DrawnBox(Soft).Max.X - DrawnBox(Soft).Min.X > 60);
		EXPECT(Level.Sinew->SphereOverlapSoftBodies({}, 1000).Num() == 1);
		EXPECT(Soft->RestartBody() && Soft->GetPieceCount() == 1);
		FSinewHit Hit;
		EXPECT(!Level.Sinew->FindClosestSoftBody({0, 0, 10}, 15, Hit));
	}
}

TEST(ABarTearsUnderItsWeightAndItsFactorIsBuiltOnThePool)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset({40, 40, 100}, 10, 5e4);
	Asset->TearStrain = 0.1;
	Edited(Asset);
	USinewSoftBodyComponent* Soft = Level.Place(Asset, FTransform());
	Level.AddPin(Soft, {0, 0, 50}, {50, 50, 1});
	Soft->BeginPlay();
	const int32 Before = StandIn::AsyncCalls;
	Level.Run(1);
	EXPECT(Soft->GetPieceCount() > 1 && StandIn::AsyncCalls > Before);
	EXPECT(DrawnBox(Soft).Min.Z < -200);
}
