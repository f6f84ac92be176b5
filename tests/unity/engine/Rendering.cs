using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using UnityEngine.Rendering;

namespace UnityEngine.Rendering {
    public enum IndexFormat { UInt16, UInt32 }
    public enum ShadowCastingMode { Off, On }
    public enum LightProbeUsage { Off }
    public enum ReflectionProbeUsage { Off }
    public enum VertexAttributeFormat { Float32 }
    public enum VertexAttribute { Position, Normal, Tangent, Color, TexCoord0, TexCoord1, TexCoord7 = 11 }
    [Flags] public enum MeshUpdateFlags { Default = 0, DontRecalculateBounds = 8 }

    public struct VertexAttributeDescriptor {
        public VertexAttributeDescriptor(VertexAttribute attribute, VertexAttributeFormat format, int dimension, int stream) {
            this.attribute = attribute;
            this.dimension = dimension;
            this.stream = stream;
        }

        public VertexAttribute attribute { get; }
        public int dimension { get; }
        public int stream { get; }
    }
}

namespace UnityEngine {
    public enum MeshTopology { Triangles = 0, Lines = 3 }

    public struct BoneWeight {
        public float weight0 { get; set; }
        public float weight1 { get; set; }
        public float weight2 { get; set; }
        public float weight3 { get; set; }
        public int boneIndex0 { get; set; }
        public int boneIndex1 { get; set; }
        public int boneIndex2 { get; set; }
        public int boneIndex3 { get; set; }
    }

    /// <summary>Attributes are interleaved in streams, in the order of their enum.</summary>
    public sealed class Mesh : Object {
        readonly List<VertexAttributeDescriptor> layout = new List<VertexAttributeDescriptor>();
        readonly Dictionary<int, float[]> streams = new Dictionary<int, float[]>();
        readonly Dictionary<int, int[]> parts = new Dictionary<int, int[]>();
        MeshTopology topology;

        public bool isReadable { get; private set; } = true;
        public int vertexCount { get; private set; }
        public int subMeshCount { get; set; } = 1;
        public IndexFormat indexFormat { get; set; }
        public Bounds bounds { get; set; }
        public BoneWeight[] boneWeights { get; set; } = { };
        public Matrix4x4[] bindposes { get; set; } = { };

        public Vector3[] vertices { get { return Get<Vector3>(VertexAttribute.Position); } set { Set(VertexAttribute.Position, value); } }
        public Vector3[] normals { get { return Get<Vector3>(VertexAttribute.Normal); } set { Set(VertexAttribute.Normal, value); } }
        public Vector4[] tangents { get { return Get<Vector4>(VertexAttribute.Tangent); } set { Set(VertexAttribute.Tangent, value); } }
        public Color[] colors { get { return Get<Color>(VertexAttribute.Color); } set { Set(VertexAttribute.Color, value); } }
        public Vector2[] uv { get { return Get<Vector2>(VertexAttribute.TexCoord0); } set { Set(VertexAttribute.TexCoord0, value); } }
        public Vector2[] uv2 { get { return Get<Vector2>(VertexAttribute.TexCoord1); } set { Set(VertexAttribute.TexCoord1, value); } }

        public int[] triangles {
            get { return Enumerable.Range(0, subMeshCount).SelectMany(GetTriangles).ToArray(); }
            set { SetTriangles(value, 0, true); }
        }

        public void MarkDynamic() { }
        public void UploadMeshData(bool markNoLongerReadable) => isReadable = !markNoLongerReadable;
        public MeshTopology GetTopology(int submesh) => topology;
        public void SetIndices(int[] indices, MeshTopology topology, int submesh) => this.topology = topology;
        public int[] GetTriangles(int submesh) => Readable(parts.ContainsKey(submesh) ? parts[submesh].ToArray() : new int[0]);
        public bool HasVertexAttribute(VertexAttribute attr) => layout.Exists(it => it.attribute == attr);
        public int GetVertexAttributeDimension(VertexAttribute attr) => layout.Find(it => it.attribute == attr).dimension;

        public void SetTriangles(int[] triangles, int submesh, bool calculateBounds) {
            if (submesh >= subMeshCount || triangles.Any(index => index >= vertexCount)) throw new ArgumentException();
            parts[submesh] = triangles.ToArray();
        }

        public void GetUVs(int channel, List<Vector4> uvs) {
            uvs.Clear();
            uvs.AddRange(Get<Vector4>(VertexAttribute.TexCoord0 + channel));
        }

        public void SetVertexBufferParams(int vertexCount, params VertexAttributeDescriptor[] attributes) {
            this.vertexCount = vertexCount;
            layout.AddRange(attributes.OrderBy(it => it.attribute));
            foreach (var stream in layout.GroupBy(it => it.stream))
                streams[stream.Key] = new float[vertexCount * stream.Sum(it => it.dimension)];
        }

        public void SetVertexBufferData<T>(
            T[] data, int dataStart, int meshBufferStart, int count, int stream = 0, MeshUpdateFlags flags = 0) where T : struct =>
            new Span<T>(data, dataStart, count).CopyTo(MemoryMarshal.Cast<float, T>(new Span<float>(Alive(streams)[stream])).Slice(meshBufferStart));

        T Readable<T>(T value) {
            if (!isReadable) throw new InvalidOperationException($"The mesh '{name}' is not readable.");
            return Alive(value);
        }

        T[] Get<T>(VertexAttribute attribute) where T : struct {
            if (!Readable(HasVertexAttribute(attribute))) return new T[0];
            var found = layout.Find(it => it.attribute == attribute);
            int offset = layout.Where(it => it.stream == found.stream && it.attribute < attribute).Sum(it => it.dimension);
            int width = Marshal.SizeOf<T>() / 4, stride = streams[found.stream].Length / Math.Max(vertexCount, 1);
            var numbers = new float[width * vertexCount];
            for (int vertex = 0; vertex < vertexCount; vertex++)
                Array.Copy(streams[found.stream], vertex * stride + offset, numbers, vertex * width, Math.Min(width, found.dimension));
            return MemoryMarshal.Cast<float, T>(new Span<float>(numbers)).ToArray();
        }

        void Set<T>(VertexAttribute attribute, T[] values) where T : struct {
            vertexCount = values.Length;
            layout.RemoveAll(it => it.attribute == attribute);
            layout.Add(new VertexAttributeDescriptor(attribute, 0, Marshal.SizeOf<T>() / 4, (int)attribute));
            streams[(int)attribute] = MemoryMarshal.Cast<T, float>(new Span<T>(values)).ToArray();
        }
    }

    public sealed class GraphicsBuffer {
        public enum Target { Structured = 16 }

        Array content;

        public GraphicsBuffer(Target target, int count, int stride) {
            this.count = count;
            this.stride = stride;
            content = new byte[0];
        }

        public int count { get; }
        public int stride { get; }

        public bool IsValid() => content != null;
        public void Release() => content = null;
        public void GetData(Array data) => content.CopyTo(data, 0);

        public void SetData(Array data) {
            if (data.Length * Marshal.SizeOf(data.GetType().GetElementType()) > count * stride) throw new ArgumentException();
            content = (Array)data.Clone();
        }
    }

    public class Material : Object {
        public Color color { get; set; } = new Color(0.8f, 0.8f, 0.8f);
    }

    public sealed class MaterialPropertyBlock { }

    public sealed class MeshFilter : Component {
        public Mesh sharedMesh { get; set; }
    }

    public class Renderer : Component {
        bool hasBlock;

        public bool enabled { get; set; } = true;
        public bool forceRenderingOff { get; set; }
        public bool isPartOfStaticBatch => false;
        public ShadowCastingMode shadowCastingMode { get; set; }
        public bool receiveShadows { get; set; }
        public uint renderingLayerMask { get; set; }
        public LightProbeUsage lightProbeUsage { get; set; }
        public ReflectionProbeUsage reflectionProbeUsage { get; set; }
        public Transform probeAnchor { get; set; }
        public int sortingLayerID { get; set; }
        public int sortingOrder { get; set; }
        public Material[] sharedMaterials { get; set; } = { };
        public Material material => sharedMaterials[0];

        public bool HasPropertyBlock() => hasBlock;
        public void GetPropertyBlock(MaterialPropertyBlock properties) { }
        public void SetPropertyBlock(MaterialPropertyBlock properties) => hasBlock = properties != null;

        public void GetSharedMaterials(List<Material> m) {
            m.Clear();
            foreach (var shared in sharedMaterials) m.Add(shared);
        }
    }

    public class MeshRenderer : Renderer { }

    public class SkinnedMeshRenderer : Renderer {
        public Mesh sharedMesh { get; set; }
        public Transform[] bones { get; set; } = { };
        public Transform rootBone { get; set; }
    }
}
