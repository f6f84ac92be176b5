// Rigidbodies move by gravity and impulses, and meet nothing: all that holds one up in a test comes from Sinew.
// As in Unity, physics learns that a transform has moved only in a step or by SyncTransforms.

using System;
using System.Collections.Generic;

namespace UnityEngine {
    public enum ForceMode { Force = 0, Impulse = 1, VelocityChange = 2, Acceleration = 5 }
    public enum QueryTriggerInteraction { UseGlobal, Ignore, Collide }
    public enum RigidbodyConstraints { None = 0, FreezePosition = 14 }

    public class Physics {
        internal static readonly List<Collider> colliders = new List<Collider>();
        internal static readonly List<Rigidbody> rigidbodies = new List<Rigidbody>();
        internal static readonly bool[,] ignored = new bool[32, 32];

        public static Vector3 gravity { get; set; }

        public static bool GetIgnoreLayerCollision(int layer1, int layer2) => ignored[layer1, layer2];
        public static void IgnoreLayerCollision(int layer1, int layer2) => ignored[layer1, layer2] = ignored[layer2, layer1] = true;

        public static void SyncTransforms() {
            foreach (var collider in colliders) collider.Sync();
            foreach (var rigidbody in rigidbodies) rigidbody.Sync();
        }

        internal static void Simulate(float step) {
            SyncTransforms();
            foreach (var rigidbody in rigidbodies) rigidbody.Step(step);
            SyncTransforms();
        }

        public static int OverlapBoxNonAlloc(
            Vector3 center, Vector3 halfExtents, Collider[] results, Quaternion orientation, int mask,
            QueryTriggerInteraction queryTriggerInteraction) {
            int count = 0;
            foreach (var collider in colliders) {
                if (!collider.enabled || !collider.gameObject.activeInHierarchy || (mask & 1 << collider.gameObject.layer) == 0) continue;
                if (collider.isTrigger && queryTriggerInteraction == QueryTriggerInteraction.Ignore) continue;
                Bounds box = collider.bounds;
                Vector3 gap = Vector3.Max(box.center - center, center - box.center) - box.extents - halfExtents;
                if (gap.x <= 0 && gap.y <= 0 && gap.z <= 0 && count < results.Length) results[count++] = collider;
            }
            return count;
        }
    }

    public class PhysicsMaterial : Object {
        public float dynamicFriction { get; set; } = 0.6f;
    }

    public class Collider : Component {
        Matrix4x4 matrix;

        public bool enabled { get; set; } = true;
        public bool isTrigger { get; set; }
        public PhysicsMaterial sharedMaterial { get; set; }
        public Rigidbody attachedRigidbody => GetComponentInParent<Rigidbody>();

        public Bounds bounds {
            get {
                Bounds local = Local;
                Vector3 size = Vector3.zero;
                for (int entry = 0; entry < 9; entry++) size[entry / 3] += Math.Abs(matrix[entry / 3, entry % 3] * local.size[entry % 3]);
                return new Bounds(matrix.MultiplyPoint3x4(local.center), size);
            }
        }

        internal virtual Bounds Local => new Bounds(Vector3.zero, Vector3.one * 2);

        internal void Sync() => matrix = transform.localToWorldMatrix;
    }

    public class BoxCollider : Collider {
        public Vector3 center { get; set; }
        public Vector3 size { get; set; } = Vector3.one;
        internal override Bounds Local => new Bounds(center, size);
    }

    public class SphereCollider : Collider {
        public Vector3 center { get; set; }
        public float radius { get; set; } = 0.5f;
        internal override Bounds Local => new Bounds(center, Vector3.one * (2 * radius));
    }

    public class CapsuleCollider : Collider {
        public Vector3 center { get; set; }
        public float radius { get; set; } = 0.5f;
        public float height { get; set; } = 2;
        public int direction { get; set; } = 1;
    }

    public class CharacterController : Collider {
        public Vector3 center { get; set; }
        public float radius { get; set; } = 0.5f;
        public float height { get; set; } = 2;
    }

    public class MeshCollider : Collider {
        public Mesh sharedMesh { get; set; }
        public bool convex { get; set; }
    }

    public class TerrainCollider : Collider {
        public TerrainData terrainData { get; set; }
        internal override Bounds Local => new Bounds(terrainData.size / 2, terrainData.size);
    }

    public sealed class TerrainData : Object {
        float[,] samples;

        public int heightmapResolution { get; set; }
        public Vector3 size { get; set; }

        public float[,] GetHeights(int xBase, int yBase, int width, int height) => samples;
        public void SetHeights(int xBase, int yBase, float[,] heights) => samples = heights;
    }

    public class Rigidbody : Component {
        Vector3 impulse, twist;

        public float mass { get; set; } = 1;
        public bool useGravity { get; set; } = true;
        public bool isKinematic { get; set; }
        public RigidbodyConstraints constraints { get; set; }
        public Vector3 centerOfMass { get; set; }
        public Vector3 inertiaTensor { get; set; } = Vector3.one;
        public Quaternion inertiaTensorRotation { get; set; } = Quaternion.identity;
        public Vector3 linearVelocity { get; set; }
        public Vector3 angularVelocity { get; set; }

        public Vector3 position { get; private set; }
        public Quaternion rotation { get; private set; }
        public Vector3 worldCenterOfMass => position + rotation * centerOfMass;

        public bool IsSleeping() => false;
        public Vector3 GetPointVelocity(Vector3 worldPoint) => linearVelocity + Vector3.Cross(angularVelocity, worldPoint - worldCenterOfMass);
        public void AddForce(Vector3 force, ForceMode mode) => impulse += AsImpulse(force, mode);
        public void AddTorque(Vector3 torque, ForceMode mode) => twist += AsImpulse(torque, mode);

        static Vector3 AsImpulse(Vector3 amount, ForceMode mode) {
            if (mode != ForceMode.Impulse) throw new NotSupportedException();
            return amount;
        }

        internal void Sync() {
            position = transform.position;
            rotation = transform.rotation;
        }

        internal void Step(float step) {
            if (isKinematic || !gameObject.activeInHierarchy) return;
            linearVelocity += impulse / mass + Physics.gravity * (useGravity ? step : 0);
            Quaternion axes = rotation * inertiaTensorRotation;
            Vector3 change = Quaternion.Inverse(axes) * twist;
            for (int axis = 0; axis < 3; axis++) change[axis] = inertiaTensor[axis] > 0 ? change[axis] / inertiaTensor[axis] : 0;
            angularVelocity += axes * change;
            impulse = twist = Vector3.zero;
            Vector3 center = worldCenterOfMass + linearVelocity * step;
            var turn = (Quaternion.AngleAxis(angularVelocity.magnitude * step * 57.29578f, angularVelocity) * rotation).normalized;
            transform.SetPositionAndRotation(center - turn * centerOfMass, turn);
        }
    }
}
