#pragma once

#include "CoreMinimal.h"

struct FRichCurveKey
{
	float Time, Value;
};

struct FRichCurve
{
	const TArray<FRichCurveKey>& GetConstRefOfKeys() const { return Keys; }

	TArray<FRichCurveKey> Keys;
};

struct FRuntimeFloatCurve
{
	const FRichCurve* GetRichCurveConst() const { return &EditorCurveData; }

	FRichCurve EditorCurveData;
};
