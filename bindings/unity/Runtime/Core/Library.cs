// Finds the native library, and checks that it suits these bindings.

using System;

namespace Sinew.Core {
    /// <summary>A call that the library refused. It changed nothing, unless the status is Panic.</summary>
    public sealed class SinewException : Exception {
        public Status Status { get; }

        internal SinewException(Status status, string message) : base(message) {
            Status = status;
        }
    }

    /// <summary>The native library as a whole.</summary>
    public static unsafe class Library {
        const string Install = "Put the library from the same Sinew SDK in the package's Runtime/Plugins folder, " +
            "or beside the program. Unity loads a new library only after a restart.";

        static volatile bool loaded;

        /// <summary>The version of the library that is loaded.</summary>
        public static Version Version {
            get { using (Call.Begin()) return Native.sinew_version(); }
        }

        /// <summary>The instruction set that Sinew uses on this CPU, such as "avx2" or "neon".</summary>
        public static string InstructionSet {
            get { using (Call.Begin()) return Call.Text(Native.sinew_instruction_set()); }
        }

        /// <summary>Loads the library. The first use of anything else does so too, and throws the same.</summary>
        /// <exception cref="DllNotFoundException">It is missing, or is for another system.</exception>
        /// <exception cref="SinewException">Its version does not suit these bindings.</exception>
        /// <exception cref="PlatformNotSupportedException">The process is not 64-bit.</exception>
        public static void Load() {
            if (loaded) return;
            if (IntPtr.Size != 8) throw new PlatformNotSupportedException("Sinew's C# layer needs a 64-bit target.");
            string found;
            try {
                if (Native.sinew_check_version(Constants.VersionMajor, Constants.VersionMinor) == Status.Ok) {
                    loaded = true;
                    return;
                }
                found = $"is version {Native.sinew_version()}";
            } catch (EntryPointNotFoundException) {
                found = "has no sinew_check_version";
            } catch (Exception cause) when (cause is DllNotFoundException || cause is BadImageFormatException) {
                throw new DllNotFoundException(
                    "Sinew's native library (sinew.dll, libsinew.so or libsinew.dylib) is missing, or is not for " +
                    $"this system. {Install}", cause);
            }
            var needed = new Version(Constants.VersionMajor, Constants.VersionMinor, Constants.VersionPatch);
            throw new SinewException(
                Status.Version, $"Sinew's native library {found}, and this C# layer is for {needed}. {Install}");
        }

        /// <summary>Reads the nodes of a Vega .bou file, as indices from 0.</summary>
        public static int[] ReadPins(string path) {
            using (var call = Call.Begin()) {
                byte* name = call.Lend(path, nameof(path));
                int count;
                call.Check(Native.sinew_read_pins(name, null, 0, &count));
                var nodes = new int[count];
                call.Check(Native.sinew_read_pins(name, (int*)call.Pin(nodes), nodes.Length, &count));
                return nodes;
            }
        }
    }

    partial struct Version {
        public override string ToString() => $"{Major}.{Minor}.{Patch}";
    }
}
