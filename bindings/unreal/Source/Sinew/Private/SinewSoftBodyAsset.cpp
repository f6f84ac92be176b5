#include "SinewSoftBodyAsset.h"

#if WITH_EDITOR

#include "Core/Invalid.h"
#include "Core/Model.h"
#include "Engine/StaticMesh.h"
#include "Materials/MaterialInterface.h"
#include "Misc/Paths.h"
#include "SinewGlue.h"
#include "SinewSettings.h"
#include "SinewSoftBodyComponent.h"
#include "StaticMeshResources.h"
#include "UObject/UObjectIterator.h"
#include "UObject/UnrealType.h"

using namespace SinewGlue;

namespace
{

/** The library's name for each ESinewSubstance. */
constexpr const char* SubstanceNames[] = {"", "jelly", "fat", "muscle", "foam", "rubber", "wood", "steel"};

struct FSinewSourceMesh
{
	SinewCore::RenderMesh Surface;
	TArray<int32> SectionTriangles;
	TArray<TObjectPtr<UMaterialInterface>> Materials;
};

sinew::Error Unreadable(const UStaticMesh& Mesh, const char* Cause)
{
	return SinewCore::Invalid(std::string("the mesh ") + TCHAR_TO_UTF8(*Mesh.GetPathName()) + " " + Cause);
}

sinew::Result<> ReadMesh(UStaticMesh& Mesh, FSinewSourceMesh& Out)
{
	FStaticMeshRenderData* RenderData = Mesh.GetRenderData();
	if (!RenderData || RenderData->LODResources.Num() == 0) return Unreadable(Mesh, "has no geometry: import or build it again");

	FStaticMeshLODResources& Lod = RenderData->LODResources[0];
	FPositionVertexBuffer& Positions = Lod.VertexBuffers.PositionVertexBuffer;
	FStaticMeshVertexBuffer& Attributes = Lod.VertexBuffers.StaticMeshVertexBuffer;
	TArray<uint32> Indices;
	Lod.IndexBuffer.GetCopy(Indices);
	if (Indices.Num() == 0 || !Positions.GetVertexData() || !Attributes.GetTangentData())
	{
		return Unreadable(Mesh, "has no triangles that the CPU can read: turn on its Allow CPU Access");
	}

	for (uint32 Index = 0; Index < Positions.GetNumVertices(); ++Index)
	{
		const auto Normal = Attributes.VertexTangentZ(Index);
		const FVector2f UV = Attributes.GetNumTexCoords() > 0 ? Attributes.GetVertexUV(Index, 0) : FVector2f(0, 0);
		Out.Surface.Vertices.push_back(
			{Plain(Positions.VertexPosition(Index)), Plain(Normal), Plain(Attributes.VertexTangentX(Index)), Normal.W < 0, {UV.X, UV.Y}});
	}
	for (const FStaticMeshSection& Section : Lod.Sections)
	{
		const int64 End = Section.FirstIndex + 3 * static_cast<int64>(Section.NumTriangles);
		if (End > Indices.Num()) return Unreadable(Mesh, "has a section that runs past its indices: import or build it again");
		Out.Surface.Indices.insert(Out.Surface.Indices.end(), Indices.GetData() + Section.FirstIndex, Indices.GetData() + End);
		Out.SectionTriangles.Add(static_cast<int32>(Section.NumTriangles));
		Out.Materials.Add(Mesh.GetMaterial(Section.MaterialIndex));
	}
	return {};
}

void ReadModel(const USinewSoftBodyAsset& Asset, sinew::Material& Out)
{
	Out.model = static_cast<SinewModel>(Asset.Model);
	Out.second_invariant = Asset.SecondInvariant;
	Out.stiffening = Asset.Stiffening;
	Out.strain_limit = Asset.StrainLimit;
	Out.fibre_young = Asset.FibreModulus;
	Out.fibre_contraction = Asset.FibreContraction;
	Out.fibre_direction = SinewCore::AxesIn(Plain(Asset.FibreDirection));
	Out.thickness = Asset.Thickness / SinewCore::CmPerMetre;
	Out.weft = Asset.Weft;
	Out.shear = Asset.Shear;
	Out.bending = Asset.Bending;
	Out.yield_strain = Asset.YieldStrain;
	if (Asset.Creep != 0) Out.creep = Asset.Creep;
	Out.max_plastic_strain = Asset.MaxPlasticStrain;
	Out.tear_strain = Asset.TearStrain;
	// Another model hides the curve, so it must not be refused for it.
	if (Asset.Model != ESinewModel::Spline) return;
	std::vector<sinew::CurvePoint> Points;
	for (const FRichCurveKey& Key : Asset.StressCurve.GetRichCurveConst()->GetConstRefOfKeys()) Points.push_back({Key.Time, Key.Value});
	Out.set_curve(Points);
}

/** Also fills in the values of a named substance. */
sinew::Result<SinewCore::CookedModel> CookFrom(USinewSoftBodyAsset& Asset, FSinewSourceMesh& Source)
{
	SinewCore::Recipe Recipe;
	const size_t Named = static_cast<size_t>(Asset.Substance);
	if (Asset.Substance != ESinewSubstance::Custom && Named < std::size(SubstanceNames))
	{
		const auto Material = sinew::Material::named(SubstanceNames[Named]);
		if (!Material) return Material.error();
		Asset.YoungsModulus = Material->young;
		Asset.PoissonsRatio = Material->poisson;
		Asset.Density = Material->density;
	}
	Recipe.Material.young = Asset.YoungsModulus;
	Recipe.Material.poisson = Asset.PoissonsRatio;
	Recipe.Material.density = Asset.Density;
	ReadModel(Asset, Recipe.Material);
	Recipe.Elements = FormulationOf(Asset.Elements);
	Recipe.Damping = {Asset.AirDamping, Asset.InternalDamping};
	Recipe.Step = 1.0 / GetDefault<USinewSettings>()->StepsPerSecond;
	Recipe.Voxels = Asset.Resolution;
	Recipe.FileUnitCm = Asset.FileUnit;

	if (!Asset.SourceFile.FilePath.IsEmpty())
	{
		const FString Project = FPaths::ConvertRelativePathToFull(FPaths::ProjectDir());
		Recipe.File = TCHAR_TO_UTF8(*FPaths::ConvertRelativePathToFull(Project, Asset.SourceFile.FilePath));
	}
	if (Asset.SourceMesh)
	{
		if (const auto Read = ReadMesh(*Asset.SourceMesh, Source); !Read) return Read.error();
		Recipe.Surface = &Source.Surface;
	}
	return SinewCore::Cook(Recipe);
}

} // namespace

void USinewSoftBodyAsset::Cook()
{
	FSinewSourceMesh Source;
	const auto Made = CookFrom(*this, Source);
	if (!Succeeded(this, TEXT("Cook"), Made))
	{
		Status = FString::Printf(TEXT("Cooking failed: %s"), UTF8_TO_TCHAR(Made.error().message()));
		return;
	}

	Modify();
	Cooked = TArray<uint8>(Made->Bytes.data(), static_cast<int32>(Made->Bytes.size()));
	CookedResolution = Made->Voxels;
	CookedElements = Elements;
	SectionTriangles = Source.SectionTriangles;
	Materials = Source.Materials;
	Status = UTF8_TO_TCHAR(Made->Summary.c_str());
	Loaded.Reset();

	// A body that is running keeps what it started with.
	for (TObjectIterator<USinewSoftBodyComponent> It; It; ++It)
	{
		if (It->Asset == this && It->IsRegistered() && !It->HasBegunPlay()) It->SetAsset(this);
	}
}

void USinewSoftBodyAsset::PostEditChangeProperty(FPropertyChangedEvent& Event)
{
	Super::PostEditChangeProperty(Event);
	if (Event.ChangeType == EPropertyChangeType::Interactive) return;
	// An undo comes here too, and may have put other bytes back.
	Loaded.Reset();
	if (SourceMesh || !SourceFile.FilePath.IsEmpty()) Cook();
}

#endif
