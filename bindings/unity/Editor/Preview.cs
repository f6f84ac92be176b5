// A body's cells, for its inspector and gizmos. It holds nothing native, so scripts can reload at any time.

using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew.Editing {
    internal sealed class Preview {
        const int MostKept = 16;

        static readonly Dictionary<SoftBody, Preview> Kept = new Dictionary<SoftBody, Preview>();

        /// <summary>Why there are no cells, or null.</summary>
        public readonly string Problem;
        public readonly Core.Vec3[] Nodes = { };

        /// <summary>Two nodes for each edge on the outside.</summary>
        public readonly List<int> Edges = new List<int>();
        public readonly int CellCount;

        /// <summary>Its mass over the default density. A sheet has the default thickness.</summary>
        public readonly double Volume;

        readonly Source source;
        readonly bool isCookedForAnother;

        Preview(SoftBody body) {
            try {
                source = new Source(body);
                var surface = new Surface(source);
                isCookedForAnother = body.cooked != null && !body.cooked.Fits(surface);
                using (var asset = surface.Build(Substance.Default))
                using (var cells = asset.GetMesh()) {
                    Nodes = Solid.NodesOf(asset);
                    int[] corners = Solid.CornersOf(asset, out int width);
                    CellCount = corners.Length / width;
                    Volume = asset.GetInfo().Mass / SoftMaterial.DefaultDensity;
                    if (width == 8) FindEdges(cells);
                    else for (int at = 0; at < corners.Length; at++) Edges.AddRange(new[] { corners[at], corners[at - at % width + (at + 1) % width] });
                }
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Problem = failure.Message;
            }
        }

        public Matrix4x4 MeshToWorld => source?.Matrix ?? Matrix4x4.identity;

        /// <summary>The cells are built again only when what they are built from changes.</summary>
        public static Preview Of(SoftBody body) {
            Preview preview;
            if (Kept.TryGetValue(body, out preview) && preview.source != null && !preview.source.IsOutdated) return preview;
            if (Kept.Count >= MostKept) Forget();
            return Kept[body] = new Preview(body);
        }

        /// <summary>The pins are read each time, as the cells are not built again when those change.</summary>
        public bool IsCookedStale(SoftBody body) =>
            isCookedForAnother || (body.cooked != null && !Solid.IsBaseOf(body, source, Nodes, body.cooked.baseNodes));

        public static void Forget() => Kept.Clear();

        /// <summary>Gives the nodes and the pose that puts them in the world: deformed, if the body is running.</summary>
        public Core.Vec3[] Place(SoftBody body, out Core.Pose pose) {
            pose = Core.Pose.Identity;
            if (body.running != null && !body.running.IsTorn && body.running.PinCounts.Length == Nodes.Length) return body.running.ReadNodes(true);
            if (source != null) pose = source.CurrentPose;
            return Nodes;
        }

        void FindEdges(Core.Mesh cells) {
            var triangles = new int[3 * cells.GetInfo().TriangleCount];
            cells.GetTriangles(triangles);
            for (int corner = 0; corner < triangles.Length; corner++) {
                int first = corner - corner % 3, from = triangles[corner];
                int to = triangles[first + (corner + 1) % 3], across = triangles[first + (corner + 2) % 3];
                // Each edge is in two triangles, once each way. A face's diagonal lies across from a right angle.
                double length = (Nodes[to] - Nodes[from]).Length;
                bool isDiagonal = length > 1.2 * (Nodes[across] - Nodes[from]).Length;
                if (from < to && !isDiagonal) Edges.AddRange(new[] { from, to });
            }
        }
    }
}
