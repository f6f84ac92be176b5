#pragma once

#include "CoreMinimal.h"
#include "ProceduralMeshComponent.h"
#include "SinewSolverTypes.h"
#include "SinewTypes.h"
#include "SinewSoftBodyComponent.generated.h"

class FSinewBody;
class USinewPinComponent;
class USinewSoftBodyAsset;

DECLARE_DYNAMIC_MULTICAST_DELEGATE_FourParams(FSinewContactBeginSignature, UPrimitiveComponent*, Other, FVector, Location, FVector, Normal, FVector, Impulse);
DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(FSinewContactEndSignature, UPrimitiveComponent*, Other);
DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(FSinewTornSignature, FVector, Location);

/**
 * Simulates and draws one soft body. Its Collision settings choose what it meets.
 *
 * With no pins, the component follows the body, and moving the component teleports the body. With pins, the component
 * stays where the game puts it, and only a move with Teleport set takes the body along at once. The base of a reduced
 * asset is like a pin that is attached to the component.
 *
 * If its asset is of a skeletal mesh, attach it to a character's mesh component. It then follows the bones, as it would pins.
 *
 * Locations are in world space. A call that is refused logs why, and changes nothing. Call it on the game thread.
 */
UCLASS(ClassGroup = Physics, HideCategories = (ProceduralMesh), meta = (BlueprintSpawnableComponent, DisplayName = "Sinew Soft Body"))
class SINEW_API USinewSoftBodyComponent : public UProceduralMeshComponent
{
	GENERATED_BODY()

public:
	USinewSoftBodyComponent(const FObjectInitializer& ObjectInitializer);

	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Sinew", meta = (ExposeOnSpawn = "true"))
	TObjectPtr<USinewSoftBodyAsset> Asset = nullptr;

	/** A contact uses the geometric mean of this and the other side's. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew", meta = (ClampMin = "0", ClampMax = "100", UIMax = "2"))
	double Friction = 0.7;

	/** Whether its own parts collide with each other. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew")
	bool bSelfCollision = false;

	/** Whether it stops being stepped while it is at rest. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew")
	bool bCanSleep = true;

	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Sinew|Solver")
	ESinewSolver Solver = ESinewSolver::Auto;

	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Sinew|Solver")
	ESinewIntegrator Integrator = ESinewIntegrator::Bdf2;

	/** Whether it starts as it would hang at rest under gravity. That needs pins that hold it. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Solver")
	bool bStartSettled = false;

	/** A cap for one step. Zero leaves it to the solver. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Solver", meta = (ClampMin = "0", ClampMax = "10000", UIMax = "100"))
	int32 MaxIterations = 0;

	/** The iterations end at one that is this share of the first. Zero leaves it to the solver. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Solver", meta = (ClampMin = "0", ClampMax = "1"))
	double Tolerance = 0;

	/** The level of detail of a reduced asset: the most of its modes that the body uses. Zero is the whole mesh. */
	UPROPERTY(EditAnywhere, BlueprintReadOnly, Category = "Sinew|Solver", meta = (ClampMin = "0", ClampMax = "64"))
	int32 MaxModes = 64;

	/** The coefficient of the wind's force along the flow. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Air", meta = (ClampMin = "0"))
	double Drag = 1;

	/** The same across the flow. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Air", meta = (ClampMin = "0"))
	double Lift = 1;

	/** Fills a closed sheet with gas. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Air")
	bool bHasGas = false;

	/** Of the gas at rest, in Pa above the ambient. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Air", meta = (EditCondition = "bHasGas"))
	double Pressure = 0;

	/** Tearing stops before it makes more pieces than this. It is read when the body starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Sinew|Tears", meta = (ClampMin = "1", ClampMax = "1024"))
	int32 MaxPieces = 64;

	/** It or one of its pieces was torn or cut, and its sections are new. */
	UPROPERTY(BlueprintAssignable, Category = "Sinew|Tears")
	FSinewTornSignature OnTorn;

	/** Something began to press on the body. The normal points into the body, and the impulse is on it. */
	UPROPERTY(BlueprintAssignable, Category = "Sinew")
	FSinewContactBeginSignature OnContactBegin;

	/** They have parted. Other is None if it was destroyed. */
	UPROPERTY(BlueprintAssignable, Category = "Sinew")
	FSinewContactEndSignature OnContactEnd;

	/** During play, the body starts again as the new asset. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	void SetAsset(USinewSoftBodyAsset* NewAsset);

	/** Starts the body again, undeformed and at rest, with the component's transform and its actor's pins. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool RestartBody();

	/** False before play, and if the body could not start. */
	UFUNCTION(BlueprintPure, Category = "Sinew")
	bool IsBodyRunning() const;

	UFUNCTION(BlueprintPure, Category = "Sinew")
	bool IsBodyAsleep() const;

	UFUNCTION(BlueprintPure, Category = "Sinew")
	FVector GetBodyCenterOfMass() const;

	/** The total that all it touches puts on it, in kg cm/s^2. */
	UFUNCTION(BlueprintPure, Category = "Sinew")
	FVector GetContactForce() const;

	/** A running body keeps its shape and its speed, and may build a factor. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Solver")
	bool SetSolver(ESinewSolver NewSolver, ESinewIntegrator NewIntegrator);

	/** Whether the last step's iterations ended before their cap. If not, the shape is the best that they found. */
	UFUNCTION(BlueprintPure, Category = "Sinew|Solver")
	bool HasBodyConverged() const;

	/** Sets a reduced body's level of detail, and nothing jumps. Fewer modes are cheaper and stiffer, and zero is the whole mesh. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Solver")
	bool SetMaxModes(int32 NewMaxModes);

	/** How many it uses now. It is zero unless it runs reduced. */
	UFUNCTION(BlueprintPure, Category = "Sinew|Solver")
	int32 GetModeCount() const;

	/** Takes the substance, model and fibres of any cooked asset until it restarts. It keeps its cells, damping, shape and speed. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool SetSubstanceFrom(USinewSoftBodyAsset* Source);

	/** Contracts its fibres, from 0 for relaxed to 1. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool SetFibreActivation(double Activation);

	/** The strain and stress in each cell at the end of the last step. It costs about two steps. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Readings")
	bool ReadCells(TArray<FSinewCell>& OutCells);

	/** In kg cm^2/s^2, of which 10,000 are a joule. It costs about a step. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Readings")
	bool ReadEnergy(double& OutElastic, double& OutKinetic);

	/** The force that a pin puts on the body, in kg cm/s^2. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Readings")
	bool ReadPinReaction(USinewPinComponent* Pin, FVector& OutForce);

	/** The force that a guide puts on the body, in kg cm/s^2. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Readings")
	bool ReadGuideReaction(FSinewGuide Guide, FVector& OutForce);

	/**
	 * Makes a roller, a rail or a drive of the nodes in a box that no pin or other guide has. It has no friction.
	 * @param Extent Half of each side of the box, which Box places.
	 * @param Axis In world space.
	 * @param Velocity What the nodes keep in the directions that are not free, in world space and cm/s.
	 */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Guides")
	bool AddGuide(FTransform Box, FVector Extent, ESinewFreedom Freedom, FVector Axis, FVector Velocity, FSinewGuide& OutGuide);

	UFUNCTION(BlueprintCallable, Category = "Sinew|Guides")
	bool SetGuideVelocity(FSinewGuide Guide, FVector Velocity);

	UFUNCTION(BlueprintCallable, Category = "Sinew|Guides")
	bool RemoveGuide(FSinewGuide Guide);

	/** It draws them all. Its mass, motion, forces and transform are those of the first. */
	UFUNCTION(BlueprintPure, Category = "Sinew|Tears")
	int32 GetPieceCount() const;

	/** Cuts right through all its pieces. It is true if any was opened. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Tears")
	bool CutAlongPlane(FVector Location, FVector Normal);

	/** Cuts where a straight blade passes between two places. The strokes of successive frames join. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Tears")
	bool CutWithBlade(FVector FromHilt, FVector FromTip, FVector ToHilt, FVector ToTip);

	/** Lets a pin of any actor take hold of what its box now covers. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Pins")
	bool AddPin(USinewPinComponent* Pin);

	/** Destroying the pin does this too. */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Pins")
	bool RemovePin(USinewPinComponent* Pin);

	/**
	 * Pulls the part around Location by a spring, whose target starts there.
	 * @param Stiffness In kg/s^2, which is N/m.
	 * @param MaxForce In kg cm/s^2. Zero is no limit.
	 */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Grabs")
	bool Grab(FVector Location, FSinewGrab& OutGrab, double Radius = 10.0, double Stiffness = 10000.0, double MaxForce = 0.0);

	UFUNCTION(BlueprintCallable, Category = "Sinew|Grabs")
	bool MoveGrab(FSinewGrab InGrab, FVector Target);

	UFUNCTION(BlueprintCallable, Category = "Sinew|Grabs")
	bool ReleaseGrab(FSinewGrab InGrab);

	/**
	 * Joins the part around Location to another soft body or to a component that simulates physics. Both feel it.
	 * @param Stiffness In kg/s^2, which is N/m. Zero is rigid.
	 * @param MaxForce In kg cm/s^2. Zero is no limit.
	 * @param bCollide Whether the two still collide.
	 */
	UFUNCTION(BlueprintCallable, Category = "Sinew|Attachments")
	bool AddAttachment(UPrimitiveComponent* Other, FVector Location, FSinewAttachment& OutAttachment, double Radius = 10.0, FName BoneName = NAME_None, double Stiffness = 0.0, double MaxForce = 0.0, bool bCollide = false);

	UFUNCTION(BlueprintCallable, Category = "Sinew|Attachments")
	bool RemoveAttachment(FSinewAttachment Attachment);

	// The engine's own physics nodes act on the soft body.
	virtual void AddForce(FVector Force, FName BoneName = NAME_None, bool bAccelChange = false) override;
	virtual void AddImpulse(FVector Impulse, FName BoneName = NAME_None, bool bVelChange = false) override;
	virtual void AddImpulseAtLocation(FVector Impulse, FVector Location, FName BoneName = NAME_None) override;
	virtual void WakeRigidBody(FName BoneName = NAME_None) override;
	virtual float GetMass() const override;
	virtual FVector GetComponentVelocity() const override;

	virtual UMaterialInterface* GetMaterial(int32 ElementIndex) const override;
	virtual bool ShouldCreatePhysicsState() const override { return false; }
	virtual void BeginPlay() override;
	virtual void EndPlay(const EEndPlayReason::Type EndPlayReason) override;

protected:
	virtual void OnRegister() override;
	virtual void OnUpdateTransform(EUpdateTransformFlags UpdateTransformFlags, ETeleportType Teleport) override;

private:
	friend class FSinewBody;

	/** Null unless the body is running. */
	FSinewBody* FindBody() const;
	/** The same, but it logs why there is none. */
	FSinewBody* RequireBody(const TCHAR* Call) const;

	TSharedPtr<FSinewBody> RunningBody;
};
