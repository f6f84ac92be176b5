#pragma once

#include "CoreMinimal.h"
#include "Curves/CurveFloat.h"
#include "Engine/DataAsset.h"
#include "Engine/EngineTypes.h"
#include "SinewSolverTypes.h"
#include "UObject/SoftObjectPath.h"
#include "SinewSoftBodyAsset.generated.h"

class UMaterialInterface;
class USkeletalMesh;
class UStaticMesh;
struct FSinewLoadedModel;

UENUM(BlueprintType)
enum class ESinewSubstance : uint8
{
	Custom,
	Jelly,
	Fat,
	Muscle,
	Foam,
	Rubber,
	Wood,
	Steel,
};

/** A mesh made into a solid, cloth or a rope. It cooks whenever it is edited, and any number of soft bodies can share it. */
UCLASS(BlueprintType)
class SINEW_API USinewSoftBodyAsset : public UDataAsset
{
	GENERATED_BODY()

public:
#if WITH_EDITORONLY_DATA
	/** Its first LOD is filled with cells, and is what is drawn. With a volume as the Source File, it is only drawn. */
	UPROPERTY(EditAnywhere, Category = "Source")
	TObjectPtr<UStaticMesh> SourceMesh = nullptr;

	/** In place of a Source Mesh, for a body that follows a character's bones. The red of a vertex's colour loosens it. */
	UPROPERTY(EditAnywhere, Category = "Source")
	TObjectPtr<USkeletalMesh> SourceSkeletalMesh = nullptr;

	/** A volume (.veg, .node, .msh, .mesh, .vtk, .inp) or a surface (.obj, .stl, .ply, .gltf, .glb), with Y up. */
	UPROPERTY(EditAnywhere, Category = "Source", meta = (RelativeToGameDir))
	FFilePath SourceFile;

	/** How long one unit of the Source File is. */
	UPROPERTY(EditAnywhere, Category = "Source", meta = (Units = "cm"))
	double FileUnit = 100;

	/** How many cells, segments or clusters lie along the longest side. A solid's cost grows faster than the cube of this. */
	UPROPERTY(EditAnywhere, Category = "Source", meta = (ClampMin = "1", ClampMax = "128", UIMax = "32"))
	int32 Resolution = 8;

	/** Any but Custom sets the three values below. */
	UPROPERTY(EditAnywhere, Category = "Substance")
	ESinewSubstance Substance = ESinewSubstance::Custom;

	/** In Pa. Jelly is about 1e4, rubber 1e6 and steel 2e11. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "1", EditCondition = "Substance == ESinewSubstance::Custom"))
	double YoungsModulus = 1e5;

	/** Near 0.5, the body keeps its volume. Only the position-based solver takes 0.5 itself. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "-0.99", ClampMax = "0.5", EditCondition = "Substance == ESinewSubstance::Custom"))
	double PoissonsRatio = 0.4;

	/** In kg per cubic metre. Water is 1000. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "0.001", EditCondition = "Substance == ESinewSubstance::Custom"))
	double Density = 1000;

	UPROPERTY(EditAnywhere, Category = "Substance")
	ESinewModel Model = ESinewModel::Corotated;

	/** The share C01 / (C10 + C01) of the shear modulus. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "0", ClampMax = "0.9", EditCondition = "Model == ESinewModel::MooneyRivlin", EditConditionHides))
	double SecondInvariant = 0.2;

	/** A strain e meets 1 + Stiffening e^2 times Hooke's stress. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "0", EditCondition = "Model == ESinewModel::Polynomial", EditConditionHides))
	double Stiffening = 10;

	/** Up to 12 keys, which must rise, and pass through (1, 0). Tangents are ignored. With no key, it is straight. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (XAxisName = "Stretch", YAxisName = "Stress / Young's modulus", EditCondition = "Model == ESinewModel::Spline", EditConditionHides))
	FRuntimeFloatCurve StressCurve;

	/** Stretched past 1 plus this, or pressed past the inverse, it is 50 times as stiff. Zero is no limit. */
	UPROPERTY(EditAnywhere, Category = "Substance", meta = (ClampMin = "0", UIMax = "1"))
	double StrainLimit = 0;

	/** What fibres add to Young's modulus along them, in Pa. They pull and do not push. Zero is none. */
	UPROPERTY(EditAnywhere, Category = "Fibres", meta = (ClampMin = "0"))
	double FibreModulus = 0;

	/** The share of their length that they lose at full activation. */
	UPROPERTY(EditAnywhere, Category = "Fibres", meta = (ClampMin = "0", ClampMax = "0.9"))
	double FibreContraction = 0.3;

	/** In the mesh's axes, unless Elements has a Fibre Path. */
	UPROPERTY(EditAnywhere, Category = "Fibres")
	FVector FibreDirection = FVector(1, 0, 0);

	/** Of a sheet. */
	UPROPERTY(EditAnywhere, Category = "Sheets and Ropes", meta = (ClampMin = "0.001", Units = "cm"))
	double Thickness = 0.1;

	/** A sheet's stiffness along V, against that along U. */
	UPROPERTY(EditAnywhere, Category = "Sheets and Ropes", meta = (ClampMin = "0.001"))
	double Weft = 1;

	/** A sheet's stiffness in shear, against that of a plate. Woven cloth has 0.01 to 0.1. */
	UPROPERTY(EditAnywhere, Category = "Sheets and Ropes", meta = (ClampMin = "0.001"))
	double Shear = 1;

	/** The stiffness in bending, against that of a plate or a rod. */
	UPROPERTY(EditAnywhere, Category = "Sheets and Ropes", meta = (ClampMin = "0"))
	double Bending = 1;

	/** Past this strain it flows, and does not spring back. Steel has 0.002. Zero is never. */
	UPROPERTY(EditAnywhere, Category = "Dents and Tears", meta = (ClampMin = "0"))
	double YieldStrain = 0;

	/** How fast the strain past that flows, in 1/s. Zero is at once. */
	UPROPERTY(EditAnywhere, Category = "Dents and Tears", meta = (ClampMin = "0"))
	double Creep = 0;

	/** The most strain that can flow. */
	UPROPERTY(EditAnywhere, Category = "Dents and Tears", meta = (ClampMin = "0"))
	double MaxPlasticStrain = 1;

	/** It tears where it is stretched by more than this share. Zero is never. */
	UPROPERTY(EditAnywhere, Category = "Dents and Tears", meta = (ClampMin = "0"))
	double TearStrain = 0;

	UPROPERTY(EditAnywhere, Category = "Source")
	FSinewElements Elements;

	UPROPERTY(EditAnywhere, Category = "Source")
	FSinewReduction Reduction;

	/** What the last cook made, or why it failed. */
	UPROPERTY(VisibleAnywhere, Category = "Source")
	FString Status;
#endif

	/** In s. It slows only deformation, and 0.01 is strong. */
	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Substance", meta = (ClampMin = "0", ClampMax = "1000", UIMax = "0.05"))
	double InternalDamping = 0.005;

	/** In 1/s. Like air, it slows all motion, a fall too. */
	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Substance", meta = (ClampMin = "0", UIMax = "10"))
	double AirDamping = 0;

	/** One for each section. Cooking takes them from the Source Mesh, and a component can override them. */
	UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Source")
	TArray<TObjectPtr<UMaterialInterface>> Materials;

#if WITH_EDITOR
	/** Cooks again, as is needed after the source has changed. If that fails, what was cooked before stays. */
	UFUNCTION(CallInEditor, BlueprintCallable, Category = "Source")
	void Cook();

	virtual void PostEditChangeProperty(FPropertyChangedEvent& Event) override;
#endif

private:
	friend struct FSinewLoadedModel;

	UPROPERTY()
	TArray<uint8> Cooked;

	/** The resolution that was cooked, or zero if the cells came from a file. */
	UPROPERTY()
	int32 CookedResolution = 0;

	/** What was cooked, for building the cells again at another scale. */
	UPROPERTY()
	FSinewElements CookedElements;

	UPROPERTY()
	FSinewReduction CookedReduction;

	/** How many triangles each section has. */
	UPROPERTY()
	TArray<int32> SectionTriangles;

	/** An entry in each for every bone that moves a vertex. The poses are in the mesh's space. */
	UPROPERTY()
	TArray<FName> BoneNames;

	UPROPERTY()
	TArray<int32> BoneParents;

	UPROPERTY()
	TArray<FTransform> BindPoses;

	TSharedPtr<FSinewLoadedModel> Loaded;
};
