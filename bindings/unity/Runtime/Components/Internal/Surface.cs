// Reads a source's mesh, and builds an asset of it at its size in the world.

using System;
using System.Runtime.InteropServices;
using UnityEngine;

namespace Sinew {
    internal sealed class Surface {
        public readonly Source Source;

        /// <summary>
        /// A hash of all that shapes the solid, but for the stretch. It leaves out normals, tangents and UVs, which
        /// a build may strip.
        /// </summary>
        public readonly long Fingerprint;

        readonly Vector3[] vertices;
        readonly int[] triangles;
        readonly BoneWeight[] weights = { };
        readonly float[] paint = { };

        public Surface(Source source) {
            Source = source;
            vertices = source.Mesh.vertices;
            triangles = source.Mesh.triangles;
            if (triangles.Length == 0) throw new SetupException($"the mesh '{source.Mesh.name}' has no triangles.");
            if (source.HasBones) {
                weights = source.Mesh.boneWeights;
                if (weights.Length == 0) throw new SetupException($"the mesh '{source.Mesh.name}' has no bone weights.");
                paint = ReadPaint();
            }
            Fingerprint = Mix(Mix(Mix(Mix(Mix(source.Voxels, vertices), triangles), weights), paint), source.BindPoses);
            Fingerprint = Mix(Mix(Fingerprint, new[] { source.GaussPoints ? 1 : 0, source.Hourglass }), source.FibrePath);
            Fingerprint = Mix(Fingerprint, new[] { (int)source.Form, source.MaxDistance });
            Fingerprint = Mix(Mix(Fingerprint, source.Network.Springs), source.Network.Masses);
            if (source.IsReduced) Fingerprint = Mix(Fingerprint, new[] { source.Modes, (int)source.Method });
        }

        /// <summary>Builds the asset that a body runs as. If that is reduced, the body's pins choose its base.</summary>
        public Core.Asset BuildFor(SoftBody body, Substance substance, Func<double, bool> progress = null) {
            if (!Source.IsReduced) return Build(substance);
            using (var whole = Build(substance)) {
                return whole.CreateReduced(new Core.ReductionDesc {
                    Modes = Source.Modes,
                    Method = Source.Method,
                    Pins = PinHold.NodesAtStart(body, Source.Pose, Solid.NodesOf(whole)),
                    Progress = progress,
                });
            }
        }

        public Core.Asset Build(Substance substance) {
            var stretch = Source.Stretch;
            Vector3[] stretched = Geometry.Stretched(vertices, stretch);
            var desc = new Core.SurfaceDesc {
                Positions = Geometry.AsVectors(stretched),
                Triangles = Wound((int[])triangles.Clone(), Source),
                Normals = Geometry.AsVectors(Geometry.Stretched(Source.Mesh.normals, stretch.inverse.transpose)),
                Tangents = Core.Vectors.Of(Array.ConvertAll(Source.Mesh.tangents, Stretched), Core.Scalar.F32),
                Uvs = Core.Vectors.Of(Source.Mesh.uv, Core.Scalar.F32),
                BoneWeights = Array.ConvertAll(weights, ToCore),
                Paint = paint,
            };
            var solid = new Core.AssetDesc {
                Materials = new[] { substance.ToCore() },
                Voxels = Source.Voxels,
                GaussPoints = Source.GaussPoints,
                Hourglass = Source.Hourglass,
                MaxDistance = Source.MaxDistance,
            };
            if (Source.Form == SoftForm.Sheet) solid.Form = Core.Form.Sheet;
            if (Source.Form == SoftForm.Springs) Source.Network.Describe(solid, vertices, stretched);
            if (Source.Form == SoftForm.Clusters) {
                solid.Form = Core.Form.Clusters;
                solid.Clusters = Source.Voxels;
            }
            solid.Bones = new Core.Bone[Source.Bones.Length];
            for (int bone = 0; bone < solid.Bones.Length; bone++) solid.Bones[bone] = BoneAtRest(bone);
            using (var mesh = Core.Mesh.CreateSurface(desc)) {
                if (Source.Form == SoftForm.Rope) {
                    solid.Skin = mesh;
                    using (var rope = RopeThrough(stretched, Source.Voxels)) return Core.Asset.Create(rope, solid);
                }
                if (Source.FibrePath.Length > 0) solid.Fibres = Geometry.AsVectors(FibresIn(mesh, solid));
                return Core.Asset.Create(mesh, solid);
            }
        }

        static Core.Mesh RopeThrough(Vector3[] points, int count) {
            if (count < 1) throw new SetupException("a rope needs at least 1 segment. Raise its Voxels.");
            Vector3 min = points[0], max = points[0];
            foreach (var point in points) {
                min = Vector3.Min(min, point);
                max = Vector3.Max(max, point);
            }
            Vector3 size = max - min;
            float[] sides = { size.x, size.y, size.z };
            Array.Sort(sides);
            Vector3 along = (size.x == sides[2] ? Vector3.right : size.y == sides[2] ? Vector3.up : Vector3.forward) * sides[2];
            var nodes = new Core.Vec3[count + 1];
            var segments = new int[2 * count];
            for (int node = 0; node <= count; node++) nodes[node] = ((min + max - along) / 2 + along * node / count).ToCore();
            for (int end = 0; end < segments.Length; end++) segments[end] = (end + 1) / 2;
            return Core.Mesh.CreateLines(new Core.LinesDesc { Nodes = nodes, Segments = segments, Radius = sides[1] / 2 });
        }

        // The cells are not known until the mesh has been filled once.
        Vector3[] FibresIn(Core.Mesh mesh, Core.AssetDesc solid) {
            Vector3[] path = Geometry.Stretched(Source.FibrePath, Source.Stretch);
            using (var plain = Core.Asset.Create(mesh, solid))
                return FibrePath.Directions(path, Solid.CentersOf(plain, Solid.NodesOf(plain)));
        }

        /// <summary>Turns triangles round if the stretch mirrors them, so that they still face out.</summary>
        public static int[] Wound(int[] triangles, Source source) {
            if (!source.IsMirrored) return triangles;
            for (int first = 0; first < triangles.Length; first += 3) Array.Reverse(triangles, first, 3);
            return triangles;
        }

        Vector4 Stretched(Vector4 tangent) {
            Vector3 along = Source.Stretch.MultiplyVector(new Vector3(tangent.x, tangent.y, tangent.z));
            return new Vector4(along.x, along.y, along.z, Source.IsMirrored ? -tangent.w : tangent.w);
        }

        float[] ReadPaint() {
            Color[] colors = Source.IsPainted ? Source.Mesh.colors : null;
            if (colors?.Length == 0)
                throw new SetupException($"Painted Softness is on, and the mesh '{Source.Mesh.name}' has no colours.");
            var softness = new float[vertices.Length];
            for (int vertex = 0; vertex < softness.Length; vertex++)
                softness[vertex] = Source.Softness * (colors == null ? 1 : Mathf.Clamp01(colors[vertex].r));
            return softness;
        }

        Core.Bone BoneAtRest(int bone) {
            int parent = Core.Constants.NoParent;
            for (var above = Source.Bones[bone].parent; above != null && parent < 0; above = above.parent)
                parent = Array.IndexOf(Source.Bones, above);
            Vector3 joint = Source.BindPoses[bone].inverse.MultiplyPoint3x4(Vector3.zero);
            return new Core.Bone(Source.Stretch.MultiplyVector(joint).ToCore(), parent);
        }

        static Core.BoneWeights ToCore(BoneWeight from) => new Core.BoneWeights(
            new Core.UshortArray4(
                (ushort)from.boneIndex0, (ushort)from.boneIndex1, (ushort)from.boneIndex2, (ushort)from.boneIndex3),
            new Core.FloatArray4(from.weight0, from.weight1, from.weight2, from.weight3));

        // FNV-1a by words, with a shift that lets a word's high bits reach the low ones.
        static long Mix<T>(long hash, T[] items) where T : struct {
            var words = MemoryMarshal.Cast<T, int>(new Span<T>(items)).ToArray();
            foreach (int word in words) {
                hash = unchecked((hash ^ word) * 0x100000001b3);
                hash ^= hash >> 29;
            }
            return hash;
        }
    }
}
