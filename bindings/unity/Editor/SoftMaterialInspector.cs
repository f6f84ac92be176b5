using System;
using UnityEditor;
using UnityEngine;

namespace Sinew.Editing {
    [CustomEditor(typeof(SoftMaterial)), CanEditMultipleObjects]
    internal sealed class SoftMaterialInspector : Editor {
        public override void OnInspectorGUI() {
            DrawDefaultInspector();
            EditorGUILayout.Space();
            string[] names = null;
            try {
                names = Core.Material.GetNames();
                Verify((SoftMaterial)target);
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                EditorGUILayout.HelpBox(failure.Message, MessageType.Error);
                if (names == null) return;
            }
            int chosen = EditorGUILayout.Popup("Set From Preset", -1, names);
            if (chosen < 0) return;
            foreach (SoftMaterial material in targets) {
                Undo.RecordObject(material, "Set Soft Material");
                material.SetPreset(names[chosen]);
                EditorUtility.SetDirty(material);
            }
        }

        // The library is the judge of a material, and it judges one when an asset is made of it.
        static void Verify(SoftMaterial material) {
            var desc = new Core.AssetDesc { Materials = new[] { new Substance(material, Vector3.right).ToCore() } };
            using (var cell = Core.Mesh.CreateBox(new Core.BoxDesc { Cells = new Core.IntArray3(1, 1, 1) }))
                Core.Asset.Create(cell, desc).Dispose();
        }
    }
}
