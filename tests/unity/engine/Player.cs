// Plays a scene in the order that Unity's manual gives. It is the one class here that Unity does not have.

using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;

namespace UnityEngine {
    public static class Player {
        const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

        public static readonly List<GameObject> Objects = new List<GameObject>();
        public static readonly List<string> Console = new List<string>();
        public static readonly List<KeyValuePair<string, Vector3>> Gizmos = new List<KeyValuePair<string, Vector3>>();

        /// <summary>The texts of an inspector's controls, and the one that the user is clicking.</summary>
        public static readonly List<string> Shown = new List<string>();
        public static string Clicked;

        /// <summary>The share at which the user cancels a progress bar.</summary>
        public static float CancelsAt;

        internal static readonly List<Object> doomed = new List<Object>();
        static readonly List<Script> scripts = new List<Script>();
        static readonly List<Script> due = new List<Script>();

        sealed class Script {
            public MonoBehaviour Behaviour;
            public int Order;
            public bool IsOn, IsStarted;
            public readonly Dictionary<string, Action> Messages = new Dictionary<string, Action>();

            // An exception is logged, and the frame goes on.
            public void Send(string message) {
                Action handler;
                try {
                    if (Messages.TryGetValue(message, out handler)) handler();
                } catch (Exception thrown) {
                    Debug.LogException(thrown, Behaviour);
                }
            }
        }

        public static bool Show(string text) {
            Shown.Add(text);
            return text == Clicked;
        }

        /// <summary>Destroys the scene, and leaves an empty one in Edit mode.</summary>
        public static void Reset() {
            doomed.AddRange(Objects);
            DestroyDoomed();
            Application.isPlaying = false;
            Time.fixedDeltaTime = 0.02f;
            Time.timeScale = 1;
            CancelsAt = float.PositiveInfinity;
            Time.timeAsDouble = Time.fixedTimeAsDouble = 0;
            Physics.gravity = new Vector3(0, -9.81f, 0);
            Array.Clear(Physics.ignored, 0, Physics.ignored.Length);
        }

        public static void Play() {
            Application.isPlaying = true;
            Refresh();
        }

        public static void Frame(double seconds) {
            double now = Time.timeAsDouble + seconds * Time.timeScale;
            SendToAll("Start");
            while (Time.fixedTimeAsDouble + Time.fixedDeltaTime <= now + 1e-9) {
                Time.timeAsDouble = Time.fixedTimeAsDouble += Time.fixedDeltaTime;
                SendToAll("FixedUpdate");
                Physics.Simulate(Time.fixedDeltaTime);
            }
            Time.timeAsDouble = now;
            SendToAll("Update");
            SendToAll("LateUpdate");
            DestroyDoomed();
        }

        /// <summary>
        /// Scripts are disabled and enabled again. In between, they lose what Unity cannot serialize, and
        /// `unload` stands for the moment at which the old domain ends.
        /// </summary>
        public static void ReloadDomain(Action unload) {
            Application.isPlaying = false;
            Refresh();
            unload();
            foreach (var script in scripts) {
                var type = script.Behaviour.GetType();
                object fresh = Activator.CreateInstance(type);
                foreach (var field in type.GetFields(Members | BindingFlags.DeclaredOnly)) {
                    var kind = field.FieldType;
                    bool isKept = kind.IsValueType || kind == typeof(string) || typeof(Object).IsAssignableFrom(kind);
                    if (field.IsNotSerialized || !isKept) field.SetValue(script.Behaviour, field.GetValue(fresh));
                }
            }
            Play();
        }

        public static void SendToAll(string message) {
            due.Clear();
            foreach (var script in scripts) due.Add(script);
            foreach (var script in due) {
                if (script.IsOn && !script.IsStarted) {
                    script.IsStarted = true;
                    script.Send("Start");
                }
                if (script.IsOn && message != "Start") script.Send(message);
            }
        }

        internal static void Add(Component component) {
            if (component is Collider) Physics.colliders.Add((Collider)component);
            if (component is Rigidbody) Physics.rigidbodies.Add((Rigidbody)component);
            (component as Collider)?.Sync();
            (component as Rigidbody)?.Sync();
            if (!(component is MonoBehaviour)) return;
            var type = component.GetType();
            var script = new Script { Behaviour = (MonoBehaviour)component };
            script.Order = type.GetCustomAttribute<DefaultExecutionOrder>()?.order ?? 0;
            foreach (string message in new[] { "OnEnable", "OnDisable", "Start", "FixedUpdate", "Update", "LateUpdate", "OnGUI" }) {
                var method = type.GetMethod(message, Members);
                if (method != null) script.Messages[message] = (Action)method.CreateDelegate(typeof(Action), component);
            }
            scripts.Insert(scripts.Count(other => other.Order <= script.Order), script);
            Refresh();
        }

        internal static void Refresh() {
            foreach (var script in scripts.ToArray()) {
                bool isOn = Application.isPlaying && script.Behaviour != null && script.Behaviour.IsWanted;
                if (isOn == script.IsOn) continue;
                script.IsOn = script.Behaviour.hasHadOnEnable = isOn;
                script.Send(isOn ? "OnEnable" : "OnDisable");
            }
        }

        static void DestroyDoomed() {
            for (int index = 0; index < doomed.Count; index++) Destroy(doomed[index]);
            doomed.Clear();
        }

        static void Destroy(Object target) {
            if (target == null) return;
            if (target is GameObject holder) {
                holder.SetActive(false);
                foreach (var child in holder.transform.children.ToArray()) Destroy(child.gameObject);
                holder.transform.SetParent(null, false);
                foreach (var component in holder.components.ToArray()) Destroy(component);
                Objects.Remove(holder);
            } else if (target is Component component) {
                if (component is Behaviour) ((Behaviour)component).enabled = false;
                component.holder.components.Remove(component);
                scripts.RemoveAll(script => ReferenceEquals(script.Behaviour, component));
                Physics.colliders.Remove(component as Collider);
                Physics.rigidbodies.Remove(component as Rigidbody);
            }
            target.isDestroyed = true;
        }
    }
}
