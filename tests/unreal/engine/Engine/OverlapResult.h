#pragma once

class UPrimitiveComponent;

struct FOverlapResult
{
	UPrimitiveComponent* GetComponent() const { return TestComponent; }

	UPrimitiveComponent* TestComponent;
};
