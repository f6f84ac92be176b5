// Finds the skinned mesh component that a body is worn on, and reads its bones.
#pragma once

#include "CoreMinimal.h"
#include "Core/Skeleton.h"

class USceneComponent;
class USkinnedMeshComponent;

namespace SinewCharacter
{

/** The nearest that the component is attached to, at any depth, or null. */
USkinnedMeshComponent* Above(const USceneComponent& Component);

/** Refuses a character that lacks any of these bones. */
sinew::Result<> CheckBones(const USkinnedMeshComponent& Character, const TArray<FName>& Names);

/** Bones are found by name each time, since the character's mesh may be swapped. It fails as CheckBones does. */
sinew::Result<> Lead(const USkinnedMeshComponent& Character, const TArray<FName>& Names, const SinewCore::Space& Places, SinewCore::Skeleton& Bones);

/** Leaves out the channel of the capsule around the character, which would push out all that it wears. */
sinew::Filter InsideCapsule(const USkinnedMeshComponent& Character, sinew::Filter Filter);

} // namespace SinewCharacter
