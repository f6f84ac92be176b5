// Cloth and flesh on a skeletal mesh component.
#include "plugin/Support.h"

#include "Components/SkeletalMeshComponent.h"
#include "Engine/SkeletalMesh.h"
#include "Materials/MaterialInterface.h"
#include "Rendering/SkeletalMeshRenderData.h"

namespace
{

constexpr uint32 Side = 5;
const FTransform SpineBind(FQuat({0, 0, 1}, 0.7), {0, 0, 100}), ArmBind(FQuat({1, 0, 0}, -0.4), {0, 20, 140}, {2, 2, 2});

/** A level square of 40 cm, which runs back from the shoulders along -X. */
FVector CapePoint(uint32 Vertex) { return {-10.0 * (Vertex / Side), 10.0 * (Vertex % Side) - 20, 150}; }
double ArmShare(uint32 Vertex) { return (Vertex % Side) / 4.0; }

/** The skeleton is root, spine, clavicle and arm, and only the spine and the arm have weight. */
USkeletalMesh* NewSkeletalMesh(const SinewCore::RenderMesh& Source, const std::function<double(uint32)>& OnArm)
{
	const uint32 Count = uint32(Source.Vertices.size());
	const FStaticMeshLODResources Plain = NewStaticMesh(Source)->TestRenderData->LODResources[0];
	FSkeletalMeshLODRenderData Lod;
	Lod.StaticVertexBuffers = Plain.VertexBuffers;
	Lod.MultiSizeIndexContainer.TestIndices = Plain.IndexBuffer.TestIndices;
	Lod.RenderSections = {{0, 0, uint32(Source.Indices.size() / 3), 0, Count, {3, 1}}};
	for (uint32 At = 0; At < Count; ++At) Lod.SkinWeightVertexBuffer.TestWeights.Add({{0, uint16(60000 * OnArm(At))}, {1, uint16(60000 * (1 - OnArm(At)))}});

	auto* Mesh = NewObject<USkeletalMesh>();
	Mesh->TestName = "/Game/SK_Test";
	Mesh->TestSkeleton = {{TEXT("root"), TEXT("spine"), TEXT("clavicle"), TEXT("arm")}, {-1, 0, 1, 2}, {FTransform(), SpineBind, FTransform(), ArmBind}};
	Mesh->TestRenderData = std::make_shared<FSkeletalMeshRenderData>();
	Mesh->TestRenderData->LODRenderData.Add(Lod);
	return Mesh;
}

FSkeletalMeshLODRenderData& LodOf(USinewSoftBodyAsset* Asset) { return Asset->SourceSkeletalMesh->TestRenderData->LODRenderData[0]; }

/** Its first row is painted 0, and the others `Red`. */
USinewSoftBodyAsset* NewCape(uint8 Red, double MaxDistance = 100)
{
	SinewCore::RenderMesh Square;
	for (uint32 At = 0; At < Side * Side; ++At)
	{
		const FVector Point = CapePoint(At);
		Square.Vertices.push_back({{Point.X, Point.Y, Point.Z}, {0, 0, 1}, {1, 0, 0}, false, {double(At / Side), double(At % Side)}});
		if (At / Side < Side - 1 && At % Side < Side - 1) Square.Indices.insert(Square.Indices.end(), {At, At + Side, At + 1, At + 1, At + Side, At + Side + 1});
	}
	auto* Asset = NewObject<USinewSoftBodyAsset>();
	Asset->SourceSkeletalMesh = NewSkeletalMesh(Square, ArmShare);
	for (uint32 At = 0; At < Side * Side; ++At) LodOf(Asset).StaticVertexBuffers.ColorVertexBuffer.TestColours.Add({255, 255, uint8(At < Side ? 0 : Red), 255});
	Asset->Elements.Form = ESinewForm::Sheet;
	Asset->Elements.MaxDistance = MaxDistance;
	Asset->Bending = 0.01;
	Asset->AirDamping = 4;
	Edited(Asset);
	return Asset;
}

/** It has its bones in another order than the asset's mesh, and lacks those that have no weight. */
USkeletalMeshComponent* AddCharacter(FLevel& Level, const FTransform& Where = {}, USkeletalMeshComponent* Character = NewObject<USkeletalMeshComponent>())
{
	Character->TestName = "Map:Hero.Mesh";
	Character->TestBones = {TEXT("arm"), TEXT("tail"), TEXT("spine")};
	Character->TestPose = {ArmBind, FTransform(), SpineBind};
	return Level.Add(Character, Where);
}

USinewSoftBodyComponent* Wear(FLevel& Level, USinewSoftBodyAsset* Asset, USceneComponent* Parent)
{
	USinewSoftBodyComponent* Soft = Level.Place(Asset, Parent->GetComponentTransform());
	Soft->TestParent = Parent;
	Soft->BeginPlay();
	return Soft;
}

/** Linear blend skinning, in the engine's own terms. */
FVector Skinned(const USkeletalMeshComponent* Character, uint32 Vertex)
{
	const FVector OnArm = Character->TestPose[0].TransformPosition(ArmBind.InverseTransformPosition(CapePoint(Vertex)));
	const FVector OnSpine = Character->TestPose[2].TransformPosition(SpineBind.InverseTransformPosition(CapePoint(Vertex)));
	return Character->GetComponentTransform().TransformPosition(OnArm * ArmShare(Vertex) + OnSpine * (1 - ArmShare(Vertex)));
}

/** A section has its own order of vertices, so they are known by their UVs. */
FVector Drawn(const USinewSoftBodyComponent* Soft, uint32 Vertex)
{
	const StandIn::MeshSection& Section = Soft->TestSections[0];
	int32 At = 0;
	while (Section.UVs[At].X * Side + Section.UVs[At].Y != Vertex) ++At;
	return Soft->GetComponentTransform().TransformPosition(Section.Positions[At]);
}

/** The furthest that any of the first `Count` vertices is from its skinned place. */
double Stray(const USinewSoftBodyComponent* Soft, const USkeletalMeshComponent* Character, uint32 Count = Side * Side)
{
	double Most = 0;
	for (uint32 At = 0; At < Count; ++At) Most = std::max(Most, (Drawn(Soft, At) - Skinned(Character, At)).Size());
	return Most;
}

} // namespace

TEST(AVertexPaintedZeroIsWhereItsBonesSkinItAtAnyScale)
{
	for (const FVector Scale : {FVector(1, 1, 1), FVector(2, -1, 0.5)})
	{
		FLevel Level;
		USkeletalMeshComponent* Character = AddCharacter(Level, {FQuat({0, 0, 1}, 2), {3e6, -200, 50}, Scale});
		Character->TestPose[0] = {FQuat({0, 1, 0}, 0.5), {5, 25, 145}, {2, 2.5, 2}};
		Character->TestPose[2] = {FQuat({0.6, 0, 0.8}, 0.9), {0, -3, 102}};
		USinewSoftBodyComponent* Soft = Wear(Level, NewCape(0), Character);
		Level.Run(0.5);
		EXPECT_NEAR(Stray(Soft, Character), 0, 0.01);
		EXPECT(Soft->GetAttachParent() == Character);
		EXPECT_XYZ(Soft->GetComponentLocation(), 0, 3e6, -200, 50);
	}
}

TEST(AVertexFollowsItsFourStrongestBones)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewCape(0);
	LodOf(Asset).SkinWeightVertexBuffer.TestWeights[0] = {{0, 1000}, {1, 9000}, {1, 9000}, {0, 2000}, {1, 9000}, {0, 9000}};
	Asset->Cook();
	USkeletalMeshComponent* Character = AddCharacter(Level);
	Character->TestPose[0] = ArmBind * FTransform({0, 0, 8});
	USinewSoftBodyComponent* Soft = Wear(Level, Asset, Character);
	Level.Run(0.5);
	EXPECT_XYZ(Drawn(Soft, 0), 0.01, 0, -20, 150 + 8 / 4);
}

TEST(ClothSagsByItsPaintTimesTheMaxDistanceAndNoFurther)
{
	for (const double Scale : {1, 2})
	{
		FLevel Level;
		USkeletalMeshComponent* Character = AddCharacter(Level, {FQuat::Identity, {}, {Scale, Scale, Scale}});
		USinewSoftBodyComponent* Soft = Wear(Level, NewCape(51, 25), Character);
		Level.Run(2);
		EXPECT_NEAR(Stray(Soft, Character, Side), 0, 0.01);
		EXPECT_NEAR(Stray(Soft, Character), 25 * 51 / 255.0, 0.05);
	}
}

TEST(AFreeCapeHangsByItsLengthAndTeleportsWithItsCharacter)
{
	FLevel Level;
	USkeletalMeshComponent* Character = AddCharacter(Level);
	USinewSoftBodyComponent* Soft = Wear(Level, NewCape(255), Character);
	Level.Run(3);
	EXPECT_XYZ(Drawn(Soft, 22), 1, 0, 0, 110);
	Character->TestMove({FQuat({0, 0, 1}, 1), {5000, 0, 300}}, ETeleportType::TeleportPhysics);
	for (int32 Frame = 0; Frame < 5; ++Frame, Level.Run(1.0 / 60)) EXPECT_XYZ(Drawn(Soft, 22), 1, 5000, 0, 410);
}

TEST(TheCollarKeepsUpWithARunnerAtAnyFrameRate)
{
	for (const float Frame : {1.0f / 144, 1.0f / 60, 1.0f / 25})
	{
		FLevel Level;
		USkeletalMeshComponent* Character = AddCharacter(Level);
		USinewSoftBodyComponent* Soft = Wear(Level, NewCape(255), Character);
		for (double Time = Frame; Time < 0.6; Time += Frame)
		{
			Character->TestMove(FTransform({600 * Time, 0, 0}));
			Character->TestPose[0] = ArmBind * FTransform({0, 0, 10 * Time});
			Level.Run(Frame, Frame);
			if (Time > 0.3) EXPECT_NEAR(Stray(Soft, Character, Side), 0, 0.05);
		}
	}
}

TEST(AFirstPoseIsBlendedInOverAFifthOfASecond)
{
	FLevel Level;
	USkeletalMeshComponent* Character = AddCharacter(Level);
	Character->TestPose = {ArmBind * FTransform({0, 60, 0}), FTransform(), SpineBind * FTransform({0, 60, 0})};
	USinewSoftBodyComponent* Soft = Wear(Level, NewCape(0), Character);
	Level.Run(0.1);
	EXPECT_XYZ(Drawn(Soft, 2), 0.01, 0, 30, 150);
}

TEST(ACapeDrapesOverALimbButPassesThroughTheCapsule)
{
	for (const bool bHasLimb : {false, true})
	{
		FLevel Level;
		UPrimitiveComponent* Capsule = Level.AddBox({100, 100, 145}, {0, 0, 72.5});
		Capsule->TestType = ECC_Pawn;
		auto* Character = NewObject<USkeletalMeshComponent>();
		Character->TestType = ECC_PhysicsBody;
		if (bHasLimb)
		{
			Character->Bodies = {new FBodyInstance};
			Character->Bodies[0]->InstanceBodyIndex = 0;
			Character->Bodies[0]->TestSetup = NewBoxSetup({100, 100, 20});
			Character->Bodies[0]->TestPlace = FTransform({0, 0, 130});
		}
		AddCharacter(Level, {}, Character)->TestOwner = NewObject<AActor>();
		Character->TestOwner->TestSetRoot(Capsule);
		USinewSoftBodyComponent* Soft = Wear(Level, NewCape(255), Character);
		Level.Run(3);
		EXPECT_NEAR(Drawn(Soft, 22).Z, bHasLimb ? 140 : 110, 1);
	}
}

TEST(ACapeFallsOnceItsCharacterIsGoneOrLacksABone)
{
	for (int32 Way = 0; Way < 3; ++Way)
	{
		FLevel Level;
		USkeletalMeshComponent* Character = AddCharacter(Level);
		USinewSoftBodyComponent* Soft = Wear(Level, NewCape(0), Character);
		Level.Run(0.3);
		if (Way == 0) Character->DestroyComponent();
		if (Way == 1) Soft->DetachFromComponent(FDetachmentTransformRules::KeepWorldTransform);
		if (Way == 2) Character->TestBones[0] = TEXT("wing");
		Level.Run(2);
		if (Way == 2) EXPECT_LOGGED("Follow Bones", "no bone arm");
		EXPECT_NEAR(Soft->GetComponentVelocity().Z, -G / 4, 5);
		EXPECT(Soft->GetComponentLocation().Z < -300);
	}
}

TEST(FleshGoesWithItsBoneAndNeedsNoPaint)
{
	FLevel Level;
	Level.World->TestGravityZ = 0;
	SinewCore::RenderMesh Limb = BoxMesh({20, 20, 40}, 2);
	for (SinewCore::Vertex& Each : Limb.Vertices) Each.Position.Z += 120;
	auto* Asset = NewObject<USinewSoftBodyAsset>();
	auto* Skin = NewObject<UMaterialInterface>();
	Asset->SourceSkeletalMesh = NewSkeletalMesh(Limb, [](uint32) { return 0; });
	Asset->SourceSkeletalMesh->TestMaterials = {{Skin}};
	Asset->Resolution = 4;
	Edited(Asset);
	USkeletalMeshComponent* Character = AddCharacter(Level);
	Character->TestPose[2] = SpineBind * FTransform(FQuat({1, 0, 0}, std::acos(0)), {});
	USinewSoftBodyComponent* Soft = Wear(Level, Asset, Character);
	Level.Run(1.5);
	EXPECT_XYZ(Soft->GetBodyCenterOfMass(), 0.1, 0, -120, 0);
	EXPECT(Soft->GetMaterial(0) == Skin);
}

TEST(ASkeletalSourceOrACharacterThatDoesNotFitSaysWhy)
{
	FLevel Level;
	USinewSoftBodyAsset* Asset = NewCape(255);
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	EXPECT_LOGGED("attach it to a skeletal mesh component");
	USkeletalMeshComponent* Character = AddCharacter(Level);
	Soft->TestParent = Level.Add(NewObject<USceneComponent>(), FTransform());
	Soft->TestParent->TestParent = Character;
	Character->TestBones[2] = TEXT("neck");
	EXPECT(!Soft->RestartBody());
	EXPECT_LOGGED("Map:Hero.Mesh has no bone spine");
	Character->TestBones[2] = TEXT("spine");
	EXPECT(Soft->RestartBody());

	const auto Spoil = [](const std::function<void(USinewSoftBodyAsset*)>& Change) {
		USinewSoftBodyAsset* Cape = NewCape(255);
		Change(Cape);
		Cape->Cook();
	};
	Spoil([](auto* Cape) { LodOf(Cape).StaticVertexBuffers.ColorVertexBuffer = {}; });
	EXPECT_LOGGED("/Game/SK_Test has no vertex colours");
	Spoil([](auto* Cape) { LodOf(Cape).RenderSections[0].BoneMap = {3, 4}; });
	EXPECT_LOGGED("skin weights");
	Spoil([](auto* Cape) { LodOf(Cape).RenderSections[0].bDisabled = true; });
	EXPECT_LOGGED("triangle");
	Spoil([](auto* Cape) { Cape->SourceSkeletalMesh->TestRenderData.reset(); });
	EXPECT_LOGGED("has no geometry");
	Spoil([](auto* Cape) { Cape->SourceMesh = NewStaticMesh(BoxMesh({10, 10, 10})); });
	EXPECT_LOGGED("clear one of them");
	Spoil([](auto* Cape) { Cape->Elements.MaxDistance = -1; });
	EXPECT_LOGGED("max_distance");
}

TEST(ABodyWithBonesCannotBeReduced)
{
	auto* Asset = NewObject<USinewSoftBodyAsset>();
	Asset->SourceSkeletalMesh = NewSkeletalMesh(BoxMesh({20, 20, 20}), [](uint32) { return 0.5; });
	Asset->Resolution = 2;
	Asset->Reduction.bEnabled = true;
	Edited(Asset);
	EXPECT_LOGGED("Cook", "bones", "reduced");
}
