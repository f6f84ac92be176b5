#include "SinewSoftBodyAsset.h"

#if WITH_EDITOR

#include "Core/Model.h"
#include "Materials/MaterialInterface.h"
#include "Misc/Paths.h"
#include "Misc/ScopedSlowTask.h"
#include "SinewGlue.h"
#include "SinewSettings.h"
#include "SinewSoftBodyComponent.h"
#include "SinewSourceMesh.h"
#include "UObject/UObjectIterator.h"
#include "UObject/UnrealType.h"

using namespace SinewGlue;

namespace
{

/** The library's name for each ESinewSubstance. */
constexpr const char* SubstanceNames[] = {"", "jelly", "fat", "muscle", "foam", "rubber", "wood", "steel"};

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

/** Shows a dialog that can cancel it, if it is slow. */
sinew::Result<SinewCore::CookedModel> CookWithProgress(SinewCore::Recipe Recipe)
{
	// Whole percents add up exactly in the task's floats.
	FScopedSlowTask Task(100, NSLOCTEXT("Sinew", "Reducing", "Reducing the soft body..."));
	Task.MakeDialogDelayed(0.5f, true);
	float Shown = 0;
	Recipe.Listener = [&](double Share)
	{
		const float Percent = static_cast<float>(std::floor(100 * Share));
		Task.EnterProgressFrame(Percent - std::exchange(Shown, Percent));
		return !Task.ShouldCancel();
	};
	return SinewCore::Cook(Recipe);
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
	Recipe.Damping = {Asset.AirDamping, Asset.InternalDamping};
	Recipe.Step = 1.0 / GetDefault<USinewSettings>()->StepsPerSecond;
	Recipe.Voxels = Asset.Resolution;
	Recipe.FileUnitCm = Asset.FileUnit;

	if (!Asset.SourceFile.FilePath.IsEmpty())
	{
		const FString Project = FPaths::ConvertRelativePathToFull(FPaths::ProjectDir());
		Recipe.File = TCHAR_TO_UTF8(*FPaths::ConvertRelativePathToFull(Project, Asset.SourceFile.FilePath));
	}
	if (Asset.SourceMesh || Asset.SourceSkeletalMesh)
	{
		if (const auto Read = Source.Read(Asset); !Read) return Read.error();
		Recipe.Surface = &Source.Surface;
	}
	Recipe.Elements = FormulationOf(Asset.Elements, Asset.Reduction, Source.BindPoses, Source.BoneParents);
	return Asset.Reduction.bEnabled ? CookWithProgress(Recipe) : SinewCore::Cook(Recipe);
}

} // namespace

void USinewSoftBodyAsset::Cook()
{
	FSinewSourceMesh Source;
	const auto Made = CookFrom(*this, Source);
	if (Made.error().status() == SINEW_ERROR_CANCELLED)
	{
		Status = TEXT("Cooking was cancelled, and what was cooked before stays");
		return;
	}
	if (!Succeeded(this, TEXT("Cook"), Made))
	{
		Status = FString::Printf(TEXT("Cooking failed: %s"), UTF8_TO_TCHAR(Made.error().message()));
		return;
	}

	Modify();
	Cooked = TArray<uint8>(Made->Bytes.data(), static_cast<int32>(Made->Bytes.size()));
	CookedResolution = Made->Voxels;
	CookedElements = Elements;
	CookedReduction = Reduction;
	SectionTriangles = Source.SectionTriangles;
	Materials = Source.Materials;
	BoneNames = Source.BoneNames;
	BoneParents = Source.BoneParents;
	BindPoses = Source.BindPoses;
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
	if (SourceMesh || SourceSkeletalMesh || !SourceFile.FilePath.IsEmpty()) Cook();
}

#endif
