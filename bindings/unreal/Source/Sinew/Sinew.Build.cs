using UnrealBuildTool;

public class Sinew : ModuleRules
{
	public Sinew(ReadOnlyTargetRules Target) : base(Target)
	{
		PCHUsage = PCHUsageMode.UseExplicitOrSharedPCHs;
		// Private/Core is plain C++, and is not to share a file with the engine layer's local names.
		bUseUnity = false;

		PublicDependencyModuleNames.AddRange(new string[] { "Core", "CoreUObject", "DeveloperSettings", "Engine", "ProceduralMeshComponent" });
		PrivateDependencyModuleNames.AddRange(new string[] { "Chaos", "ChaosCore", "Landscape", "PhysicsCore", "Projects", "RenderCore", "SinewLibrary" });
	}
}
