#pragma once

#include "UObject/Object.h"

class FStaticMeshRenderData;
class UMaterialInterface;

class UStaticMesh : public UObject
{
public:
	FStaticMeshRenderData* GetRenderData() { return TestRenderData.get(); }
	UMaterialInterface* GetMaterial(int32 Index) const { return TestMaterials.IsValidIndex(Index) ? TestMaterials[Index] : nullptr; }

	std::shared_ptr<FStaticMeshRenderData> TestRenderData;
	TArray<UMaterialInterface*> TestMaterials;
};
