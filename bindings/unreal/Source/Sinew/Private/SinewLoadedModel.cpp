#include "SinewLoadedModel.h"

#include "SinewGlue.h"
#include "SinewSoftBodyAsset.h"

TSharedPtr<FSinewLoadedModel> FSinewLoadedModel::Of(USinewSoftBodyAsset& Asset)
{
	if (Asset.Loaded.IsValid()) return Asset.Loaded;
	if (Asset.Cooked.Num() == 0)
	{
		SinewGlue::Report(&Asset, TEXT("Load"), "it has never been cooked: open it, and choose a Source Mesh");
		return nullptr;
	}

	const sinew::Bytes Bytes(Asset.Cooked.GetData(), static_cast<uint64_t>(Asset.Cooked.Num()));
	const auto Read = SinewCore::Model::Load(Bytes, Asset.CookedResolution, SinewGlue::FormulationOf(Asset.CookedElements, Asset.CookedReduction, Asset.BindPoses, Asset.BoneParents));
	if (!SinewGlue::Succeeded(&Asset, TEXT("Load"), Read)) return nullptr;
	Asset.Loaded = MakeShared<FSinewLoadedModel>();
	Asset.Loaded->Model = *Read;
	Asset.Loaded->BoneNames = Asset.BoneNames;
	Asset.Loaded->Sections = SinewCore::SplitSections((*Read)->Rest(), {Asset.SectionTriangles.GetData(), Asset.SectionTriangles.Num()});
	return Asset.Loaded;
}
