using System;
using UnityEditor;

namespace Sinew.Editing {
    [CustomEditor(typeof(SoftMaterial)), CanEditMultipleObjects]
    internal sealed class SoftMaterialInspector : Editor {
        public override void OnInspectorGUI() {
            DrawDefaultInspector();
            EditorGUILayout.Space();
            string[] names;
            try {
                names = Core.Material.GetNames();
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                EditorGUILayout.HelpBox(failure.Message, MessageType.Error);
                return;
            }
            int chosen = EditorGUILayout.Popup("Set From Preset", -1, names);
            if (chosen < 0) return;
            foreach (SoftMaterial material in targets) {
                Undo.RecordObject(material, "Set Soft Material");
                material.SetPreset(names[chosen]);
                EditorUtility.SetDirty(material);
            }
        }
    }
}
