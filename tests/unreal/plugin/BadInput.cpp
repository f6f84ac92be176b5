// What must give a message, and not take the editor down.
#include "plugin/Support.h"

#include "SinewSettings.h"

#include <fstream>

TEST(ALibraryThatCannotBeUsedIsExplainedAndPlayGoesOn)
{
	std::ofstream(BUILD "/garbage.so") << "not a library";
	const std::pair<const char*, const char*> Cases[] = {
		{"", "is missing"},
		{BUILD "/garbage.so", "built for another system"},
		{BUILD "/libother_major.so", "is version 7."},
		{BUILD "/libno_functions.so", "lacks the function sinew_"},
	};
	for (const auto& [Library, Cause] : Cases)
	{
		StartPlugin(Runner::Library);
		USinewSoftBodyAsset* Asset = NewBoxAsset();
		StartPlugin(Library);
		EXPECT_LOGGED("Sin\u00e9w %s", "libsinew.so", Cause, "Sinew SDK");
		Asset->Cook();
		EXPECT_LOGGED("Cook", Cause);

		FLevel Level;
		USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
		EXPECT_LOGGED("Load", Cause);
		EXPECT_LOGGED("Map:Actor.SoftBody: Start", Cause);
		Level.Run(0.1);
		Soft->AddImpulse({1, 0, 0});
		EXPECT_LOGGED("Add Impulse", "not running");
		FSinewHit Hit;
		EXPECT(!Soft->IsBodyRunning() && !Level.Sinew->LineTraceSoftBodies({-50, 0, 0}, {50, 0, 0}, Hit));

		// The cooked bytes were not lost.
		StartPlugin(Runner::Library);
		EXPECT(Soft->RestartBody());
		Soft->GetOwner()->Destroy();
		Asset->MarkAsGarbage();
		Level.End();
		StandIn::CollectGarbage();
	}
}

TEST(ABodyThatCannotStartSaysWhy)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	FLevel Level;
	EXPECT(!Level.Spawn(nullptr, {})->RestartBody());
	EXPECT_LOGGED("no Asset");
	EXPECT(!Level.Spawn(NewObject<USinewSoftBodyAsset>(), {})->IsBodyRunning());
	EXPECT_LOGGED("never been cooked");
	EXPECT_LOGGED("never been cooked");
	Level.Place(Asset, {{}, {}, {1, 0, 1}})->BeginPlay();
	EXPECT_LOGGED("its scale is (1, 0, 1)");
	EXPECT(!Level.Spawn(Asset, {1e12, 0, 0})->IsBodyRunning());
	EXPECT_LOGGED("Start", "position");
	EXPECT(!Level.Place(Asset, FTransform::Identity)->RestartBody());
	EXPECT_LOGGED("play has not begun");
	EXPECT(Level.Sinew->GetStats().SoftBodies == 0);

	FLevel Editor(EWorldType::Editor);
	Editor.Spawn(Asset, {});
	EXPECT_LOGGED("only in a game world");

	GetMutableDefault<USinewSettings>()->StepsPerSecond = 0;
	FLevel().Spawn(Asset, {});
	EXPECT_LOGGED("Start", "step");
}

TEST(ARefusedCallChangesNothing)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	const FVector Bad(NAN, 0, 0);
	FSinewGrab Grab;
	FSinewAttachment Joint;
	FSinewHit Hit;

	Soft->AddForce(Bad);
	EXPECT_LOGGED("Add Force", "not finite");
	Soft->AddImpulse(Bad);
	EXPECT_LOGGED("Add Impulse", "NaN");
	Soft->AddImpulseAtLocation({1, 0, 0}, Bad);
	EXPECT_LOGGED("Add Impulse at Location", "not finite");
	EXPECT(!Soft->Grab({}, Grab, 10, -1) && Grab.Id == 0);
	EXPECT_LOGGED("Grab", "stiffness");
	EXPECT(!Soft->MoveGrab(Grab, {}));
	EXPECT_LOGGED("Move Grab", "grab");
	EXPECT(!Soft->AddPin(nullptr));
	EXPECT_LOGGED("None");
	USinewPinComponent* Far = Level.AddPin(nullptr, {500, 0, 0}, {5, 5, 5});
	EXPECT(!Soft->AddPin(Far));
	EXPECT_LOGGED("holds no free node");
	EXPECT(!Soft->RemovePin(Far));
	EXPECT_LOGGED("does not hold");
	EXPECT(!Soft->AddAttachment(Level.AddBox({10, 10, 10}, {100, 0, 0}), {}, Joint));
	EXPECT_LOGGED("Simulate Physics");
	EXPECT(!Soft->AddAttachment(Soft, {}, Joint));
	EXPECT_LOGGED("Add Attachment");
	FLevel Other;
	EXPECT(!Soft->AddAttachment(Other.Spawn(Asset, {}), {}, Joint));
	EXPECT_LOGGED("not running in this world");
	EXPECT(!Level.Sinew->LineTraceSoftBodies(Bad, {}, Hit));
	EXPECT_LOGGED("Line Trace");
	EXPECT(Level.Sinew->SphereOverlapSoftBodies({}, -1).Num() == 0);
	EXPECT_LOGGED("radius");
	Soft->SetAsset(NewObject<USinewSoftBodyAsset>());
	EXPECT_LOGGED("never been cooked");
	Soft->SetWorldLocationAndRotation({1e13, 0, 0}, {});
	EXPECT_LOGGED("Teleport");

	Level.Run(0.1);
	EXPECT(Soft->Asset == Asset);
	EXPECT_XYZ(DrawnBox(Soft).Max, 1e-3, 10, 10, 10);
}

TEST(DestroyedThingsAreRefusedByName)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent *Soft = Level.Spawn(Asset, {}), *Gone = Level.Spawn(Asset, {100, 0, 0});
	UPrimitiveComponent* Crate = Level.AddCrate(1, {0, 0, 20});
	FSinewGrab Grab;
	FSinewAttachment Joint, Unused;
	EXPECT(Gone->Grab({100, 0, 0}, Grab) && Soft->AddAttachment(Crate, {0, 0, 10}, Joint));
	Gone->DestroyComponent();
	Crate->DestroyComponent();

	Gone->AddForce({1, 0, 0});
	EXPECT_LOGGED("was destroyed");
	EXPECT(Gone->GetMass() == 0 && !Soft->AddAttachment(Crate, {}, Unused));
	EXPECT_LOGGED("was destroyed");
	Level.Run(0.1);
	EXPECT(!Soft->ReleaseGrab(Grab));
	EXPECT_LOGGED("Release Grab", "removed");
	EXPECT(!Soft->RemoveAttachment(Joint));
	EXPECT_LOGGED("Remove Attachment", "removed");

	Level.End();
	EXPECT(!Soft->IsBodyRunning() && !Soft->Grab({}, Grab));
	EXPECT_LOGGED("not running");
	Soft->DestroyComponent();
}

TEST(TheGameMayDestroyAndSpawnAnythingFromAnEvent)
{
	FLevel Level;
	UPrimitiveComponent* Floor = Level.AddFloor();
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent *First = Level.Spawn(Asset, {0, 0, 12}), *Second = Level.Spawn(Asset, {100, 0, 12});
	USinewSoftBodyComponent *Third = Level.Spawn(Asset, {200, 0, 12}), *Fourth = Level.Spawn(Asset, {300, 0, 12});
	Third->TestOnMoved = [&] {
		Third->GetOwner()->Destroy();
		Fourth->GetOwner()->Destroy();
	};
	int Events = 0;
	for (USinewSoftBodyComponent* Soft : {First, Second})
	{
		Soft->OnContactBegin.TestListen([&](UPrimitiveComponent*, FVector, FVector, FVector) {
			++Events;
			First->GetOwner()->Destroy();
			Second->GetOwner()->Destroy();
			Floor->DestroyComponent();
			Level.Spawn(Asset, {0, 0, 500});
		});
	}
	Level.Run(0.5);
	EXPECT(Events == 1 && Level.Sinew->GetStats().SoftBodies == 1 && Level.Sinew->GetStats().MirroredBodies == 0);
}

TEST(ABodyWhoseComponentIsCollectedWithoutEndingPlayIsDropped)
{
	FLevel Level;
	Level.Spawn(NewBoxAsset(), {})->MarkAsGarbage();
	Level.Run(1.0 / 60);
	EXPECT(Level.Sinew->GetStats().SoftBodies == 0);
}

TEST(InputThatAStepRefusesIsToldOnceAndOthersGoOn)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent *Held = Level.Spawn(Asset, {}), *Free = Level.Spawn(Asset, {1000, 0, 0});
	USinewPinComponent* Pin = Level.AddPin(nullptr, {}, {20, 20, 20});
	EXPECT(Held->AddPin(Pin));
	for (int Frame = 1; Frame <= 30; ++Frame)
	{
		Pin->TestMove(FTransform({1e13 * Frame, 0, 0}));
		Level.Run(1.0 / 60);
	}
	EXPECT_LOGGED("Map:Actor.SoftBody: Step");
	EXPECT_NEAR(Free->GetComponentVelocity().Z, -G / 2, 5);
}
