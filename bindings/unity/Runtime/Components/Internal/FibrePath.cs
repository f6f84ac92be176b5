// Gives each cell the direction of the nearest part of a line through the mesh.

using System;
using UnityEngine;

namespace Sinew {
    internal static class FibrePath {
        public static Vector3[] Directions(Vector3[] path, Vector3[] centers) {
            bool isFinite = Array.TrueForAll(path, point => point.sqrMagnitude < float.PositiveInfinity);
            if (!isFinite || Near(path, Vector3.zero).sqrMagnitude == 0)
                throw new SetupException("its Fibre Path needs finite points, of which two differ, or none.");
            return Array.ConvertAll(centers, center => Near(path, center));
        }

        static Vector3 Near(Vector3[] path, Vector3 point) {
            Vector3 best = Vector3.zero;
            float least = float.PositiveInfinity;
            for (int end = 1; end < path.Length; end++) {
                Vector3 along = path[end] - path[end - 1], offset = point - path[end - 1];
                if (along.sqrMagnitude == 0) continue;
                float distance = (offset - along * Mathf.Clamp01(Vector3.Dot(offset, along) / along.sqrMagnitude)).magnitude;
                if (distance >= least) continue;
                least = distance;
                best = along;
            }
            return best;
        }
    }
}
