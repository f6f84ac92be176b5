#pragma once

#include "CoreMinimal.h"

struct FScopedSlowTask
{
	FScopedSlowTask(float InAmountOfWork, const FText& = FText()) : Total(InAmountOfWork) { TestShare = 0; }
	void MakeDialogDelayed(float, bool bShowCancelButton = false, bool = false) { bHasButton = bShowCancelButton; }
	void EnterProgressFrame(float ExpectedWorkThisFrame = 1, const FText& = FText())
	{
		check(ExpectedWorkThisFrame >= 0 && ExpectedWorkThisFrame <= Total - Entered);
		Entered += ExpectedWorkThisFrame;
		TestShare = Entered / Total;
	}
	bool ShouldCancel() const { return bHasButton && TestShare >= TestCancelAt; }

	/** How far the last task came, and where the user presses Cancel. */
	static inline float TestShare = 0, TestCancelAt = INFINITY;

private:
	float Total, Entered = 0;
	bool bHasButton = false;
};
