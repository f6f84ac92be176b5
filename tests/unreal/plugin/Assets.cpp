// Cooking in the editor, and what is drawn there.
#include "plugin/Support.h"

#include "Materials/MaterialInterface.h"
#include "Misc/Paths.h"
#include "StaticMeshResources.h"
#include "UObject/UnrealType.h"

#include <dlfcn.h>

namespace
{

bool StatusHas(const USinewSoftBodyAsset* Asset, const char* Words)
{
	return StandIn::Narrow(*Asset->Status).find(Words) != std::string::npos;
}

/** By the divergence theorem, in cm^3. It is positive if the faces that Unreal takes for fronts face out. */
double DrawnVolume(const USinewSoftBodyComponent* Soft)
{
	double Volume = 0;
	for (const StandIn::MeshSection& Section : Soft->TestSections)
	{
		for (int32 At = 0; At < Section.Indices.Num(); At += 3)
		{
			const FVector A = Section.Positions[Section.Indices[At]], B = Section.Positions[Section.Indices[At + 1]], C = Section.Positions[Section.Indices[At + 2]];
			Volume += (((C - A) ^ (B - A)) | A) / 6;
			EXPECT((((C - A) ^ (B - A)) | Section.Normals[Section.Indices[At]]) > 0);
		}
	}
	return Volume;
}

} // namespace

TEST(TheEditorShowsAStaticMeshWithItsSectionsAndMaterials)
{
	auto *Red = NewObject<UMaterialInterface>(), *Blue = NewObject<UMaterialInterface>(), *Gold = NewObject<UMaterialInterface>();
	USinewSoftBodyAsset* Asset = NewBoxAsset({40, 20, 10}, 4);
	Asset->SourceMesh->TestMaterials = {Red, Blue};
	Asset->SourceMesh->TestRenderData->LODResources[0].Sections = {{1, 30, 2}, {0, 0, 10}};

	FLevel Level(EWorldType::Editor);
	USinewSoftBodyComponent* Soft = Level.Place(Asset, FTransform::Identity);
	EXPECT(!Level.Sinew && Soft->TestSections.Num() == 1);
	Asset->Cook();
	EXPECT(StatusHas(Asset, "8 cells, 30 nodes, 8 kg") && Asset->TestIsDirty);
	EXPECT(Soft->TestSections.Num() == 2 && Soft->GetMaterial(0) == Blue && Soft->GetMaterial(1) == Red && !Soft->GetMaterial(2));
	EXPECT_NEAR(DrawnVolume(Soft), 8000, 0.01);
	Soft->TestMaterials = {nullptr, Gold};
	EXPECT(Soft->GetMaterial(0) == Blue && Soft->GetMaterial(1) == Gold);

	// The face at -Z, on which U runs along X.
	const StandIn::MeshSection& Bottom = Soft->TestSections[0];
	for (int32 At = 0; At < 4; ++At)
	{
		EXPECT_XYZ(Bottom.Positions[At], 1e-4, 40 * Bottom.UVs[At].X - 20, 20 * Bottom.UVs[At].Y - 10, -5);
		EXPECT_XYZ(Bottom.Tangents[At].TangentX, 1e-6, 1, 0, 0);
		EXPECT(Bottom.Tangents[At].bFlipTangentY);
	}
}

TEST(EachOfTheLibrarysMaterialsIsASubstance)
{
	void* Library = dlopen(Runner::Library, RTLD_LAZY);
	const auto NameOf = reinterpret_cast<decltype(&sinew_material_name)>(dlsym(Library, "sinew_material_name"));
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	for (uint32 Index = 0; NameOf(Index); ++Index)
	{
		Asset->Substance = static_cast<ESinewSubstance>(Index + 1);
		Edited(Asset);
		Runner::Expect(Asset->YoungsModulus == sinew::Material::named(NameOf(Index))->young, std::string("ESinewSubstance lacks ") + NameOf(Index), __FILE__, __LINE__);
	}
	Asset->Substance = ESinewSubstance::Steel;
	FPropertyChangedEvent Dragging = {EPropertyChangeType::Interactive};
	Asset->Resolution = 3;
	Asset->PostEditChangeProperty(Dragging);
	EXPECT(StatusHas(Asset, "8 cells") && StatusHas(Asset, "62.8 kg"));
}

TEST(AFileComesInUprightInCentimetresAndScales)
{
	FPaths::TestProjectDir = UTF8_TO_TCHAR(SAMPLES);
	const sinew::Mesh File = sinew::Mesh::load(SAMPLES "/arch.veg").or_abort();
	std::vector<sinew::Vec3> Nodes(File.get_info()->position_count);
	EXPECT(File.get_positions(Nodes));
	FBox Expected;
	for (const sinew::Vec3 Node : Nodes) Expected += FVector(Node.x, Node.z, Node.y) * 50;

	auto* Asset = NewObject<USinewSoftBodyAsset>();
	Asset->SourceFile.FilePath = TEXT("arch.veg");
	Asset->FileUnit = 50;
	Edited(Asset);
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	EXPECT_XYZ(DrawnBox(Soft).Min, 1e-3, Expected.Min.X, Expected.Min.Y, Expected.Min.Z);
	EXPECT_XYZ(DrawnBox(Soft).Max, 1e-3, Expected.Max.X, Expected.Max.Y, Expected.Max.Z);
	const double Mass = DrawnVolume(Soft) / 1000;
	EXPECT_NEAR(Soft->GetMass(), Mass, 1e-4 * Mass);

	USinewSoftBodyComponent* Mirrored = Level.Place(Asset, {{}, {0, 0, 5000}, {-2, 1, 1.5}});
	Mirrored->BeginPlay();
	Level.Run(1.0 / 60);
	EXPECT_NEAR(Mirrored->GetMass(), 3 * Mass, 3e-4 * Mass);
	EXPECT_NEAR(DrawnVolume(Mirrored) / 1000, Mass, 1e-3 * Mass);
}

TEST(AMeshWithZeroNormalsOrTangentsStillCooks)
{
	SinewCore::RenderMesh Mesh = BoxMesh({20, 20, 20});
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	FLevel Level(EWorldType::Editor);
	for (SinewCore::Vector* Part : {&Mesh.Vertices[3].Tangent, &Mesh.Vertices[5].Normal})
	{
		*Part = {};
		Asset->SourceMesh = NewStaticMesh(Mesh);
		Edited(Asset);
		EXPECT_NEAR(DrawnVolume(Level.Place(Asset, FTransform::Identity)), 8000, 0.01);
	}
}

TEST(AnUnreadableSourceIsNamedAndWhatWasCookedStays)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	const auto Spoil = [&](const std::function<void(FStaticMeshLODResources&)>& Change) {
		Asset->SourceMesh = NewStaticMesh(BoxMesh({50, 50, 50}));
		Change(Asset->SourceMesh->TestRenderData->LODResources[0]);
		Edited(Asset);
		EXPECT(StatusHas(Asset, "Cooking failed"));
	};
	Spoil([](auto& Lod) { Lod.IndexBuffer.TestIndices.Reset(); });
	EXPECT_LOGGED("/Game/SB_Test", "/Game/SM_Test", "Allow CPU Access");
	Spoil([](auto& Lod) { Lod.VertexBuffers.StaticMeshVertexBuffer = {}; });
	EXPECT_LOGGED("Allow CPU Access");
	Spoil([](auto& Lod) { Lod.Sections[0].NumTriangles = 13; });
	EXPECT_LOGGED("runs past its indices");
	Spoil([](auto& Lod) { Lod.IndexBuffer.TestIndices[4] = 999; });
	EXPECT_LOGGED("999");
	Spoil([](auto& Lod) { Lod.VertexBuffers.PositionVertexBuffer.TestPositions[2].X = NAN; });
	EXPECT_LOGGED("vertex 2", "NaN");
	Spoil([&](auto&) { Asset->PoissonsRatio = 0.7; });
	EXPECT_LOGGED("poisson = 0.7");
	Asset->PoissonsRatio = 0.3;
	Spoil([&](auto&) { Asset->Resolution = 500; });
	EXPECT_LOGGED("500");
	Asset->Resolution = 2;
	Spoil([&](auto&) { Asset->SourceFile.FilePath = TEXT("/no/100%s \u00e9.obj"); });
	EXPECT_LOGGED("/no/100%s \u00e9.obj");
	Spoil([&](auto&) { Asset->SourceFile.FilePath = UTF8_TO_TCHAR(SAMPLES "/creature.glb"); });
	EXPECT_LOGGED("clear one of them");
	Asset->SourceFile = {};
	Asset->SourceMesh->TestRenderData.reset();
	Asset->Cook();
	EXPECT_LOGGED("has no geometry");
	Asset->SourceMesh = nullptr;
	Asset->Cook();
	EXPECT_LOGGED("choose a Source Mesh");

	FLevel Level;
	EXPECT_NEAR(Level.Spawn(Asset, {})->GetMass(), 8, 1e-4);
}

TEST(ARunningBodyKeepsWhatItStartedWithWhenItsAssetIsCookedAgain)
{
	USinewSoftBodyAsset* Asset = NewBoxAsset();
	FLevel Level;
	USinewSoftBodyComponent* Soft = Level.Spawn(Asset, {});
	Asset->SourceMesh = NewStaticMesh(BoxMesh({40, 40, 40}, 3));
	Edited(Asset);
	Level.Run(0.1);
	EXPECT_NEAR(Soft->GetMass(), 8, 1e-4);
	EXPECT(Soft->RestartBody());
	Level.Run(0.1);
	EXPECT_NEAR(Soft->GetMass(), 64, 1e-3);
	EXPECT_XYZ(DrawnBox(Soft).GetExtent(), 0.01, 20, 20, 20);
}
