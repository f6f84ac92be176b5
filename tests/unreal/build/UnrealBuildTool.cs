// A stand-in for the little of Unreal's build tool that the plugin's rules use, with the names that Unreal documents.
using System;
using System.Collections.Generic;

namespace UnrealBuildTool
{
	public enum UnrealTargetPlatform { Win64, Mac, IOS, Android, Linux, LinuxArm64, TVOS }

	public enum TargetType { Game, Editor }

	public class ReadOnlyTargetRules
	{
		public UnrealTargetPlatform Platform;
		public TargetType Type;
	}

	public class BuildException : Exception
	{
		public BuildException(string Format, params object[] Arguments) : base(string.Format(Format, Arguments)) {}
	}

	public class ModuleRules
	{
		public enum ModuleType { CPlusPlus, External }
		public enum PCHUsageMode { Default, UseExplicitOrSharedPCHs }

		public static string TestDirectory;

		public ModuleRules(ReadOnlyTargetRules Target) { this.Target = Target; }

		public readonly ReadOnlyTargetRules Target;
		public string ModuleDirectory { get { return TestDirectory; } }
		public ModuleType Type;
		public PCHUsageMode PCHUsage;
		public bool bUseUnity = true;
		public List<string> PublicDependencyModuleNames = new List<string>();
		public List<string> PrivateDependencyModuleNames = new List<string>();
		public List<string> PublicSystemIncludePaths = new List<string>();
		public List<string> PublicDefinitions = new List<string>();
		public List<string> PublicAdditionalLibraries = new List<string>();
		public List<string> RuntimeDependencies = new List<string>();
	}
}
