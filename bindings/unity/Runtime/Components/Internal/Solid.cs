// Bodies of one mesh and size share their cells, and those of one material share a factor too.

using System;
using System.Collections.Generic;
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

        // The first is the one that was built. A body keeps what it needs of any that is dropped.
        readonly List<KeyValuePair<Substance, Core.Asset>> variants = new List<KeyValuePair<Substance, Core.Asset>>();

        public Solid(SoftBody body, Surface surface, Substance substance) {
            mesh = surface.Source.Mesh;
            cooked = surface.Source.Cooked;
            fingerprint = surface.Fingerprint;
            stretch = surface.Source.Stretch;
            var asset = Load(body, surface) ?? surface.Build(substance);
            variants.Add(new KeyValuePair<Substance, Core.Asset>(new Substance(asset.GetMaterial(0)), asset));
            Nodes = NodesOf(asset);
        }

        public Core.Asset Built => variants[0].Value;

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

        public bool Fits(Surface surface) =>
            mesh == surface.Source.Mesh && cooked == surface.Source.Cooked && fingerprint == surface.Fingerprint &&
            Geometry.AreAlike(stretch, surface.Source.Stretch);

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
        }

        Core.Asset Load(SoftBody body, Surface surface) {
            if (cooked == null) return null;
            string fault = "is for another mesh, scale, softness, fibre path or kind of cells";
            try {
                if (cooked.Fits(surface)) return Core.Asset.LoadFromMemory(cooked.data);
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
            var solid = solids.Find(kept => kept.Fits(surface)) ?? new Solid(body, surface, substance);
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
