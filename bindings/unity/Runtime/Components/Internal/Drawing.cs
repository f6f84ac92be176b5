// Draws a body in place of its own renderer. Sinew writes vertices in the world's axes, so an object with no
// rotation or scale draws them as they are, and no vertex passes through C#.

using System;
using System.Collections.Generic;
using UnityEngine;
using UnityEngine.Rendering;
using Object = UnityEngine.Object;

namespace Sinew {
    internal sealed class Drawing : IDisposable {
        /// <summary>A position, a normal and a tangent, in stream 0. What never changes is in stream 1.</summary>
        const int MovingFloats = 3 + 3 + 4;
        const VertexAttributeFormat Float = VertexAttributeFormat.Float32;

        public readonly MeshFilter Filter;

        readonly Renderer original;
        readonly bool wasHidden;
        readonly MeshRenderer renderer;
        readonly Core.SkinLayout layout = new Core.SkinLayout { Stride = 4 * MovingFloats, Normal = 12, Tangent = 24 };
        readonly List<Material> materials = new List<Material>();
        readonly MaterialPropertyBlock properties = new MaterialPropertyBlock();
        Material[] shownMaterials = { };
        Mesh mesh;
        float[] moving;

        /// <summary>Each piece's first vertex, and then the count of all.</summary>
        List<int> starts;

        public Drawing(Source source) {
            moving = new float[MovingFloats * source.Mesh.vertexCount];
            starts = new List<int> { 0, source.Mesh.vertexCount };
            mesh = CopyOf(source);
            var holder = new GameObject(mesh.name) { hideFlags = HideFlags.HideInHierarchy };
            // The body may outlive the scene that is active now.
            Object.DontDestroyOnLoad(holder);
            Filter = holder.AddComponent<MeshFilter>();
            Filter.sharedMesh = mesh;
            renderer = holder.AddComponent<MeshRenderer>();
            original = source.Renderer;
            wasHidden = original.forceRenderingOff;
            original.forceRenderingOff = true;
            CopySettings();
        }

        public Vector3 Origin { get; private set; }

        public Bounds Bounds { get; private set; }

        public bool IsShown => renderer.enabled;

        /// <summary>Whether the mesh has been left behind its body.</summary>
        public bool IsStale { get; private set; }

        /// <summary>Follows the body without computing its vertices.</summary>
        public void Skip(Bounds bounds, Vector3 origin) {
            Bounds = bounds;
            Filter.transform.position = Origin = origin;
            IsStale = true;
        }

        /// <summary>An origin near the body keeps its vertices exact far from the world's.</summary>
        public void Write(Core.World world, List<Core.BodyId> pieces, Vector3 origin) {
            IsStale = false;
            layout.Origin = origin.ToCore();
            var box = new Core.Bounds();
            for (int piece = 0; piece < pieces.Count; piece++) {
                var room = new Span<float>(moving, MovingFloats * starts[piece], MovingFloats * (starts[piece + 1] - starts[piece]));
                var own = world.WriteSkin(pieces[piece], layout, room);
                box = piece == 0 ? own : Union(box, own);
            }
            mesh.SetVertexBufferData(moving, 0, 0, moving.Length, 0, MeshUpdateFlags.DontRecalculateBounds);
            Core.Vec3 middle = (box.Min + box.Max) / 2;
            Vector3 size = (box.Max - box.Min).ToUnity();
            mesh.bounds = new Bounds((middle - layout.Origin).ToUnity(), size);
            Bounds = new Bounds(middle.ToUnity(), size);
            Filter.transform.position = Origin = origin;
        }

        /// <summary>Takes a new mesh, which has only the first UVs and no colours. Write must follow.</summary>
        public void Reshape(TornSkin skin) {
            var torn = NewMesh(mesh.name, skin.Uvs.Count, skin.Parts.Count);
            var attributes = MovingAttributes();
            attributes.Add(new VertexAttributeDescriptor(VertexAttribute.TexCoord0, Float, 2, 1));
            torn.SetVertexBufferParams(skin.Uvs.Count, attributes.ToArray());
            torn.SetVertexBufferData(skin.Uvs.ToArray(), 0, 0, skin.Uvs.Count, 1, MeshUpdateFlags.DontRecalculateBounds);
            for (int part = 0; part < skin.Parts.Count; part++) torn.SetTriangles(skin.Parts[part].ToArray(), part, false);
            Object.Destroy(mesh);
            Filter.sharedMesh = mesh = torn;
            moving = new float[MovingFloats * skin.Uvs.Count];
            starts = skin.Starts;
        }

        public void CopySettings() {
            renderer.gameObject.layer = original.gameObject.layer;
            renderer.enabled = original.enabled && !wasHidden;
            renderer.shadowCastingMode = original.shadowCastingMode;
            renderer.receiveShadows = original.receiveShadows;
            renderer.renderingLayerMask = original.renderingLayerMask;
            renderer.lightProbeUsage = original.lightProbeUsage;
            renderer.reflectionProbeUsage = original.reflectionProbeUsage;
            renderer.probeAnchor = original.probeAnchor;
            renderer.sortingLayerID = original.sortingLayerID;
            renderer.sortingOrder = original.sortingOrder;

            original.GetSharedMaterials(materials);
            bool areSame = materials.Count == shownMaterials.Length;
            for (int index = 0; areSame && index < materials.Count; index++) areSame = materials[index] == shownMaterials[index];
            if (!areSame) renderer.sharedMaterials = shownMaterials = materials.ToArray();

            if (original.HasPropertyBlock()) {
                original.GetPropertyBlock(properties);
                renderer.SetPropertyBlock(properties);
            } else if (renderer.HasPropertyBlock()) {
                renderer.SetPropertyBlock(null);
            }
        }

        public void Dispose() {
            if (original != null) original.forceRenderingOff = wasHidden;
            if (renderer != null) renderer.enabled = false;
            if (Filter != null) Object.Destroy(Filter.gameObject);
            Object.Destroy(mesh);
        }

        static Core.Bounds Union(Core.Bounds a, Core.Bounds b) {
            a.Min = new Core.Vec3(Math.Min(a.Min.X, b.Min.X), Math.Min(a.Min.Y, b.Min.Y), Math.Min(a.Min.Z, b.Min.Z));
            a.Max = new Core.Vec3(Math.Max(a.Max.X, b.Max.X), Math.Max(a.Max.Y, b.Max.Y), Math.Max(a.Max.Z, b.Max.Z));
            return a;
        }

        static Mesh NewMesh(string name, int vertexCount, int partCount) {
            var mesh = new Mesh { name = name };
            // Parts with base vertices can reach more than 16 bits do, and GetTriangles adds those in.
            mesh.indexFormat = vertexCount > ushort.MaxValue ? IndexFormat.UInt32 : IndexFormat.UInt16;
            mesh.MarkDynamic();
            mesh.subMeshCount = partCount;
            return mesh;
        }

        static List<VertexAttributeDescriptor> MovingAttributes() => new List<VertexAttributeDescriptor> {
            new VertexAttributeDescriptor(VertexAttribute.Position, Float, 3, 0),
            new VertexAttributeDescriptor(VertexAttribute.Normal, Float, 3, 0),
            new VertexAttributeDescriptor(VertexAttribute.Tangent, Float, 4, 0),
        };

        static Mesh CopyOf(Source source) {
            var from = source.Mesh;
            var mesh = NewMesh($"{from.name} (soft)", from.vertexCount, from.subMeshCount);
            CopyAttributes(from, mesh);
            for (int part = 0; part < from.subMeshCount; part++)
                mesh.SetTriangles(Surface.Wound(from.GetTriangles(part), source), part, false);
            return mesh;
        }

        static void CopyAttributes(Mesh from, Mesh to) {
            var attributes = MovingAttributes();
            var channels = new List<List<Vector4>>();
            for (var attribute = VertexAttribute.Color; attribute <= VertexAttribute.TexCoord7; attribute++) {
                if (!from.HasVertexAttribute(attribute)) continue;
                var values = new List<Vector4>();
                if (attribute != VertexAttribute.Color) from.GetUVs(attribute - VertexAttribute.TexCoord0, values);
                else foreach (var color in from.colors) values.Add(new Vector4(color.r, color.g, color.b, color.a));
                channels.Add(values);
                attributes.Add(new VertexAttributeDescriptor(attribute, Float, from.GetVertexAttributeDimension(attribute), 1));
            }
            to.SetVertexBufferParams(from.vertexCount, attributes.ToArray());
            if (channels.Count == 0) return;

            var still = new List<float>();
            for (int vertex = 0; vertex < from.vertexCount; vertex++) {
                for (int channel = 0; channel < channels.Count; channel++)
                    for (int axis = 0; axis < attributes[3 + channel].dimension; axis++) still.Add(channels[channel][vertex][axis]);
            }
            to.SetVertexBufferData(still.ToArray(), 0, 0, still.Count, 1, MeshUpdateFlags.DontRecalculateBounds);
        }
    }
}
