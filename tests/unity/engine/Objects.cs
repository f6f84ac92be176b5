using System;
using System.Collections.Generic;
using System.Linq;

namespace UnityEngine {
    public enum HideFlags { None, HideInHierarchy }

    public enum PrimitiveType { Sphere = 0, Cube = 3 }

    public class Object {
        internal bool isDestroyed;

        public virtual string name { get; set; } = "";
        public HideFlags hideFlags { get; set; }

        public static void Destroy(Object obj) => Player.doomed.Add(obj);
        public static void DestroyImmediate(Object obj) => obj.isDestroyed = true;
        public static void DontDestroyOnLoad(Object target) { }

        // What is destroyed equals null, and most uses of it throw.
        public static bool operator ==(Object x, Object y) =>
            ReferenceEquals(x, null) ? ReferenceEquals(y, null) || y.isDestroyed :
            ReferenceEquals(y, null) ? x.isDestroyed : ReferenceEquals(x, y);
        public static bool operator !=(Object x, Object y) => !(x == y);
        public override bool Equals(object other) => ReferenceEquals(this, other);
        public override int GetHashCode() => base.GetHashCode();

        internal T Alive<T>(T value) {
            if (isDestroyed) throw new InvalidOperationException($"The {GetType().Name} has been destroyed.");
            return value;
        }
    }

    public class ScriptableObject : Object {
        public static T CreateInstance<T>() where T : ScriptableObject => Activator.CreateInstance<T>();
    }

    public static class Resources {
        public static T[] FindObjectsOfTypeAll<T>() where T : Object =>
            Player.Objects.SelectMany(holder => holder.components).OfType<T>().ToArray();
    }

    public sealed class GameObject : Object {
        internal readonly List<Component> components = new List<Component>();
        readonly Transform ownTransform;

        public GameObject(string name) {
            this.name = name;
            ownTransform = AddComponent<Transform>();
            Player.Objects.Add(this);
        }

        public Transform transform => Alive(ownTransform);
        public int layer { get; set; }
        public bool activeSelf { get; private set; } = true;
        public bool activeInHierarchy => activeSelf && (transform.parent == null || transform.parent.gameObject.activeInHierarchy);

        public static GameObject CreatePrimitive(PrimitiveType type) {
            var made = new GameObject(type.ToString());
            made.AddComponent<MeshFilter>().sharedMesh = type == PrimitiveType.Cube ? Primitives.Cube : Primitives.Sphere;
            made.AddComponent<MeshRenderer>().sharedMaterials = new[] { new Material() };
            if (type == PrimitiveType.Cube) made.AddComponent<BoxCollider>();
            else made.AddComponent<SphereCollider>();
            return made;
        }

        public void SetActive(bool value) {
            activeSelf = value;
            Player.Refresh();
        }

        public T AddComponent<T>() where T : Component {
            var component = Activator.CreateInstance<T>();
            component.holder = this;
            components.Add(component);
            Player.Add(component);
            return component;
        }

        public T GetComponent<T>() {
            foreach (object component in Alive(components))
                if (component is T) return (T)component;
            return default(T);
        }
    }

    public class Component : Object {
        internal GameObject holder;

        public GameObject gameObject => Alive(holder);
        public Transform transform => gameObject.transform;

        public override string name {
            get { return gameObject.name; }
            set { gameObject.name = value; }
        }

        public T GetComponent<T>() => gameObject.GetComponent<T>();

        public bool TryGetComponent<T>(out T component) {
            component = GetComponent<T>();
            return component != null;
        }

        public void GetComponents<T>(List<T> results) {
            results.Clear();
            Collect(results, false, true);
        }

        public void GetComponentsInChildren<T>(bool includeInactive, List<T> result) {
            result.Clear();
            Collect(result, true, includeInactive);
        }

        public T GetComponentInParent<T>() => GetComponentInParent<T>(false);

        public T GetComponentInParent<T>(bool includeInactive) {
            T found;
            if ((includeInactive || gameObject.activeInHierarchy) && TryGetComponent(out found)) return found;
            return transform.parent == null ? default(T) : transform.parent.GetComponentInParent<T>(includeInactive);
        }

        void Collect<T>(List<T> results, bool descends, bool includeInactive) {
            if (!includeInactive && !gameObject.activeInHierarchy) return;
            foreach (object component in gameObject.components)
                if (component is T) results.Add((T)component);
            if (!descends) return;
            foreach (Component child in transform.children) child.Collect(results, true, includeInactive);
        }
    }

    public class Behaviour : Component {
        bool isEnabled = true;

        public bool enabled {
            get { return Alive(isEnabled); }
            set {
                isEnabled = value;
                Player.Refresh();
            }
        }

        public bool isActiveAndEnabled => IsWanted && hasHadOnEnable;

        internal bool hasHadOnEnable;
        internal bool IsWanted => enabled && gameObject.activeInHierarchy;
    }

    public class MonoBehaviour : Behaviour { }

    public enum AnimatorCullingMode { AlwaysAnimate, CullUpdateTransforms, CullCompletely }

    public class Animator : Behaviour {
        public AnimatorCullingMode cullingMode { get; set; }
    }

    public class Transform : Component {
        internal readonly List<Transform> children = new List<Transform>();
        Transform above;

        public Vector3 localPosition { get; set; }
        public Quaternion localRotation { get; set; } = Quaternion.identity;
        public Vector3 localScale { get; set; } = Vector3.one;
        public Transform parent => Alive(above);

        public Matrix4x4 localToWorldMatrix => Above * Matrix4x4.TRS(localPosition, localRotation, localScale);
        public Matrix4x4 worldToLocalMatrix => localToWorldMatrix.inverse;
        Matrix4x4 Above => parent == null ? Matrix4x4.identity : parent.localToWorldMatrix;

        public Vector3 position {
            get { return parent == null ? localPosition : Above.MultiplyPoint3x4(localPosition); }
            set { localPosition = parent == null ? value : Above.inverse.MultiplyPoint3x4(value); }
        }

        public Quaternion rotation {
            get { return parent == null ? localRotation : parent.rotation * Mirrored(localRotation); }
            set { localRotation = parent == null ? value : Mirrored(Quaternion.Inverse(parent.rotation) * value); }
        }

        // A negative scale above reverses the turns about the other two axes.
        Quaternion Mirrored(Quaternion turn) {
            for (var link = parent; link != null; link = link.parent) {
                int x = link.localScale.x < 0 ? -1 : 1, y = link.localScale.y < 0 ? -1 : 1, z = link.localScale.z < 0 ? -1 : 1;
                turn = new Quaternion(turn.x * y * z, turn.y * z * x, turn.z * x * y, turn.w);
            }
            return turn;
        }

        public Vector3 lossyScale {
            get {
                var turned = Matrix4x4.Rotate(Quaternion.Inverse(rotation)) * localToWorldMatrix;
                return new Vector3(turned[0, 0], turned[1, 1], turned[2, 2]);
            }
        }

        public void SetParent(Transform parent, bool worldPositionStays) {
            if (worldPositionStays) throw new NotSupportedException();
            above?.children.Remove(this);
            above = parent;
            above?.children.Add(this);
        }

        public void SetPositionAndRotation(Vector3 position, Quaternion rotation) {
            this.position = position;
            this.rotation = rotation;
        }

        public bool IsChildOf(Transform parent) => this == parent || above != null && above.IsChildOf(parent);
        public Vector3 TransformPoint(Vector3 position) => localToWorldMatrix.MultiplyPoint3x4(position);
    }
}
