#include "Core/Library.h"
#include "HAL/PlatformProcess.h"
#include "Interfaces/IPluginManager.h"
#include "Misc/Paths.h"
#include "Modules/ModuleManager.h"
#include "SinewGlue.h"

// The library is never closed: assets can outlive the module, and the task graph's threads keep storage of its own.
class FSinewModule : public IModuleInterface
{
public:
	virtual void StartupModule() override
	{
		FString Path;
		SinewCore::SymbolFinder Find;
#if !SINEW_LINKED
		const TSharedPtr<IPlugin> Plugin = IPluginManager::Get().FindPlugin(TEXT("Sinew"));
		const FString Folder = Plugin.IsValid() ? Plugin->GetBaseDir() : FString();
		Path = FPaths::ConvertRelativePathToFull(FPaths::Combine(Folder, FString(UTF8_TO_TCHAR(SINEW_LIBRARY))));
		if (void* Handle = FPaths::FileExists(Path) ? FPlatformProcess::GetDllHandle(*Path) : nullptr)
		{
			Find = [Handle](const char* Name) { return FPlatformProcess::GetDllExport(Handle, UTF8_TO_TCHAR(Name)); };
		}
#endif
		if (const auto Bound = SinewCore::BindLibrary(TCHAR_TO_UTF8(*Path), Find); !Bound)
		{
			UE_LOG(LogSinew, Error, TEXT("Soft bodies are off: %s"), UTF8_TO_TCHAR(Bound.error().message()));
		}
	}

	virtual bool SupportsDynamicReloading() override { return false; }
};

IMPLEMENT_MODULE(FSinewModule, Sinew)
