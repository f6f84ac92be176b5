#pragma once

#include "UObject/Object.h"

namespace EWorldType { enum Type { None, Game, Editor, PIE }; }
namespace EEndPlayReason { enum Type { Destroyed }; }
namespace ECollisionEnabled { enum Type { NoCollision, QueryOnly, PhysicsOnly, QueryAndPhysics }; }

enum ECollisionChannel : int { ECC_WorldStatic, ECC_WorldDynamic, ECC_Pawn, ECC_Visibility, ECC_Camera, ECC_PhysicsBody };
enum ECollisionResponse : int { ECR_Ignore, ECR_Overlap, ECR_Block };
enum class ETeleportType : uint8 { None, TeleportPhysics, ResetPhysics };
enum class EUpdateTransformFlags : int32 { None };

inline bool CollisionEnabledHasPhysics(ECollisionEnabled::Type Type) { return Type >= ECollisionEnabled::PhysicsOnly; }

struct FDetachmentTransformRules { static const FDetachmentTransformRules KeepWorldTransform; };
inline const FDetachmentTransformRules FDetachmentTransformRules::KeepWorldTransform;
