using System;
using UnityEditor;
using UnityEngine;

namespace Sinew.Editing {
    [CustomEditor(typeof(SoftBody)), CanEditMultipleObjects]
    internal sealed class SoftBodyInspector : Editor {
        public override bool RequiresConstantRepaint() => Application.isPlaying;

        public override void OnInspectorGUI() {
            DrawDefaultInspector();
            if (targets.Length > 1) return;
            EditorGUILayout.Space();
            var body = (SoftBody)target;
            if (Application.isPlaying) ShowRunning(body);
            else ShowPreview(body);
        }

        static void ShowRunning(SoftBody body) {
            if (body.Problem != null) ShowProblem(body.Problem);
            if (body.IsRunning) {
                var info = body.running.Info;
                EditorGUILayout.LabelField("Mass", $"{info.Mass:G4} kg");
                if (body.PieceCount > 1) EditorGUILayout.LabelField("Pieces", $"{body.PieceCount}");
                if (body.modes != 0) EditorGUILayout.LabelField("Modes In Use", info.Modes > 0 ? $"{info.Modes}" : "Whole mesh");
                EditorGUILayout.LabelField("State", info.Asleep ? "Asleep" : $"{info.Iterations} iterations");
                if (!info.Converged) EditorGUILayout.HelpBox("The last step did not converge.", MessageType.Warning);
            }
            if (body.isActiveAndEnabled && GUILayout.Button("Restart")) body.Restart();
        }

        static void ShowPreview(SoftBody body) {
            var preview = Preview.Of(body);
            if (preview.Problem != null) {
                ShowProblem(preview.Problem);
                OfferReadWrite(body);
                return;
            }
            float density = body.material != null ? body.material.density : SoftMaterial.DefaultDensity;
            bool isSprung = body.form == SoftForm.Springs;
            if ((isSprung || body.form == SoftForm.Sheet) && body.material != null) density *= body.material.thickness / SoftMaterial.DefaultThickness;
            if (isSprung && body.masses?.Length > 0) density = SoftMaterial.DefaultDensity;
            EditorGUILayout.LabelField("Size", $"{preview.CellCount} cells, {preview.Nodes.Length} nodes");
            EditorGUILayout.LabelField("Mass", $"{preview.Volume * density:G4} kg");
            if (preview.IsCookedStale(body))
                EditorGUILayout.HelpBox("The body has changed since it was cooked. Cook it again.", MessageType.Warning);
            if (body.modes != 0 && body.cooked == null)
                EditorGUILayout.HelpBox("Cook it, or the game waits for its modes when it starts.", MessageType.Info);
            if (!GUILayout.Button("Cook")) return;
            Cook(body);
            // A dialog breaks the layout that is under way.
            GUIUtility.ExitGUI();
        }

        static void ShowProblem(string problem) => EditorGUILayout.HelpBox($"It cannot run: {problem}", MessageType.Error);

        static void OfferReadWrite(SoftBody body) {
            var mesh = Source.MeshOf(body);
            if (mesh == null || mesh.isReadable) return;
            var importer = AssetImporter.GetAtPath(AssetDatabase.GetAssetPath(mesh)) as ModelImporter;
            if (importer == null || !GUILayout.Button("Turn On Read/Write")) return;
            importer.isReadable = true;
            EditorUtility.SetDirty(importer);
            importer.SaveAndReimport();
            GUIUtility.ExitGUI();
        }

        // Other bodies may share the asset that it has, so a body that no longer fits that gets to choose a file.
        static void Cook(SoftBody body) {
            bool isNew = body.cooked == null || Preview.Of(body).IsCookedStale(body);
            string path = isNew ? EditorUtility.SaveFilePanelInProject("Cook", body.name, "asset", "Save the cooked body.") : null;
            if (path == "") return;
            var cooked = isNew ? AssetDatabase.LoadAssetAtPath<CookedSoftBody>(path) : body.cooked;
            bool exists = cooked != null;
            if (!exists) cooked = CreateInstance<CookedSoftBody>();
            try {
                cooked.Cook(body, share => !EditorUtility.DisplayCancelableProgressBar("Cook", $"Finding the modes of {body.name}", (float)share));
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                bool isCancelled = (failure as Core.SinewException)?.Status == Core.Status.Cancelled;
                if (!isCancelled) Report.Error(body, $"it cannot be cooked: {failure.Message}");
                if (!exists) DestroyImmediate(cooked);
                return;
            } finally {
                EditorUtility.ClearProgressBar();
            }
            if (!exists) AssetDatabase.CreateAsset(cooked, path);
            EditorUtility.SetDirty(cooked);
            AssetDatabase.SaveAssetIfDirty(cooked);
            Undo.RecordObject(body, "Cook Soft Body");
            body.cooked = cooked;
            PrefabUtility.RecordPrefabInstancePropertyModifications(body);
            Preview.Forget();
        }
    }
}
