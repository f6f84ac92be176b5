// A transform is split into a pose, which Sinew simulates, and a stretch, which is built into the shape. The
// stretch has all the scale, shear and mirroring.

using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal static class Geometry {
        /// <summary>What moves faster than this, in m/s, was put in its new place and did not travel there.</summary>
        const float JumpSpeed = 100;

        public static Core.Pose PoseOf(Transform transform) => PoseOf(transform.position, transform.rotation);

        public static Core.Pose PoseOf(Transform transform, Vector3 center) =>
            PoseOf(transform.TransformPoint(center), transform.rotation);

        public static Core.Pose PoseOf(Vector3 position, Quaternion rotation) =>
            new Core.Pose(position.ToCore(), rotation.ToCore());

        /// <summary>The pose of a matrix that belongs to no transform. Mirroring is left to the stretch, along x.</summary>
        public static Core.Pose PoseOf(Matrix4x4 matrix) {
            Vector3 up = matrix.MultiplyVector(Vector3.up), forward = matrix.MultiplyVector(Vector3.forward);
            bool isFlat = Vector3.Cross(up.normalized, forward.normalized) == Vector3.zero;
            var rotation = isFlat ? Quaternion.identity : Quaternion.LookRotation(forward.normalized, up.normalized);
            return PoseOf(matrix.MultiplyPoint3x4(Vector3.zero), rotation);
        }

        public static Matrix4x4 StretchOf(Matrix4x4 matrix, Quaternion rotation) {
            matrix.m03 = matrix.m13 = matrix.m23 = 0;
            return Matrix4x4.Rotate(Quaternion.Inverse(rotation)) * matrix;
        }

        /// <summary>Whether two stretches differ only by rounding.</summary>
        public static bool AreAlike(Matrix4x4 a, Matrix4x4 b) =>
            AreAlike(a.MultiplyVector(Vector3.right), b.MultiplyVector(Vector3.right)) &&
            AreAlike(a.MultiplyVector(Vector3.up), b.MultiplyVector(Vector3.up)) &&
            AreAlike(a.MultiplyVector(Vector3.forward), b.MultiplyVector(Vector3.forward));

        /// <summary>Unlike Vector3.Equals, this takes a NaN for the same as itself, which is then refused only once.</summary>
        public static bool AreSame(Vector3 a, Vector3 b) => a.x.Equals(b.x) && a.y.Equals(b.y) && a.z.Equals(b.z);

        public static bool AreAlike(Vector3 a, Vector3 b) => AreSame(a, b) || (a - b).magnitude <= 1e-4f * a.magnitude;

        public static bool IsJump(Core.Pose from, Core.Pose to) =>
            (to.Position - from.Position).Length > JumpSpeed * Time.fixedDeltaTime;

        public static Vector3 Abs(Vector3 v) => new Vector3(Mathf.Abs(v.x), Mathf.Abs(v.y), Mathf.Abs(v.z));

        /// <summary>The indices of the nodes that are in a box of a transform, if they are placed by a pose.</summary>
        public static int[] Inside(Transform transform, Vector3 center, Vector3 size, Core.Pose pose, Core.Vec3[] nodes) {
            var toBox = PoseOf(transform, center).Inverse * pose;
            // A node on a face of the box is inside, however it is rounded.
            Vector3 reach = Abs(Vector3.Scale(size, transform.lossyScale)) * 0.5001f;
            var inside = new List<int>();
            for (int node = 0; node < nodes.Length; node++) {
                Vector3 place = Abs((toBox * nodes[node]).ToUnity());
                if (place.x <= reach.x && place.y <= reach.y && place.z <= reach.z) inside.Add(node);
            }
            return inside.ToArray();
        }

        public static Core.Vectors AsVectors(Vector3[] vectors) => Core.Vectors.Of(vectors, Core.Scalar.F32);

        /// <summary>A mesh's vertices, stretched.</summary>
        public static Vector3[] Stretched(Vector3[] vertices, Matrix4x4 stretch) {
            var stretched = new Vector3[vertices.Length];
            for (int index = 0; index < vertices.Length; index++)
                stretched[index] = stretch.MultiplyVector(vertices[index]);
            return stretched;
        }

        /// <summary>Refuses a mesh whose triangles a script cannot read.</summary>
        public static void CheckReadable(Mesh mesh) {
            if (mesh == null) throw new SetupException("it has no mesh.");
            if (!mesh.isReadable) {
                throw new SetupException(
                    $"the mesh '{mesh.name}' is not readable. Turn on Read/Write in its model's import settings.");
            }
            for (int part = 0; part < mesh.subMeshCount; part++) {
                if (mesh.GetTopology(part) != MeshTopology.Triangles)
                    throw new SetupException($"the mesh '{mesh.name}' has {mesh.GetTopology(part)}, and needs triangles.");
            }
        }
    }
}
