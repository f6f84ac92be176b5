// Runs the plugin's build rules for each platform, with and without the files that they need.
using System;
using System.IO;
using UnrealBuildTool;

static class RulesTests
{
	static int Failures;

	static void Expect(bool Holds, string What)
	{
		if (Holds) return;
		Failures++;
		Console.Error.WriteLine("failed: " + What);
	}

	static string Create(string Relative)
	{
		string FullPath = Path.Combine(ModuleRules.TestDirectory, Relative);
		Directory.CreateDirectory(Path.GetDirectoryName(FullPath));
		File.WriteAllText(FullPath, "");
		return FullPath;
	}

	static ModuleRules Rules(UnrealTargetPlatform Platform, TargetType Type)
	{
		return new SinewLibrary(new ReadOnlyTargetRules { Platform = Platform, Type = Type });
	}

	static void ExpectRefusal(UnrealTargetPlatform Platform, TargetType Type, string Words)
	{
		string Message = "no refusal";
		try { Rules(Platform, Type); }
		catch (BuildException Error) { Message = Error.Message; }
		Expect(Message.Contains(Words), Platform + ": \"" + Message + "\" lacks \"" + Words + "\"");
	}

	static void ExpectLoaded(UnrealTargetPlatform Platform, string Library)
	{
		ExpectRefusal(Platform, TargetType.Game, Library + " is missing");
		TextWriter Terminal = Console.Out, Captured = new StringWriter();
		Console.SetOut(Captured);
		ModuleRules Without = Rules(Platform, TargetType.Editor);
		Console.SetOut(Terminal);
		Expect(Without.RuntimeDependencies.Count == 0 && Captured.ToString().Contains(Library + " is missing"), Platform + ": the editor builds with a warning");

		string FullPath = Create("lib/" + Library);
		ModuleRules With = Rules(Platform, TargetType.Game);
		Expect(With.RuntimeDependencies.Contains(FullPath) && With.PublicAdditionalLibraries.Count == 0, Platform + ": the library is staged and not linked");
		Expect(With.PublicDefinitions.Contains("SINEW_LIBRARY=\"Source/ThirdParty/SinewLibrary/lib/" + Library + "\""), Platform + ": the module is told the path");
	}

	static void ExpectLinked(UnrealTargetPlatform Platform, string Library)
	{
		ExpectRefusal(Platform, TargetType.Game, Library + " is missing");
		string FullPath = Create("lib/" + Library);
		ModuleRules With = Rules(Platform, TargetType.Game);
		Expect(string.Join(",", With.PublicAdditionalLibraries) == FullPath && With.PublicDefinitions.Contains("SINEW_LINKED=1"), Platform + ": the library is linked");
	}

	static int Main(string[] Arguments)
	{
		ModuleRules.TestDirectory = Path.Combine(Arguments[0], "rules {0}");
		if (Directory.Exists(ModuleRules.TestDirectory)) Directory.Delete(ModuleRules.TestDirectory, true);

		ExpectRefusal(UnrealTargetPlatform.Win64, TargetType.Editor, "sinew.hpp is missing");
		Create("include/sinew.hpp");
		ExpectRefusal(UnrealTargetPlatform.TVOS, TargetType.Game, "no library for TVOS");
		ExpectLoaded(UnrealTargetPlatform.Win64, "Win64/sinew.dll");
		ExpectLoaded(UnrealTargetPlatform.Mac, "Mac/libsinew.dylib");
		ExpectLoaded(UnrealTargetPlatform.Linux, "Linux/libsinew.so");
		ExpectLoaded(UnrealTargetPlatform.LinuxArm64, "LinuxArm64/libsinew.so");
		ExpectLinked(UnrealTargetPlatform.IOS, "IOS/libsinew.a");
		ExpectLinked(UnrealTargetPlatform.Android, "Android/arm64-v8a/libsinew.a");
		Expect(new Sinew(new ReadOnlyTargetRules()).PrivateDependencyModuleNames.Contains("SinewLibrary"), "the module depends on the library");

		Console.WriteLine("build rules: " + Failures + " failed checks");
		return Failures;
	}
}
