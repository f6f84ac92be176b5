// Finding the engine's bodies, reading their shapes, and pushing them.
#include "plugin/Support.h"

#include "Chaos/TriangleMeshImplicitObject.h"
#include "Components/InstancedStaticMeshComponent.h"
#include "Components/SkeletalMeshComponent.h"
#include "LandscapeHeightfieldCollisionComponent.h"
#include "PhysicalMaterials/PhysicalMaterial.h"

namespace
{

/** The height of the underside of a body that is let go a little above `Top`. */
double Landing(FLevel& Level, FVector Top)
{
	USinewSoftBodyComponent* Soft = Level.Place(NewBoxAsset(), FTransform(Top + FVector(0, 0, 13)));
	Soft->bCanSleep = false;
	Soft->BeginPlay();
	Level.Run(0.7);
	const double Height = Soft->GetBodyCenterOfMass().Z - 10;
	Soft->GetOwner()->Destroy();
	return Height;
}

FBodyInstance* NewPart(int32 Index, FVector Location, FVector Size)
{
	auto* Body = new FBodyInstance;
	Body->InstanceBodyIndex = Index;
	Body->TestSetup = NewBoxSetup(Size);
	Body->TestPlace = FTransform(Location);
	return Body;
}

} // namespace

TEST(EachKindOfCollisionIsMirroredWithItsScale)
{
	std::vector<UBodySetup*> Setups;
	const auto Next = [&] { return Setups.emplace_back(NewObject<UBodySetup>()); };
	// Each has its top at Z = 10 around X = 50, before scaling.
	FKSphereElem Sphere;
	Sphere.Radius = 300, Sphere.TestPlace = FTransform({50, 0, -290});
	Next()->AggGeom.SphereElems = {Sphere};
	FKSphylElem Capsule;
	Capsule.Radius = 200, Capsule.Length = 100, Capsule.TestPlace = FTransform({50, 0, -240});
	Next()->AggGeom.SphylElems = {Capsule};
	FKBoxElem Box, Ghost;
	Box.X = Box.Y = 30, Box.Z = 4, Box.TestPlace = FTransform({50, 0, 8});
	Ghost = Box, Ghost.Z = 30, Ghost.TestEnabled = ECollisionEnabled::QueryOnly;
	Next()->AggGeom.BoxElems = {Box, Ghost};
	FKConvexElem Convex;
	Convex.VertexData = {{-20, -20, 0}, {20, -20, 0}, {20, 20, 0}, {-20, 20, 0}, {0, 0, -30}};
	Convex.TestPlace = FTransform({50, 0, 10});
	Next()->AggGeom.ConvexElems = {Convex};
	for (const bool bLarge : {false, true})
	{
		const auto Mesh = MakeShared<Chaos::FTriangleMeshImplicitObject>();
		Mesh->TestParticles.TestPoints = {{20, -30, 10}, {100, 0, 10}, {20, 30, 10}};
		if (bLarge) Mesh->TestElements.TestLarge.Add({0, 1, 2});
		else Mesh->TestElements.TestSmall.Add({0, 1, 2});
		Next()->TriMeshGeometries = {Mesh};
		Setups.back()->CollisionTraceFlag = CTF_UseComplexAsSimple;
	}

	for (UBodySetup* Setup : Setups)
	{
		FLevel Level;
		UPrimitiveComponent* Support = Level.AddBox({}, {});
		Support->BodyInstance.TestSetup = Setup;
		Support->TestMove({FQuat({0, 0, 1}, M_PI / 2), {0, 0, 100}, {-2, 2, 2}});
		EXPECT_NEAR(Landing(Level, {0, -100, 120}), 120, 0.25);
	}
}

TEST(ALandscapeIsSampledWithItsHoles)
{
	for (const bool bHasHole : {false, true})
	{
		FLevel Level;
		auto* Tile = NewObject<ULandscapeHeightfieldCollisionComponent>();
		Tile->CollisionSizeQuads = 7;
		Tile->CollisionScale = 2;
		// Two terraces.
		Tile->TestHeight = [=](double X, double Y) { return bHasHole && Y > 11 ? NAN : X < 7 ? 1.0 : 3.0; };
		Level.Add(Tile, {{}, {-700, -700, 40}, {100, 100, 50}});
		EXPECT_NEAR(Landing(Level, {-650, 200, 90}), 90, 0.2);
		EXPECT_NEAR(Landing(Level, {650, -650, 190}), 190, 0.2);
		EXPECT((Landing(Level, {400, 600, 190}) < 100) == bHasHole);
	}
}

TEST(OnlyNearInstancesAreMirroredAndFarOnesAreDropped)
{
	FLevel Level;
	auto* Rocks = NewObject<UInstancedStaticMeshComponent>();
	for (int32 Index = 0; Index < 5; ++Index) Rocks->TestInstances.Add(NewPart(Index, {1000.0 * Index, 0, 10.0 * Index}, {100, 100, 20}));
	Level.Add(Rocks, FTransform::Identity);
	EXPECT_NEAR(Landing(Level, {3000, 0, 40}), 40, 0.2);
	EXPECT(Level.Sinew->GetStats().MirroredBodies == 1);
	Level.Run(3.1);
	EXPECT(Level.Sinew->GetStats().MirroredBodies == 0);
}

TEST(AnInstanceThatIsScaledUpIsMetFarFromItsOrigin)
{
	FLevel Level;
	auto* Slabs = NewObject<UInstancedStaticMeshComponent>();
	Slabs->bMultiBodyOverlap = true;
	Slabs->TestInstances = {NewPart(0, {-5000, 0, 0}, {100, 100, 20}), NewPart(1, {0, 0, 0}, {100, 100, 20})};
	Slabs->TestInstances[1]->Scale3D = {30, 30, 1};
	Level.Add(Slabs, FTransform::Identity);
	EXPECT_NEAR(Landing(Level, {1200, 0, 10}), 10, 0.2);
	EXPECT(Level.Sinew->GetStats().MirroredBodies == 1);
}

TEST(ASkeletonsBodiesCollideAndOneCanBeAttachedByItsBone)
{
	FLevel Level;
	auto* Doll = NewObject<USkeletalMeshComponent>();
	Doll->Bodies = {NewPart(0, {0, 0, 0}, {50, 50, 20}), NewPart(1, {150, 0, 50}, {50, 50, 20})};
	Doll->TestBones = {TEXT("pelvis"), TEXT("hand")};
	Level.Add(Doll, FTransform({0, 0, -500}));
	EXPECT_NEAR(Landing(Level, {150, 0, 60}), 60, 0.2);

	Level.World->TestGravityZ = 0;
	FBodyInstance& Hand = *Doll->Bodies[1];
	Hand.bSimulatePhysics = true, Hand.TestMass = 2, Hand.TestMoments = {500, 500, 500};
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {150, 0, 70});
	FSinewAttachment Joint;
	EXPECT(Soft->AddAttachment(Doll, {150, 0, 60}, Joint, 15, TEXT("hand")));
	Soft->AddImpulse({0, 0, 1000});
	Level.Run(1);
	EXPECT_XYZ(Hand.TestVelocity, 1, 0, 0, 100);
}

TEST(AWeldedPartBelongsToItsParentsBody)
{
	FLevel Level;
	UPrimitiveComponent *Root = Level.AddCrate(1e6, {0, 0, 0}), *Shelf = Level.AddBox({50, 50, 10}, {});
	Root->BodyInstance.bEnableGravity = false;
	Root->TestMove({FQuat({1, 0, 0}, 1), {}, {2, 2, 2}});
	Shelf->TestMove({{}, {400, 0, 30}, {1, 1, 2}});
	Shelf->TestParent = Root;
	Shelf->BodyInstance.WeldParent = &Root->BodyInstance;
	Root->BodyInstance.TestMoments = {1e12, 1e12, 1e12};
	EXPECT_NEAR(Landing(Level, {400, 0, 40}), 40, 0.2);
	EXPECT(Level.Sinew->GetStats().MirroredBodies == 1);
	EXPECT_NEAR(Root->BodyInstance.TestVelocity.Z * 1e6, -8 * G * 0.7, 0.02 * 8 * G * 0.7);
}

TEST(CollisionSettingsChooseWhatIsMetAndMayChange)
{
	const std::function<void(UPrimitiveComponent*, USinewSoftBodyComponent*)> Changes[] = {
		[](auto* Floor, auto*) { Floor->TestIgnored = {ECC_PhysicsBody}; },
		[](auto* Floor, auto*) { Floor->TestEnabled = ECollisionEnabled::QueryOnly; },
		[](auto* Floor, auto*) { Floor->BodyInstance.TestInScene = false; },
		[](auto* Floor, auto*) { Floor->BodyInstance.TestSetup->AggGeom.BoxElems[0].X = 10; },
		[](auto* Floor, auto*) { Floor->TestMove({{}, {0, 0, -50}, {0.01, 1, 1}}); },
		[](auto*, auto* Soft) { Soft->TestIgnored = {ECC_WorldStatic}; },
		[](auto*, auto* Soft) { Soft->TestEnabled = ECollisionEnabled::NoCollision; },
	};
	for (const auto& Change : Changes)
	{
		FLevel Level;
		UPrimitiveComponent* Floor = Level.AddFloor();
		USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {100, 0, 10});
		Level.Run(1);
		EXPECT(Soft->IsBodyAsleep());
		Change(Floor, Soft);
		Level.Run(0.5);
		EXPECT_NEAR(Soft->GetComponentVelocity().Z, -G / 2, 15);
	}
}

TEST(FrictionIsTheGeometricMeanWithThePhysicalMaterial)
{
	FLevel Level;
	Level.AddFloor()->BodyInstance.TestMaterial->Friction = 0.1f;
	USinewSoftBodyComponent* Soft = Level.Place(NewBoxAsset({40, 40, 10}, 4), FTransform({0, 0, 5}));
	Soft->Friction = 0.4;
	Soft->BeginPlay();
	Level.Run(0.2);
	Soft->AddImpulse({300, 0, 0}, NAME_None, true);
	Level.Run(1);
	EXPECT_NEAR(Soft->GetComponentVelocity().X, 300 - 0.2 * G, 5);
}

TEST(ACrateComesToRestOnACushionAndOneThatIsUntouchedGetsNoImpulse)
{
	for (const float Frame : {1.0f / 30, 1.0f / 60, 1.0f / 144})
	{
		FLevel Level;
		Level.AddFloor();
		USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset({60, 60, 20}, 6, 2e5), {0, 0, 10});
		UPrimitiveComponent *Crate = Level.AddCrate(20, {0, 0, 50}), *Bystander = Level.AddCrate(20, {150, 0, 10});
		Bystander->BodyInstance.TestFloor = 10;
		Level.Run(3, Frame);
		EXPECT_XYZ(Crate->GetComponentLocation(), 1, 0, 0, 29.5);
		EXPECT_XYZ(Crate->BodyInstance.TestVelocity, 0.5, 0, 0, 0);
		EXPECT(Soft->IsBodyAsleep() && Bystander->BodyInstance.TestImpulses == 0);
	}
}

TEST(ACrateHangsFromABarAndStretchesItAsHookesLawPredicts)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset({10, 10, 100}, 20, 1e6);
	Asset->PoissonsRatio = 0;
	Asset->InternalDamping = 0.1;
	Edited(Asset);
	FLevel Level;
	USinewSoftBodyComponent* Bar = Level.Place(Asset, FTransform::Identity);
	Level.AddPin(Bar, {0, 0, 50}, {10, 10, 1});
	Bar->BeginPlay();
	UPrimitiveComponent* Crate = Level.AddCrate(20, {0, 0, -60});
	FSinewAttachment Joint;
	// A radius that takes in the end's nine nodes takes some of the next layer too, so the bar is 95 to 100 cm long.
	EXPECT(Bar->AddAttachment(Crate, {0, 0, -80}, Joint, 31));
	Level.Run(4, 1.0f / 90);
	// (M + m / 2) g L / E A, in cm.
	EXPECT_NEAR(-60 - Crate->GetComponentLocation().Z, 25 * G / 1e4, 0.02 * 25 * G / 1e4);

	EXPECT(Bar->RemoveAttachment(Joint));
	Level.Run(0.5);
	EXPECT_NEAR(Crate->BodyInstance.TestVelocity.Z, -G / 2, 20);
}

TEST(TwoSoftBodiesCollideAndCanBeJoined)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	USinewSoftBodyComponent *Left = Level.Spawn(Asset, {0, 0, 0}), *Right = Level.Spawn(Asset, {0, 25, 0});
	double LeftNormal = 0, RightNormal = 0;
	Left->OnContactBegin.TestListen([&](UPrimitiveComponent* Other, FVector, FVector Normal, FVector) { LeftNormal = Normal.Y * (Other == Right); });
	Right->OnContactBegin.TestListen([&](UPrimitiveComponent* Other, FVector, FVector Normal, FVector) { RightNormal = Normal.Y * (Other == Left); });
	Left->AddImpulse({0, 400, 0});
	Level.Run(0.2);
	EXPECT(LeftNormal < -0.99 && RightNormal > 0.99);

	FSinewAttachment Joint;
	EXPECT(Left->AddAttachment(Right, Left->GetBodyCenterOfMass() + FVector(0, 10, 0), Joint, 15));
	Left->AddImpulse({0, -1200, 0});
	Level.Run(1);
	EXPECT_XYZ(Right->GetComponentVelocity(), 1, 0, -50, 0);
}

TEST(CollisionThatCannotBeMirroredOrThatEndsAJointIsToldOnce)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	Level.AddBox({}, {50, 0, 0})->BodyInstance.TestSetup = NewObject<UBodySetup>();
	USinewSoftBodyComponent* Soft = Level.Spawn(NewBoxAsset(), {});
	Level.Run(0.1);
	EXPECT_LOGGED("Map:Box", "can pass through");

	UPrimitiveComponent* Crate = Level.AddCrate(1, {0, 0, 20});
	FSinewAttachment Joint;
	EXPECT(Soft->AddAttachment(Crate, {0, 0, 10}, Joint));
	Crate->BodyInstance.TestMass = 2;
	Level.Run(0.1);
	EXPECT_LOGGED("ends its attachments");
}
