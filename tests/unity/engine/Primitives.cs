using System.Collections.Generic;

namespace UnityEngine {
    /// <summary>Meshes that are 1 m across, with their triangles clockwise from outside in left-handed axes.</summary>
    public static class Primitives {
        internal static readonly Mesh Cube = Grid(1, false), Sphere = Grid(8, true);

        /// <summary>A cube whose faces are grids, or that blown up to a sphere.</summary>
        public static Mesh Grid(int cells, bool isRound) {
            List<Vector3> vertices = new List<Vector3>(), normals = new List<Vector3>();
            var tangents = new List<Vector4>();
            var uv = new List<Vector2>();
            var triangles = new List<int>();
            for (int face = 0; face < 6; face++) {
                // Seen from outside, u goes to the right and v up.
                Vector3 normal = Vector3.zero, v = Vector3.zero;
                normal[face % 3] = face < 3 ? 1 : -1;
                v[(face + 1) % 3] = 1;
                Vector3 u = Quaternion.LookRotation(-normal, v) * Vector3.right;
                for (int across = 0; across <= cells; across++) {
                    for (int up = 0; up <= cells; up++) {
                        int at = vertices.Count, right = at + cells + 1;
                        if (across < cells && up < cells) triangles.AddRange(new[] { at, at + 1, right + 1, at, right + 1, right });
                        var share = new Vector2((float)across / cells, (float)up / cells);
                        Vector3 point = normal * 0.5f + Snap(u) * (share.x - 0.5f) + v * (share.y - 0.5f);
                        vertices.Add(isRound ? point.normalized * 0.5f : point);
                        normals.Add(isRound ? point.normalized : normal);
                        tangents.Add(new Vector4(u.x, u.y, u.z, -1));
                        uv.Add(share);
                    }
                }
            }
            return new Mesh {
                name = isRound ? "Sphere" : "Cube",
                vertices = vertices.ToArray(),
                normals = normals.ToArray(),
                tangents = tangents.ToArray(),
                uv = uv.ToArray(),
                triangles = triangles.ToArray(),
            };
        }

        static Vector3 Snap(Vector3 axis) => new Vector3((int)(axis.x * 1.5f), (int)(axis.y * 1.5f), (int)(axis.z * 1.5f));
    }
}
