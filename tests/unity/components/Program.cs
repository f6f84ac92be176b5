using System;
using System.Linq;
using System.Reflection;
using UnityEngine;

static class Program {
    // Each test starts in an empty scene in Play mode, and must account for every line in the console.
    static int Main(string[] words) {
        Assembly.Load("Sinew.Editor");
        Runner.Around = test => {
            Player.Reset();
            Player.Console.Clear();
            Player.Play();
            try {
                test();
                Player.Reset();
            } catch (Exception failure) when (Player.Console.Count > 0) {
                throw new Exception(string.Join("\n", Player.Console.Take(3)), failure);
            }
            Check.That(Player.Console.Count == 0, $"an empty console, not {string.Join("\n", Player.Console.Take(3))}");
        };
        return Runner.Run(Installation.Fault == null ? Runner.Classes() : new[] { typeof(Installation) }, words);
    }
}
