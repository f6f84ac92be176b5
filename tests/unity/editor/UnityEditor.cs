// Stands in for UnityEditor, as ../engine does for UnityEngine. Controls note their text, and a test can click one.

using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;
using Object = UnityEngine.Object;

namespace UnityEditor {
    public enum MessageType { None, Info, Warning, Error }

    [Flags] public enum GizmoType { Selected = 4, InSelectionHierarchy = 16 }

    public sealed class DrawGizmo : Attribute { public DrawGizmo(GizmoType gizmo) { } }
    public sealed class CanEditMultipleObjects : Attribute { }

    public class CustomEditor : Attribute {
        readonly Type inspected;

        public CustomEditor(Type inspectedType) { inspected = inspectedType; }

        internal static bool Inspects(Type editor, Object target) =>
            editor.GetCustomAttributes(false).OfType<CustomEditor>().Any(it => it.inspected == target.GetType());
    }

    public class Editor : ScriptableObject {
        public Object target { get; private set; }
        public Object[] targets => new[] { target };

        public static Editor CreateEditor(Object targetObject) {
            var types = AppDomain.CurrentDomain.GetAssemblies().SelectMany(assembly => assembly.GetTypes());
            var type = types.Single(it => it.IsSubclassOf(typeof(Editor)) && CustomEditor.Inspects(it, targetObject));
            var editor = (Editor)Activator.CreateInstance(type);
            editor.target = targetObject;
            return editor;
        }

        public virtual void OnInspectorGUI() { }
        public virtual bool RequiresConstantRepaint() => false;
        public bool DrawDefaultInspector() => false;
    }

    public sealed class EditorGUILayout {
        public static void Space() { }
        public static void HelpBox(string message, MessageType type) => Player.Show($"{type}: {message}");
        public static void LabelField(string label, string label2, params GUILayoutOption[] options) => Player.Show($"{label}: {label2}");

        public static int Popup(string label, int selectedIndex, string[] displayedOptions, params GUILayoutOption[] options) =>
            displayedOptions.Contains(Player.Clicked) ? Array.IndexOf(displayedOptions, Player.Clicked) : selectedIndex;
    }

    public sealed class EditorUtility {
        public static void SetDirty(Object target) { }
        public static void ClearProgressBar() => Player.Show("Progress cleared");

        public static bool DisplayCancelableProgressBar(string title, string info, float progress) {
            Player.Show($"Progress: {info}");
            return progress >= Player.CancelsAt;
        }

        public static string SaveFilePanelInProject(string title, string defaultName, string extension, string message) =>
            $"Assets/{defaultName}.{extension}";
    }

    public class Undo {
        public static void RecordObject(Object objectToUndo, string name) { }
    }

    public sealed class PrefabUtility {
        public static void RecordPrefabInstancePropertyModifications(Object targetObject) { }
    }

    public sealed class AssetDatabase {
        static readonly Dictionary<Object, string> paths = new Dictionary<Object, string>();

        public static void CreateAsset(Object asset, string path) => paths[asset] = path;
        public static string GetAssetPath(Object assetObject) => paths.ContainsKey(assetObject) ? paths[assetObject] : "";
        public static T LoadAssetAtPath<T>(string assetPath) where T : Object => At(assetPath) as T;
        public static void SaveAssetIfDirty(Object obj) { }

        internal static Object At(string path) => paths.FirstOrDefault(entry => entry.Value == path).Key;
    }

    public class AssetImporter : Object {
        internal Mesh mesh;

        public static AssetImporter GetAtPath(string path) =>
            path.EndsWith(".fbx") ? new ModelImporter { mesh = (Mesh)AssetDatabase.At(path) } : null;

        public void SaveAndReimport() => mesh.UploadMeshData(!((ModelImporter)this).isReadable);
    }

    public class AssetPostprocessor { }

    public class ModelImporter : AssetImporter {
        public bool isReadable { get; set; }
    }
}
