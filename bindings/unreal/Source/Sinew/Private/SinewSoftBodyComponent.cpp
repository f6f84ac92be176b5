#include "SinewSoftBodyComponent.h"

#include "Materials/MaterialInterface.h"
#include "SinewBody.h"
#include "SinewGlue.h"
#include "SinewLoadedModel.h"
#include "SinewSoftBodyAsset.h"

using namespace SinewGlue;

namespace
{

void ShowAtRest(USinewSoftBodyComponent& Component)
{
	const TSharedPtr<FSinewLoadedModel> Loaded = Component.Asset ? FSinewLoadedModel::Of(*Component.Asset) : TSharedPtr<FSinewLoadedModel>();
	if (Loaded.IsValid()) FSinewSections().Create(Component, Loaded->Model->Rest(), Loaded->Sections);
	else Component.ClearAllMeshSections();
}

} // namespace

USinewSoftBodyComponent::USinewSoftBodyComponent(const FObjectInitializer& ObjectInitializer) : Super(ObjectInitializer)
{
	SetCollisionProfileName(FName(TEXT("PhysicsActor")));
	SetGenerateOverlapEvents(false);
	SetCanEverAffectNavigation(false);
}

void USinewSoftBodyComponent::OnRegister()
{
	if (!FindBody()) ShowAtRest(*this);
	Super::OnRegister();
}

void USinewSoftBodyComponent::BeginPlay()
{
	Super::BeginPlay();
	// With no asset, it waits for SetAsset.
	if (Asset) RestartBody();
}

void USinewSoftBodyComponent::EndPlay(const EEndPlayReason::Type EndPlayReason)
{
	Super::EndPlay(EndPlayReason);
	if (RunningBody.IsValid()) RunningBody->Stop();
	RunningBody.Reset();
}

void USinewSoftBodyComponent::OnUpdateTransform(EUpdateTransformFlags UpdateTransformFlags, ETeleportType Teleport)
{
	Super::OnUpdateTransform(UpdateTransformFlags, Teleport);
	if (FSinewBody* Body = FindBody()) Body->OnMoved(Teleport != ETeleportType::None);
}

UMaterialInterface* USinewSoftBodyComponent::GetMaterial(int32 ElementIndex) const
{
	if (UMaterialInterface* Overridden = Super::GetMaterial(ElementIndex)) return Overridden;
	return Asset && Asset->Materials.IsValidIndex(ElementIndex) ? Asset->Materials[ElementIndex].Get() : nullptr;
}

FSinewBody* USinewSoftBodyComponent::FindBody() const
{
	return RunningBody.IsValid() && RunningBody->IsRunning() ? RunningBody.Get() : nullptr;
}

FSinewBody* USinewSoftBodyComponent::RequireBody(const TCHAR* Call) const
{
	if (FSinewBody* Body = FindBody()) return Body;
	const char* Cause = !HasBegunPlay() ? "the body is not running: play has not begun, or the component was destroyed"
		: !Asset ? "the body is not running: it has no Asset"
		: "the body is not running: an earlier error says why";
	Report(this, Call, Cause);
	return nullptr;
}

void USinewSoftBodyComponent::SetAsset(USinewSoftBodyAsset* NewAsset)
{
	const TObjectPtr<USinewSoftBodyAsset> OldAsset = Asset;
	Asset = NewAsset;
	if (HasBegunPlay() && Asset)
	{
		if (!RestartBody() && FindBody()) Asset = OldAsset;
		return;
	}
	if (FSinewBody* Body = FindBody()) Body->Stop();
	ShowAtRest(*this);
}

bool USinewSoftBodyComponent::RestartBody()
{
	if (!HasBegunPlay() && !RequireBody(TEXT("Restart Body"))) return false;
	const TSharedPtr<FSinewBody> Started = FSinewBody::Start(*this);
	if (!Started.IsValid()) return false;
	if (FSinewBody* Body = FindBody()) Body->Stop();
	RunningBody = Started;
	return true;
}

bool USinewSoftBodyComponent::IsBodyRunning() const
{
	return FindBody() != nullptr;
}

bool USinewSoftBodyComponent::IsBodyAsleep() const
{
	return FindBody() && FindBody()->GetBody().IsAsleep();
}

FVector USinewSoftBodyComponent::GetBodyCenterOfMass() const
{
	return FindBody() ? ToEngine(FindBody()->GetBody().GetCentreOfMass()) : GetComponentLocation();
}

FVector USinewSoftBodyComponent::GetContactForce() const
{
	return FindBody() ? ToEngine(FindBody()->GetBody().GetContactForce()) : FVector::ZeroVector;
}

FVector USinewSoftBodyComponent::GetComponentVelocity() const
{
	return FindBody() ? ToEngine(FindBody()->GetBody().GetVelocity()) : FVector::ZeroVector;
}

float USinewSoftBodyComponent::GetMass() const
{
	return FindBody() ? static_cast<float>(FindBody()->GetBody().GetMass()) : 0.0f;
}

void USinewSoftBodyComponent::AddForce(FVector Force, FName, bool bAccelChange)
{
	const TCHAR* Call = TEXT("Add Force");
	if (FSinewBody* Body = RequireBody(Call)) Succeeded(this, Call, Body->GetBody().AddForce(Plain(bAccelChange ? Force * GetMass() : Force)));
}

void USinewSoftBodyComponent::AddImpulse(FVector Impulse, FName, bool bVelChange)
{
	const TCHAR* Call = TEXT("Add Impulse");
	if (FSinewBody* Body = RequireBody(Call)) Succeeded(this, Call, Body->GetBody().AddImpulse(Plain(bVelChange ? Impulse * GetMass() : Impulse)));
}

void USinewSoftBodyComponent::AddImpulseAtLocation(FVector Impulse, FVector Location, FName)
{
	const TCHAR* Call = TEXT("Add Impulse at Location");
	if (FSinewBody* Body = RequireBody(Call)) Succeeded(this, Call, Body->GetBody().AddImpulseAt(Plain(Impulse), Plain(Location)));
}

void USinewSoftBodyComponent::WakeRigidBody(FName)
{
	// The engine calls this of its own accord too, so a body that is not running is no error.
	if (FSinewBody* Body = FindBody()) Succeeded(this, TEXT("Wake"), Body->GetBody().Wake());
}

int32 USinewSoftBodyComponent::GetPieceCount() const
{
	return FindBody() ? static_cast<int32>(FindBody()->GetBody().GetPieces().size()) : 0;
}

bool USinewSoftBodyComponent::CutAlongPlane(FVector Location, FVector Normal)
{
	const TCHAR* Call = TEXT("Cut Along Plane");
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Opened = Body->GetScene().CutAlongPlane(Body->GetKey(), Plain(Location), Plain(Normal));
	return Succeeded(this, Call, Opened) && *Opened;
}

bool USinewSoftBodyComponent::CutWithBlade(FVector FromHilt, FVector FromTip, FVector ToHilt, FVector ToTip)
{
	const TCHAR* Call = TEXT("Cut With Blade");
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Opened = Body->GetScene().CutWithBlade(Body->GetKey(), {Plain(FromHilt), Plain(FromTip)}, {Plain(ToHilt), Plain(ToTip)});
	return Succeeded(this, Call, Opened) && *Opened;
}

bool USinewSoftBodyComponent::AddPin(USinewPinComponent* Pin)
{
	const TCHAR* Call = TEXT("Add Pin");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->AddPin(Pin));
}

bool USinewSoftBodyComponent::RemovePin(USinewPinComponent* Pin)
{
	const TCHAR* Call = TEXT("Remove Pin");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->RemovePin(Pin));
}

bool USinewSoftBodyComponent::Grab(FVector Location, FSinewGrab& OutGrab, double Radius, double Stiffness, double MaxForce)
{
	const TCHAR* Call = TEXT("Grab");
	OutGrab = FSinewGrab();
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Added = Body->GetBody().Grab({Plain(Location), Radius, Stiffness, MaxForce});
	OutGrab.Id = Added->bits;
	return Succeeded(this, Call, Added);
}

bool USinewSoftBodyComponent::MoveGrab(FSinewGrab InGrab, FVector Target)
{
	const TCHAR* Call = TEXT("Move Grab");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetScene().MoveGrab({InGrab.Id}, Plain(Target)));
}

bool USinewSoftBodyComponent::ReleaseGrab(FSinewGrab InGrab)
{
	const TCHAR* Call = TEXT("Release Grab");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetScene().Release({InGrab.Id}));
}

bool USinewSoftBodyComponent::AddAttachment(UPrimitiveComponent* Other, FVector Location, FSinewAttachment& OutAttachment, double Radius, FName BoneName, double Stiffness, double MaxForce, bool bCollide)
{
	const TCHAR* Call = TEXT("Add Attachment");
	OutAttachment = FSinewAttachment();
	FSinewBody* Body = RequireBody(Call);
	if (!Body) return false;
	const auto Added = Body->Attach(Other, BoneName, {Plain(Location), Radius, Stiffness, MaxForce}, bCollide);
	OutAttachment.Id = Added->bits;
	return Succeeded(this, Call, Added);
}

bool USinewSoftBodyComponent::RemoveAttachment(FSinewAttachment Attachment)
{
	const TCHAR* Call = TEXT("Remove Attachment");
	FSinewBody* Body = RequireBody(Call);
	return Body && Succeeded(this, Call, Body->GetScene().Detach({Attachment.Id}));
}
