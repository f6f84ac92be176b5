#include "SinewGlue.h"

#include "Components/PrimitiveComponent.h"

DEFINE_LOG_CATEGORY(LogSinew);

void SinewGlue::Report(const UObject* Culprit, const TCHAR* Call, const char* Cause)
{
	UE_LOG(LogSinew, Error, TEXT("%s: %s: %s"), *GetPathNameSafe(Culprit), Call, UTF8_TO_TCHAR(Cause));
}

bool SinewGlue::Succeeded(const UObject* Culprit, const TCHAR* Call, const sinew::Result<>& Outcome)
{
	if (!Outcome) Report(Culprit, Call, Outcome.error().message());
	return static_cast<bool>(Outcome);
}

sinew::Filter SinewGlue::FilterOf(const UPrimitiveComponent& Component)
{
	constexpr uint32 Layers = 32;
	if (!CollisionEnabledHasPhysics(Component.GetCollisionEnabled())) return {0, 0};
	sinew::Filter Filter = {1u << (static_cast<uint32>(Component.GetCollisionObjectType()) % Layers), 0};
	for (uint32 Channel = 0; Channel < Layers; ++Channel)
	{
		if (Component.GetCollisionResponseToChannel(static_cast<ECollisionChannel>(Channel)) == ECR_Block) Filter.mask |= 1u << Channel;
	}
	return Filter;
}
