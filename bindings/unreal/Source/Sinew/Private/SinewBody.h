#pragma once

#include "CoreMinimal.h"
#include "Core/Scene.h"
#include "SinewSections.h"
#include "UObject/WeakObjectPtrTemplates.h"

struct FSinewLoadedModel;
class FSinewSimulation;
class USinewPinComponent;
class USinewSoftBodyComponent;
class USkinnedMeshComponent;

/** Ties a component to its body in a simulation. The component owns it, and the simulation may end first. */
class FSinewBody
{
public:
	/** Logs why, and gives null, if the body cannot start. */
	static TSharedPtr<FSinewBody> Start(USinewSoftBodyComponent& Owner);

	bool IsRunning() const { return Simulation.IsValid(); }
	void Stop();
	~FSinewBody() { Stop(); }

	USinewSoftBodyComponent* GetComponent() const { return Component.Get(); }

	// All below need a body that is running.

	SinewCore::Key GetKey() const { return Key; }
	SinewCore::Scene& GetScene() const;
	SinewCore::Body& GetBody() const { return *GetScene().FindBody(Key); }

	sinew::Result<> AddPin(USinewPinComponent* Pin);
	sinew::Result<> RemovePin(USinewPinComponent* Pin);
	sinew::Result<SinewCore::Vector> GetPinReaction(const USinewPinComponent* Pin) const;
	sinew::Result<sinew::AttachmentId> Attach(UPrimitiveComponent* Other, FName BoneName, const SinewCore::Spring& Joint, bool bCollide);

	/** The component has moved. */
	void OnMoved(bool bTeleports);
	/** Gives the scene this frame's input, and mirrors what the body can reach in `Seconds`. */
	void Prepare(double Seconds);
	/** Moves the component, which can run the game's code, and draws. */
	void Present();

private:
	SinewCore::PinBox Enlist(USinewPinComponent& Pin);
	sinew::Result<uint64_t> KeyOf(const USinewPinComponent* Pin) const;
	/** Whether no base, pins or bones hold it, so that the component follows it. */
	bool IsFree() const { return Pins.empty() && !GetBody().HasBase() && !GetBody().GetBones(); }
	/** Lets the bones go if the character is gone, or no longer has them. */
	void FollowCharacter();
	void Draw();

	TWeakObjectPtr<USinewSoftBodyComponent> Component;
	TWeakPtr<FSinewSimulation> Simulation;
	SinewCore::Key Key = 0;

	std::map<uint64_t, TWeakObjectPtr<USinewPinComponent>> Pins;
	uint64_t LastPinKey = 0;
	/** Null unless the body follows its bones. */
	TWeakObjectPtr<USkinnedMeshComponent> Character;

	/** Where the component was last known to be, and whether it is this that is moving it. */
	SinewCore::Pose Placed = SinewCore::IdentityPose;
	bool bIsPlacing = false;

	TSharedPtr<FSinewLoadedModel> Loaded;
	/** What is drawn in place of the model once the body has torn. */
	std::unique_ptr<SinewCore::TornSkin> Torn;
	FSinewSections Sections;
};
