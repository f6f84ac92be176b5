#pragma once

#include "CoreMinimal.h"
#include "SinewSolverTypes.generated.h"

/** What finds a body's next shape. */
UENUM(BlueprintType)
enum class ESinewSolver : uint8
{
	/** The fastest that is accurate. */
	Auto,
	/** It takes every model. */
	QuasiNewton,
	/** It takes the corotated and ARAP models. */
	Projective,
	/** It takes every model. */
	Newton,
	/** It needs no factor, and takes a Poisson's ratio of 0.5. It is too soft for a stiff substance. */
	PositionBased,
	/** No inertia: each step ends in equilibrium. The body must start with pins that hold it. */
	Static,
};

/** How a body moves from one step to the next. */
UENUM(BlueprintType)
enum class ESinewIntegrator : uint8
{
	/** It loses a little energy. */
	Bdf2,
	/** It loses energy quickly. */
	Euler,
	/** It keeps energy and angular momentum while the body touches nothing. */
	Midpoint,
	/** It keeps energy while the body touches nothing. */
	Newmark,
};

/** How stress grows with strain. All but ARAP agree at small strain. */
UENUM(BlueprintType)
enum class ESinewModel : uint8
{
	/** Hooke's law in each cell's turned frame. The fastest that can bend. */
	Corotated,
	/** It swells where the body bends far. */
	Linear,
	/** Corotated with a Poisson's ratio of zero. */
	Arap,
	/** St. Venant-Kirchhoff. It stiffens when pulled, and softens when pressed. */
	Stvk,
	/** Rubber and flesh. It softens when pulled, and stiffens when pressed. */
	NeoHookean,
	/** The same, but gentler when crushed. */
	StableNeoHookean,
	MooneyRivlin,
	/** It stiffens both ways. */
	Polynomial,
	/** It follows a curve. */
	Spline,
};

/** Where a guided node may still move as it likes. */
UENUM(BlueprintType)
enum class ESinewFreedom : uint8
{
	/** In the plane across the axis. */
	Plane,
	/** Along the axis. */
	Line,
	Nowhere,
};

UENUM(BlueprintType)
enum class ESinewSubsteps : uint8
{
	One,
	Two,
	Four,
	Eight,
	Sixteen,
};

/** What a surface becomes. */
UENUM(BlueprintType)
enum class ESinewForm : uint8
{
	/** It is filled with cells. */
	Solid,
	/** Its triangles are cloth or a shell, of the asset's Thickness. */
	Sheet,
	/** A rope runs along its longest side, is as thick as the next, and carries it. */
	Rope,
	/** Overlapping clusters of its vertices each keep their shape. */
	Clusters,
	/** Only its list of Springs is stiff. Its triangles are what touches and is drawn. */
	Springs,
};

/** Joins two vertices. Each is named by its place in the mesh's space, in cm. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewSpring
{
	GENERATED_BODY()

	UPROPERTY(EditAnywhere, Category = "Sinew")
	FVector From = FVector::ZeroVector;

	UPROPERTY(EditAnywhere, Category = "Sinew")
	FVector To = FVector::ZeroVector;

	/** In kg/s^2, which is N/m. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "0"))
	double Stiffness = 100;

	/** With no tension. Zero is its length in the mesh. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "0", Units = "cm"))
	double Length = 0;
};

/** The mass of one vertex. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewPointMass
{
	GENERATED_BODY()

	/** In the mesh's space, in cm. */
	UPROPERTY(EditAnywhere, Category = "Sinew")
	FVector Location = FVector::ZeroVector;

	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "0", Units = "kg"))
	double Mass = 1;
};

/** How a body's cells turn its shape into forces. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewElements
{
	GENERATED_BODY()

	UPROPERTY(EditAnywhere, Category = "Sinew")
	ESinewForm Form = ESinewForm::Solid;

	/** Gives each hex eight points in place of one. They cost more, and lock near a Poisson's ratio of 0.5. */
	UPROPERTY(EditAnywhere, Category = "Sinew")
	bool bGaussPoints = false;

	/** Keeps the tets of a volume file from locking near a Poisson's ratio of 0.5. */
	UPROPERTY(EditAnywhere, Category = "Sinew")
	bool bNodalVolume = false;

	/** Scales the stiffness that keeps hexes with one point from zigzagging. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "0", ClampMax = "100", UIMax = "4"))
	double Hourglass = 1;

	/** Points in the mesh's space, in cm. With two or more, each cell's fibres run along the nearest part of their line. */
	UPROPERTY(EditAnywhere, Category = "Sinew")
	TArray<FVector> FibrePath;

	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "Form == ESinewForm::Springs", EditConditionHides))
	TArray<FSinewSpring> Springs;

	/** One for each place that has a vertex. With none, it weighs what a sheet would. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "Form == ESinewForm::Springs", EditConditionHides))
	TArray<FSinewPointMass> Masses;

	/** How far a skeletal mesh's vertex may leave its skinned place if its colour is fully red. A solid ignores it. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "0", Units = "cm"))
	double MaxDistance = 100;
};

/** What gives a reduced body's forces. */
UENUM(BlueprintType)
enum class ESinewReductionMethod : uint8
{
	/** The polynomial where it can be had, and otherwise cubature. */
	Auto,
	/** It is exact. It needs the Stvk model with no fibres or strain limit, and at most 32 modes. */
	Polynomial,
	/** A few weighted cells stand in for all. It takes every model. */
	Cubature,
};

/** Makes a solid mix a few shapes, its modes. Its step then costs the same however many cells it has. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewReduction
{
	GENERATED_BODY()

	/** A reduced body cannot dent, tear, be cut or follow bones. */
	UPROPERTY(EditAnywhere, Category = "Sinew")
	bool bEnabled = false;

	/** Fewer are cheaper and stiffer. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (ClampMin = "1", ClampMax = "64", EditCondition = "bEnabled"))
	int32 Modes = 15;

	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "bEnabled"))
	ESinewReductionMethod Method = ESinewReductionMethod::Auto;

	/** Whether the nodes in a box are rigid, and go where the component does. If not, the body is free. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "bEnabled"))
	bool bHasBase = false;

	/** The middle of that box, in the mesh's space and in cm. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "bEnabled && bHasBase"))
	FVector BaseCenter = FVector::ZeroVector;

	/** Half of each of its sides, in cm. */
	UPROPERTY(EditAnywhere, Category = "Sinew", meta = (EditCondition = "bEnabled && bHasBase"))
	FVector BaseExtent = FVector(50, 50, 10);
};

/** Names a roller, a rail or a drive on a soft body. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewGuide
{
	GENERATED_BODY()

	UPROPERTY()
	uint64 Id = 0;
};

/** A strain or a stress in world axes. Tension is positive. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewTensor
{
	GENERATED_BODY()

	/** XX, YY and ZZ. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FVector Normal = FVector::ZeroVector;

	/** XY, YZ and ZX. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FVector Shear = FVector::ZeroVector;
};

/** One cell of a soft body. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewCell
{
	GENERATED_BODY()

	/** Of its middle, as it is drawn. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FVector Location = FVector::ZeroVector;

	/** A bar of twice its length has a strain of 1. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FSinewTensor Strain;

	/** In Pa, as force for each area at rest. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FSinewTensor Stress;
};
