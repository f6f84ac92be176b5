// Runs the plugin's build rules for each platform, with and without the files that they need.
using System;
using System.IO;
using System.Linq;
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

	// The rules and the module must find in the SDK what scripts/sdk has put there.
	static void ExpectInSdk(string Plugin, UnrealTargetPlatform Platform, string Name, int Count)
	{
		ModuleRules.TestDirectory = Path.Combine(Plugin, "Source/ThirdParty/SinewLibrary");
		ModuleRules With = Rules(Platform, TargetType.Game);
		string[] Libraries = With.RuntimeDependencies.Concat(With.PublicAdditionalLibraries).ToArray();
		Expect(Libraries.Length == Count && Libraries.All(Each => File.ReadAllText(Each) == Name), Platform + ": the SDK has " + Name);
		foreach (string Staged in With.RuntimeDependencies)
		{
			string Opened = With.PublicDefinitions.Single(Each => Each.StartsWith("SINEW_LIBRARY=")).Split('"')[1];
			Expect(Path.Combine(Plugin, Opened) == Staged, Platform + ": the module opens what is staged");
		}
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

		string Plugin = Path.Combine(Arguments[0], "sdk/unreal/Sinew");
		Expect(File.Exists(Path.Combine(Plugin, "Sinew.uplugin")), "the SDK has the descriptor");
		ExpectInSdk(Plugin, UnrealTargetPlatform.Win64, "sinew.dll", 1);
		ExpectInSdk(Plugin, UnrealTargetPlatform.Mac, "libsinew.dylib", 1);
		ExpectInSdk(Plugin, UnrealTargetPlatform.Linux, "libsinew.so", 1);
		ExpectInSdk(Plugin, UnrealTargetPlatform.LinuxArm64, "libsinew.so", 1);
		ExpectInSdk(Plugin, UnrealTargetPlatform.IOS, "libsinew.a", 1);
		ExpectInSdk(Plugin, UnrealTargetPlatform.Android, "libsinew.a", 2);

		Console.WriteLine("build rules: " + Failures + " failed checks");
		return Failures;
	}
}
