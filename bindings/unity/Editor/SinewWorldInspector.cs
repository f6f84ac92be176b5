using System;
using UnityEditor;
using UnityEngine;

namespace Sinew.Editing {
    [CustomEditor(typeof(SinewWorld))]
    internal sealed class SinewWorldInspector : Editor {
        public override bool RequiresConstantRepaint() => Application.isPlaying;

        public override void OnInspectorGUI() {
            DrawDefaultInspector();
            EditorGUILayout.Space();
            try {
                EditorGUILayout.LabelField("Library", $"{Core.Library.Version}, {Core.Library.InstructionSet}");
                var simulation = ((SinewWorld)target).Live;
                if (simulation != null) ShowCosts(simulation);
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                EditorGUILayout.HelpBox(failure.Message, MessageType.Error);
            }
        }

        static void ShowCosts(Simulation simulation) {
            var timings = simulation.World.GetTimings();
            EditorGUILayout.LabelField("Bodies", $"{simulation.Running.Count}");
            EditorGUILayout.LabelField("Last Step", $"{timings.Total * 1000:F2} ms, {timings.Solve * 1000:F2} of it solving");
            EditorGUILayout.LabelField("Substeps", $"{timings.Substeps}");
            EditorGUILayout.LabelField("Memory", $"{simulation.World.GetMemory().Total / 1e6:F1} MB");
        }
    }
}
