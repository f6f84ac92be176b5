// The component's life, and its Blueprint nodes.
#include "plugin/Support.h"

#include "Async/ParallelFor.h"
#include "Async/TaskGraphInterfaces.h"
#include "SinewSettings.h"

#include <filesystem>

TEST(ADroppedBodyLandsTellsOfItAndSleepsWithoutBeingRedrawn)
{
	FLevel Level;
	UPrimitiveComponent* Floor = Level.AddFloor();
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {30, 40, 15});
	std::vector<UPrimitiveComponent*> Began, Ended;
	Soft->OnContactBegin.TestListen([&](UPrimitiveComponent* Other, FVector Location, FVector Normal, FVector Impulse) {
		Began.push_back(Other);
		EXPECT_XYZ(Location, 1, 30, 40, 0);
		EXPECT(Normal.Z > 0.99 && Impulse.Z > 0);
	});
	Soft->OnContactEnd.TestListen([&](UPrimitiveComponent* Other) { Ended.push_back(Other); });
	Level.Run(2);
	EXPECT(Began.size() == Ended.size() + 1 && Began[0] == Floor && Soft->IsBodyAsleep());
	// A contact leaves a depth of 0.005 node spacings.
	EXPECT_XYZ(Soft->GetComponentLocation(), 0.1, 30, 40, 10 - 0.05);
	EXPECT_NEAR(DrawnBox(Soft).Min.Z, 0, 0.1);
	EXPECT_XYZ(Soft->GetContactForce(), 0.01 * 8 * G, 0, 0, 8 * G);

	const int32 Updates = Soft->TestUpdates;
	Level.Run(0.5, 1.0f / 144);
	EXPECT(Soft->TestUpdates == Updates);
	Soft->WakeRigidBody();
	EXPECT(!Soft->IsBodyAsleep());

	Floor->DestroyComponent();
	Level.Run(0.5);
	EXPECT(Ended.size() == Began.size() && Ended.back() == nullptr && DrawnBox(Soft).Max.Z < -50);
}

TEST(APinHoldsABeamThatSagsAsBeamTheoryPredicts)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset({100, 10, 10}, 30, 5e7);
	Asset->AirDamping = 20;
	FLevel Level;
	const FVector Middle(3e8, -2e8, 1e5);
	USinewSoftBodyComponent* Beam = Level.Place(Asset, {FQuat({0, 0, 1}, M_PI / 2), Middle});
	Beam->bCanSleep = false;
	Level.AddPin(Beam, Middle - FVector(0, 50, 0), {10, 1, 10});
	Level.AddPin(Beam, Middle + FVector(0, 0, 50), {1, 1, 1});
	Beam->BeginPlay();
	EXPECT_LOGGED("Map:Actor.Pin", "holds no free node");
	Level.Run(1.5);

	// Timoshenko's q L^4 / 8 E I + q L^2 / 2 k G A, in cm.
	constexpr double Sag = 100 * (98 / (8 * 5e7 * 1e-4 / 12) + 98 / (2 * (5.0 / 6) * (5e7 / 2.6) * 0.01));
	EXPECT_NEAR(Middle.Z - 5 - DrawnBox(Beam).Min.Z, Sag, 0.03 * Sag);
	EXPECT(Beam->GetComponentLocation().Equals(Middle));
}

TEST(APinnedBodyFollowsItsActorAndFallsWhenThePinIsDestroyed)
{
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Place(NewBoxAsset(), FTransform::Identity);
	USinewPinComponent* Pin = Level.AddPin(Soft, {0, 0, 10}, {20, 20, 1});
	Soft->BeginPlay();
	for (int Frame = 1; Frame <= 60; ++Frame)
	{
		Soft->TestMove(FTransform({2.0 * Frame, 0, 0}));
		Level.Run(1.0 / 60);
	}
	EXPECT_XYZ(Soft->GetComponentVelocity(), 1, 120, 0, 0);
	Level.Run(1);

	Soft->TestMove({FQuat({0, 0, 1}, 1), {5000, 0, 0}}, ETeleportType::TeleportPhysics);
	EXPECT_XYZ(DrawnBox(Soft).GetCenter(), 0.1, 5000, 0, 0);
	Level.Run(2.0 / 60);
	EXPECT_XYZ(Soft->GetComponentVelocity(), 1, 0, 0, 0);

	Pin->DestroyComponent();
	Level.Run(0.5);
	EXPECT_NEAR(Soft->GetComponentVelocity().Z, -G / 2, 10);
	EXPECT((Soft->GetComponentLocation() - DrawnBox(Soft).GetCenter()).Size() < 0.1);
}

TEST(APinOfAnotherActorTakesHoldAndLetsGo)
{
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {});
	USinewPinComponent* Hand = Level.AddPin(nullptr, {0, 0, 10}, {10, 10, 1});
	EXPECT(Soft->AddPin(Hand) && !Soft->AddPin(Hand));
	EXPECT_LOGGED("already");
	for (int Frame = 1; Frame <= 30; ++Frame)
	{
		Hand->TestMove(FTransform({0, 0, 10.0 + Frame}));
		Level.Run(1.0 / 60);
	}
	EXPECT_NEAR(DrawnBox(Soft).Max.Z, 40, 0.05);
	EXPECT(Soft->RemovePin(Hand));
	Level.Run(0.5);
	EXPECT_NEAR(Soft->GetComponentVelocity().Z, 60 - G / 2, 10);
}

TEST(MovingAFreeBodysComponentTeleportsItAndItLeavesItsParent)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset({40, 20, 20}, 4), {});
	Soft->TestParent = Level.Add(NewObject<USceneComponent>(), FTransform::Identity);
	Soft->AddImpulse({0, 0, 60}, NAME_None, true);
	Level.Run(0.5, 1.0f / 50);
	EXPECT(!Soft->GetAttachParent());
	Soft->SetWorldLocationAndRotation({700, 0, 0}, FQuat({0, 0, 1}, M_PI / 2));
	Level.Run(0.5, 1.0f / 50);
	EXPECT_XYZ(DrawnBox(Soft).GetCenter(), 0.01, 700, 0, 30);
	EXPECT_XYZ(DrawnBox(Soft).GetExtent(), 0.01, 10, 20, 10);
}

TEST(AShiftOfTheWorldsOriginMovesNothing)
{
	FLevel Level;
	UPrimitiveComponent* Floor = Level.AddFloor();
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {0, 0, 10});
	Level.Run(0.2);
	Level.World->OriginLocation = {100, 0, 40};
	Floor->TestShift({-100, 0, -40});
	Soft->TestShift({-100, 0, -40});
	Level.Run(0.2);
	EXPECT_XYZ(DrawnBox(Soft).GetCenter(), 0.1, -100, 0, -30);
	EXPECT_XYZ(Soft->GetComponentVelocity(), 0.5, 0, 0, 0);
}

TEST(ABodyBelowKillZIsDestroyed)
{
	FLevel Level;
	Level.World->TestKillZ = -100;
	Level.Spawn(NewBoxAsset(), {});
	Level.Run(0.4);
	EXPECT(Level.Sinew->GetStats().SoftBodies == 1);
	Level.Run(0.1);
	EXPECT(Level.Sinew->GetStats().SoftBodies == 0);
}

TEST(TheEnginesForceNodesKeepTheirUnits)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset({100, 10, 10}, 10, 1e8), {});
	Soft->AddImpulse({0, 0, 500});
	for (int Frame = 0; Frame < 30; ++Frame)
	{
		Soft->AddForce({400, 0, 0});
		Soft->AddForce({10, 0, 0}, NAME_None, true);
		Level.Run(1.0 / 60);
	}
	Level.Run(0.2);
	EXPECT_XYZ(Soft->GetComponentVelocity(), 0.05, 25, 0, 50);

	// On the end cell, whose nodes have their mass 43.3 cm out, so it yaws at J r / I.
	EXPECT(Soft->RestartBody());
	Soft->AddImpulseAtLocation({0, 100, 0}, Soft->GetComponentLocation() + FVector(50, 0, 0));
	Level.Run(1);
	EXPECT_XYZ(Soft->GetComponentVelocity(), 0.05, 0, 10, 0);
	const double Yaw = 100 * (130.0 / 3) / (10 * (100 * 100 + 10 * 10) / 12.0);
	EXPECT_NEAR(2 * std::asin(Soft->GetComponentTransform().GetRotation().Z), Yaw, 0.06 * Yaw);
}

TEST(AGrabIsASpringWithItsStiffnessAndItsLimit)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset({20, 20, 20}, 2, 1e7);
	Asset->AirDamping = 20;
	FLevel Level;
	USinewSoftBodyComponent *Soft = Level.Spawn(Asset, {}), *Slipping = Level.Spawn(Asset, {1000, 0, 0});
	FSinewGrab Grab, Weak;
	EXPECT(Soft->Grab({}, Grab, 30, 1000) && Soft->MoveGrab(Grab, {0, 25, 50}));
	EXPECT(Slipping->Grab({1000, 0, 0}, Weak, 30, 1e5, 6 * G));
	Level.Run(2);
	EXPECT_XYZ(Soft->GetBodyCenterOfMass(), 0.1, 0, 25, 50 - 8 * G / 1000);
	EXPECT_NEAR(Slipping->GetComponentVelocity().Z, -2 * G / (8 * 20), 0.2);
	EXPECT(Soft->ReleaseGrab(Grab));
	Level.Run(1);
	EXPECT_NEAR(Soft->GetComponentVelocity().Z, -G / 20, 0.5);
}

TEST(QueriesFindBodiesInWorldSpace)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent *Near = Level.Spawn(Asset, {0, 100, 50}), *Far = Level.Spawn(Asset, {0, 300, 50});
	FSinewHit Hit;
	EXPECT(Level.Sinew->LineTraceSoftBodies({2, 0, 53}, {2, 500, 53}, Hit) && Hit.SoftBody == Near);
	EXPECT_XYZ(Hit.Location, 0.01, 2, 90, 53);
	EXPECT_XYZ(Hit.Normal, 1e-4, 0, -1, 0);
	EXPECT_NEAR(Hit.Distance, 90, 0.01);
	EXPECT(!Level.Sinew->LineTraceSoftBodies({2, 0, 53}, {2, 89, 53}, Hit) && !Hit.SoftBody);
	EXPECT(Level.Sinew->FindClosestSoftBody({0, 300, 90}, 31, Hit) && Hit.SoftBody == Far);
	EXPECT_XYZ(Hit.Location, 0.01, 0, 300, 60);
	EXPECT(!Level.Sinew->FindClosestSoftBody({0, 300, 90}, 29, Hit));
	EXPECT(Level.Sinew->SphereOverlapSoftBodies({0, 200, 50}, 91).Num() == 2);
	EXPECT(Level.Sinew->SphereOverlapSoftBodies({0, 210, 50}, 91)[0] == Far);
}

TEST(TheTaskGraphRunsTheJobsAndGivesTheSameBits)
{
	const auto CountThreads = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); };
	USinewSoftBodyAsset* Asset = NewBoxAsset({20, 20, 20}, 6, 1e5);
	std::vector<double> Heights;
	for (const int32 Workers : {0, 3})
	{
		FTaskGraphInterface::Get().TestWorkers = Workers;
		StandIn::MostJobsAtOnce = 0;
		const auto Threads = CountThreads();
		FLevel Level;
		Level.AddFloor();
		USinewSoftBodyComponent* Soft = nullptr;
		for (int Index = 0; Index < 6; ++Index) Soft = Level.Spawn(Asset, {100.0 * Index, 0, 15});
		EXPECT(CountThreads() == Threads);
		Level.Run(0.25);
		Heights.push_back(DrawnBox(Soft).Max.Z);
		EXPECT(Workers == 0 || (StandIn::MostJobsAtOnce > 1 && StandIn::MostJobsAtOnce <= 4));
	}
	EXPECT(Heights[0] == Heights[1]);
}

TEST(TheCookedFactorIsUsedAndTheLibrarysLogIsUnreals)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	FLevel().Spawn(Asset, {});
	EXPECT(StandIn::Log.empty());

	GetMutableDefault<USinewSettings>()->StepsPerSecond = 120;
	FLevel Level;
	Level.Spawn(Asset, {});
	EXPECT(!StandIn::Log.empty() && StandIn::Log[0].Text.find("factor") != std::string::npos);
	Level.Run(1.0 / 60);
	const FSinewStats Stats = Level.Sinew->GetStats();
	EXPECT(Stats.Steps == 2 && Stats.Milliseconds > 0 && Stats.MemoryBytes > 27 * 3 * 4);
}
