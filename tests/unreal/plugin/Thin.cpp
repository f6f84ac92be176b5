// Sheets, ropes, wind and cuts, in Unreal's axes and units.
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
