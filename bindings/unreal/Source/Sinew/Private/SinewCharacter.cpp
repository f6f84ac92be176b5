#include "SinewCharacter.h"

#include "Components/SkinnedMeshComponent.h"
#include "Core/Invalid.h"
#include "GameFramework/Actor.h"
#include "SinewGlue.h"

using namespace SinewGlue;

namespace
{

sinew::Error Lacks(const USkinnedMeshComponent& Character, FName Name)
{
	return SinewCore::Invalid(std::string(TCHAR_TO_UTF8(*Character.GetPathName())) + " has no bone " + TCHAR_TO_UTF8(*Name.ToString()) +
		", which the asset's mesh is skinned to");
}

} // namespace

USkinnedMeshComponent* SinewCharacter::Above(const USceneComponent& Component)
{
	for (USceneComponent* Parent = Component.GetAttachParent(); Parent; Parent = Parent->GetAttachParent())
	{
		if (auto* Skinned = Cast<USkinnedMeshComponent>(Parent)) return Skinned;
	}
	return nullptr;
}

sinew::Result<> SinewCharacter::CheckBones(const USkinnedMeshComponent& Character, const TArray<FName>& Names)
{
	for (const FName& Name : Names)
	{
		if (Character.GetBoneIndex(Name) == INDEX_NONE) return Lacks(Character, Name);
	}
	return {};
}

sinew::Result<> SinewCharacter::Lead(const USkinnedMeshComponent& Character, const TArray<FName>& Names, const SinewCore::Space& Places, SinewCore::Skeleton& Bones)
{
	// One that is not registered has no pose.
	if (!Character.IsRegistered()) return {};
	const SinewCore::Transform Where = Plain(Character.GetComponentTransform());
	Bones.Follow(Places.PoseIn(Where), Where.Scale);
	for (int32 At = 0; At < Names.Num(); ++At)
	{
		const int32 Index = Character.GetBoneIndex(Names[At]);
		if (Index == INDEX_NONE) return Lacks(Character, Names[At]);
		// In the character's space: a transform in the world's would lose the shear of an uneven scale.
		Bones.FollowBone(static_cast<size_t>(At), Plain(Character.GetBoneTransform(Index, FTransform::Identity)));
	}
	return {};
}

sinew::Filter SinewCharacter::InsideCapsule(const USkinnedMeshComponent& Character, sinew::Filter Filter)
{
	const AActor* Actor = Character.GetOwner();
	const UPrimitiveComponent* Root = Actor ? Cast<UPrimitiveComponent>(Actor->GetRootComponent()) : nullptr;
	if (Root && Root != &Character) Filter.mask &= ~FilterOf(*Root).layers;
	return Filter;
}
