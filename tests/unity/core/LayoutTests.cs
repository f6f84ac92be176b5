// The C compiler is the judge: it gets Mono's size and offset of everything as assertions about the header.

using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Sinew.Core;

static class LayoutTests {
    const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;
    static readonly Type Native = typeof(World).Assembly.GetType("Sinew.Core.Native");

    static string[] Declared(string pattern) {
        var matches = Regex.Matches(File.ReadAllText("include/sinew.h"), pattern, RegexOptions.Multiline);
        Check.That(matches.Count > 20, $"declarations that match {pattern}");
        return matches.Cast<Match>().Select(match => match.Groups[1].Value).ToArray();
    }

    static int SizeOf(Type type) => type.IsPointer ? IntPtr.Size : Marshal.SizeOf(type.IsEnum ? typeof(int) : type);

    public static void EveryStructHasTheLayoutOfC() {
        var source = new StringBuilder("#include <stddef.h>\n#include <sinew.h>\n");
        Action<string, long> assert = (value, expected) =>
            source.Append($"_Static_assert({value} == {expected}, \"C# has {value} = {expected}\");\n");
        foreach (string name in Declared(@"^} Sinew(\w+);")) {
            var type = Native.GetNestedType(name, Any) ?? Native.Assembly.GetType($"Sinew.Core.{name}");
            Check.That(type != null && type.IsValueType, $"a struct for Sinew{name}");
            // Only what needs no marshalling can be pinned, and then its managed layout is this one too.
            GCHandle.Alloc(Array.CreateInstance(type, 1), GCHandleType.Pinned).Free();
            assert($"sizeof(Sinew{name})", SizeOf(type));
            foreach (var field in type.GetFields(Any | BindingFlags.Instance)) {
                string member = Regex.Replace(field.Name, "(?<=.)[A-Z]", "_$0").ToLowerInvariant();
                assert($"offsetof(Sinew{name}, {member})", (long)Marshal.OffsetOf(type, field.Name));
                assert($"sizeof(((Sinew{name} *)0)->{member})", SizeOf(field.FieldType));
            }
        }
        var start = new ProcessStartInfo("cc", "-std=c11 -Wall -Wextra -Werror -Iinclude -fsyntax-only -x c -") {
            UseShellExecute = false,
            RedirectStandardInput = true,
        };
        using (var compiler = Process.Start(start)) {
            compiler.StandardInput.Write(source);
            compiler.StandardInput.Close();
            compiler.WaitForExit();
            Check.That(compiler.ExitCode == 0, "the layouts of C, which differ as printed above");
        }
    }

    public static void EveryFunctionIsDeclaredAndFoundInTheLibrary() {
        foreach (string name in Declared(@"^\w.*?\b(sinew_\w+)\(")) {
            var method = Native.GetMethod(name, Any | BindingFlags.Static);
            Check.That(method != null, $"a declaration of {name}");
            Marshal.Prelink(method);
        }
    }
}
