// Runs each public static method of the classes whose names end in Tests. An argument picks some by name.

using System;
using System.Linq;
using System.Reflection;

static class Runner {
    /// <summary>Runs a test, with what it needs before and after.</summary>
    public static Action<Action> Around = test => test();

    public static int Run(Type[] classes, string[] words) {
        int passed = 0, failed = 0;
        foreach (var test in classes.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))) {
            string name = $"{test.DeclaringType.Name}.{test.Name}";
            if (!words.All(name.Contains)) continue;
            try {
                Around((Action)test.CreateDelegate(typeof(Action)));
                Console.WriteLine($"ok     {name}");
                passed++;
            } catch (Exception failure) {
                Console.WriteLine($"FAILED {name}\n{failure}");
                failed++;
            }
        }
        Console.WriteLine($"{passed} passed, {failed} failed");
        return failed == 0 && passed > 0 ? 0 : 1;
    }

    public static Type[] Classes() =>
        typeof(Runner).Assembly.GetTypes().Where(type => type.Name.EndsWith("Tests")).OrderBy(type => type.Name).ToArray();
}
