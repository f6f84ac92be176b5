// What goes wrong is told in the console, with the object that it concerns, and the rest of the scene runs on.

using System;
using UnityEngine;

namespace Sinew {
    /// <summary>A component that is set up in a way that cannot run.</summary>
    internal sealed class SetupException : InvalidOperationException {
        public SetupException(string message) : base(message) { }
    }

    internal static class Report {
        /// <summary>Whether an exception tells of bad input or a bad installation, and not of a bug.</summary>
        public static bool IsRefusal(Exception failure) =>
            failure is SetupException || failure is Core.SinewException || failure is DllNotFoundException ||
            failure is PlatformNotSupportedException;

        public static void Error(Component about, string message) => Debug.LogError(Text(about, message), about);

        public static void Warning(Component about, string message) => Debug.LogWarning(Text(about, message), about);

        static string Text(Component about, string message) => $"Sinew: {about.GetType().Name} '{about.name}': {message}";
    }
}
