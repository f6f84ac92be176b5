#pragma once

#include "CoreMinimal.h"

struct FPaths
{
	static FString Combine(const FString& A, const FString& B) { return FString::Printf(TEXT("%s/%s"), *A, *B); }
	static FString ConvertRelativePathToFull(const FString& Path) { return ConvertRelativePathToFull(TEXT("."), Path); }
	static FString ConvertRelativePathToFull(const FString& Base, const FString& Path) { return (*Path)[0] == '/' ? Path : Combine(Base, Path); }
	static bool FileExists(const FString& Path);
	static FString ProjectDir() { return TestProjectDir; }

	static inline FString TestProjectDir;
};
