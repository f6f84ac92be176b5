// The skins of all the pieces of a torn body, as the parts of one mesh.

using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    internal sealed class TornSkin {
        /// <summary>Each piece's first vertex, and then the count of all.</summary>
        public readonly List<int> Starts = new List<int> { 0 };
        public readonly List<Vector2> Uvs = new List<Vector2>();

        /// <summary>The triangles of each submesh. Inner faces are in the last.</summary>
        public readonly List<List<int>> Parts = new List<List<int>>();

        readonly List<int> partOfTriangle = new List<int>();

        public TornSkin(Mesh whole, Core.World world, List<Core.BodyId> pieces) {
            for (int part = 0; part < whole.subMeshCount; part++) {
                Parts.Add(new List<int>());
                for (int left = whole.GetTriangles(part).Length / 3; left > 0; left--) partOfTriangle.Add(part);
            }
            foreach (var piece in pieces) {
                using (var asset = world.GetAsset(piece)) Add(asset);
                Starts.Add(Uvs.Count);
            }
        }

        void Add(Core.Asset asset) {
            using (var skin = asset.GetSkin()) {
                var info = skin.GetInfo();
                var descent = asset.GetInfo();
                int[] triangles = new int[3 * info.TriangleCount], sources = new int[descent.SourceTriangleCount];
                var uvs = new Vector2[info.PositionCount];
                skin.GetTriangles(triangles);
                asset.GetSourceTriangles(sources);
                if (info.HasUvs) skin.GetUvs(Core.VectorBuffer.Of(uvs, Core.Scalar.F32));
                bool isWhole = descent.SourceNodeCount == 0;
                for (int corner = 0; corner < triangles.Length; corner++) {
                    int own = corner / 3;
                    int part = isWhole ? partOfTriangle[own] : own < sources.Length ? partOfTriangle[sources[own]] : Parts.Count - 1;
                    Parts[part].Add(Uvs.Count + triangles[corner]);
                }
                Uvs.AddRange(uvs);
            }
        }
    }
}
