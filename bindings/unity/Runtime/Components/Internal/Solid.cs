// Bodies of one mesh and size share their cells, and those of one material share a factor too. Reduced bodies
// share their modes as well, so they must agree in their base and in the kind of their material.

using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using UnityEngine;

namespace Sinew {
    internal sealed class Solid : IDisposable {
        const int MostVariants = 8;

        public readonly Core.Vec3[] Nodes;
        public int Users;

        readonly Mesh mesh;
        readonly CookedSoftBody cooked;
        readonly long fingerprint;
        readonly Matrix4x4 stretch;
        readonly int[] baseNodes;
        readonly bool isLoaded;
        GraphicsBuffer skinBasis;
        ModalBounds modalBounds;

        // The first is the one that was built. A body keeps what it needs of any that is dropped.
        readonly List<KeyValuePair<Substance, Core.Asset>> variants = new List<KeyValuePair<Substance, Core.Asset>>();

        public Solid(SoftBody body, Surface surface, Substance substance) {
            mesh = surface.Source.Mesh;
            cooked = surface.Source.Cooked;
            fingerprint = surface.Fingerprint;
            stretch = surface.Source.Stretch;
            var asset = Load(body, surface);
            isLoaded = asset != null;
            if (!isLoaded) asset = surface.BuildFor(body, substance);
            variants.Add(new KeyValuePair<Substance, Core.Asset>(new Substance(asset.GetMaterial(0)), asset));
            Nodes = NodesOf(asset);
            baseNodes = BaseOf(asset);
        }

        public Core.Asset Built => variants[0].Value;

        public GraphicsBuffer SkinBasis => skinBasis ?? (skinBasis = UploadBasis());

        public ModalBounds ModalBounds => modalBounds ?? (modalBounds = new ModalBounds(Built, Nodes));

        /// <summary>It is empty for an asset that is free, or not reduced.</summary>
        public static int[] BaseOf(Core.Asset asset) {
            var nodes = new int[asset.GetReduction().PinCount];
            if (nodes.Length > 0) asset.GetBasePins(nodes);
            return nodes;
        }

        /// <summary>Whether a body would be reduced with this base, or not at all.</summary>
        public static bool IsBaseOf(SoftBody body, Source source, Core.Vec3[] nodes, int[] baseNodes) =>
            !source.IsReduced || PinHold.NodesAtStart(body, source.CurrentPose, nodes).SequenceEqual(baseNodes);

        public static Core.Vec3[] NodesOf(Core.Asset asset) {
            using (var cells = asset.GetMesh()) {
                var nodes = new Core.Vec3[cells.GetInfo().PositionCount];
                cells.GetPositions(nodes);
                return nodes;
            }
        }

        /// <summary>The nodes of an asset's hexes, segments or triangles, with `width` for each.</summary>
        public static int[] CornersOf(Core.Asset asset, out int width) {
            using (var cells = asset.GetMesh()) {
                var info = cells.GetInfo();
                width = info.HexCount > 0 ? 8 : info.SegmentCount > 0 ? 2 : 3;
                var corners = new int[width * (width == 8 ? info.HexCount : width == 2 ? info.SegmentCount : info.TriangleCount)];
                if (width == 8) cells.GetHexes(corners);
                else if (width == 2) cells.GetSegments(corners);
                else cells.GetTriangles(corners);
                return corners;
            }
        }

        /// <summary>The middle of each cell of an asset whose nodes are at these places.</summary>
        public static Vector3[] CentersOf(Core.Asset asset, Core.Vec3[] nodes) {
            int[] corners = CornersOf(asset, out int width);
            var sums = new Core.Vec3[corners.Length / width];
            for (int at = 0; at < corners.Length; at++) sums[at / width] += nodes[corners[at]];
            return Array.ConvertAll(sums, sum => (sum / width).ToUnity());
        }

        public bool Fits(SoftBody body, Surface surface, Substance substance) =>
            mesh == surface.Source.Mesh && cooked == surface.Source.Cooked && fingerprint == surface.Fingerprint &&
            Geometry.AreAlike(stretch, surface.Source.Stretch) && IsBaseOf(body, surface.Source, Nodes, baseNodes) &&
            (!surface.Source.IsReduced || isLoaded || variants[0].Key.HasModesOf(substance));

        public Core.Asset MadeOf(Substance substance) {
            foreach (var variant in variants)
                if (variant.Key.Is(substance)) return variant.Value;
            var asset = Built.CreateVariant(substance.ToCore());
            variants.Add(new KeyValuePair<Substance, Core.Asset>(substance, asset));
            if (variants.Count > MostVariants) {
                variants[1].Value.Dispose();
                variants.RemoveAt(1);
            }
            return asset;
        }

        public void Dispose() {
            foreach (var variant in variants) variant.Value.Dispose();
            skinBasis?.Release();
        }

        GraphicsBuffer UploadBasis() {
            int count;
            using (var skin = Built.GetSkin()) count = skin.GetInfo().PositionCount * 3 * (Built.GetReduction().Modes + 1);
            var texels = new Vector4[count];
            Built.GetSkinBasis(MemoryMarshal.Cast<Vector4, float>(new Span<Vector4>(texels)));
            var buffer = new GraphicsBuffer(GraphicsBuffer.Target.Structured, count, 4 * sizeof(float));
            buffer.SetData(texels);
            return buffer;
        }

        Core.Asset Load(SoftBody body, Surface surface) {
            if (cooked == null) return null;
            string fault = "is for another mesh, scale, softness, fibre path, kind of cells or reduction";
            try {
                if (cooked.Fits(surface)) {
                    var asset = Core.Asset.LoadFromMemory(cooked.data);
                    if (IsBaseOf(body, surface.Source, NodesOf(asset), BaseOf(asset))) return asset;
                    asset.Dispose();
                    fault = "was reduced with other pins";
                }
            } catch (Core.SinewException failure) {
                fault = $"cannot be read ({failure.Message})";
            }
            Report.Warning(body, $"the cooked '{cooked.name}' {fault}, so the body is built instead. Cook it again.");
            return null;
        }
    }

    internal sealed class Solids : IDisposable {
        /// <summary>How many are kept with no body, for the next one from a pool or a spawner.</summary>
        const int MostUnused = 8;

        // The most recently taken is last.
        readonly List<Solid> solids = new List<Solid>();

        public Solid Find(SoftBody body, Surface surface, Substance substance) {
            var solid = solids.Find(kept => kept.Fits(body, surface, substance)) ?? new Solid(body, surface, substance);
            solids.Remove(solid);
            for (int index = solids.Count - 1, unused = 1; index >= 0; index--) {
                if (solids[index].Users > 0 || ++unused <= MostUnused) continue;
                solids[index].Dispose();
                solids.RemoveAt(index);
            }
            solids.Add(solid);
            return solid;
        }

        public void Dispose() {
            foreach (var solid in solids) solid.Dispose();
        }
    }
}
