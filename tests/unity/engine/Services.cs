using System;
using System.Collections.Generic;

namespace UnityEngine {
    public static class Application {
        public static bool isPlaying { get; internal set; }
    }

    public static class Time {
        public static float fixedDeltaTime { get; set; }
        public static float timeScale { get; set; }
        public static double timeAsDouble { get; internal set; }
        public static double fixedTimeAsDouble { get; internal set; }
    }

    public static class Debug {
        public static void LogError(object message, Object context) => Player.Console.Add($"error: {message}");
        public static void LogWarning(object message, Object context) => Player.Console.Add($"warning: {message}");
        public static void LogException(Exception exception, Object context) => Player.Console.Add($"{exception}");
    }

    public static class Gizmos {
        public static Color color { get; set; }
        public static Matrix4x4 matrix { get; set; }

        public static void DrawLine(Vector3 from, Vector3 to) => Note("line", from);
        public static void DrawCube(Vector3 center, Vector3 size) => Note("cube", center);
        public static void DrawWireCube(Vector3 center, Vector3 size) => Note("wire cube", center);
        public static void DrawWireSphere(Vector3 center, float radius) => Note("wire sphere", center);

        static void Note(string kind, Vector3 place) =>
            Player.Gizmos.Add(new KeyValuePair<string, Vector3>(kind, matrix.MultiplyPoint3x4(place)));
    }

    public enum EventType { MouseDown, MouseUp, MouseMove, MouseDrag }

    public sealed class Event {
        public static Event current { get; set; }
        public EventType type { get; set; }
        public Vector2 mousePosition { get; set; }
    }

    /// <summary>It has a square picture and a view of 60 degrees.</summary>
    public sealed class Camera : Behaviour {
        public static Camera main => Array.Find(Resources.FindObjectsOfTypeAll<Camera>(), camera => true);

        public Ray ScreenPointToRay(Vector3 pos) {
            var view = new Vector3(2 * pos.x / Screen.height - 1, 2 * pos.y / Screen.height - 1, (float)Math.Sqrt(3));
            return new Ray(transform.position, transform.rotation * view);
        }
    }

    public sealed class Screen {
        public static int height => 600;
    }

    public sealed class SerializeField : Attribute { }
    public sealed class HideInInspector : Attribute { }
    public sealed class DisallowMultipleComponent : Attribute { }
    public sealed class PreferBinarySerialization : Attribute { }
    public sealed class AddComponentMenu : Attribute { public AddComponentMenu(string menuName) { } }
    public class TooltipAttribute : Attribute { public TooltipAttribute(string tooltip) { } }
    public class HeaderAttribute : Attribute { public HeaderAttribute(string header) { } }
    public sealed class MinAttribute : Attribute { public MinAttribute(float min) { } }
    public sealed class RangeAttribute : Attribute { public RangeAttribute(float min, float max) { } }

    public sealed class CreateAssetMenuAttribute : Attribute {
        public string menuName { get; set; }
        public string fileName { get; set; }
    }

    public class DefaultExecutionOrder : Attribute {
        public DefaultExecutionOrder(int order) { this.order = order; }

        public int order { get; }
    }

    public class GUILayoutOption { }

    public class GUILayout {
        public static bool Button(string text, params GUILayoutOption[] options) => Player.Show(text);
    }

    public class GUIUtility {
        public static void ExitGUI() { }
    }
}
