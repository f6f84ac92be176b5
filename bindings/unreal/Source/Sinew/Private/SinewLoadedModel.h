#pragma once

#include "CoreMinimal.h"
#include "Core/Model.h"

class USinewSoftBodyAsset;

/** An asset's cooked bytes once they are loaded. The asset keeps it until it is cooked again. */
struct FSinewLoadedModel
{
	/** Logs why, and gives null, if the asset does not load. */
	static TSharedPtr<FSinewLoadedModel> Of(USinewSoftBodyAsset& Asset);

	std::shared_ptr<SinewCore::Model> Model;
	std::vector<SinewCore::Section> Sections;
	TArray<FName> BoneNames;
};
