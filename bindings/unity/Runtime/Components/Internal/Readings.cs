// What an engineer reads from a running body. All of it makes garbage.

using UnityEngine;

namespace Sinew {
    internal static class Readings {
        public static SoftCell[] CellsOf(RunningBody body) {
            Vector3[] centers;
            using (var asset = body.World.GetAsset(body.Id)) centers = Solid.CentersOf(asset, body.ReadNodes(true));
            SoftTensor[] strains = new SoftTensor[centers.Length], stresses = new SoftTensor[centers.Length];
            body.World.GetStrains(body.Id, Core.VectorBuffer.Of(strains, Core.Scalar.F32));
            body.World.GetStresses(body.Id, Core.VectorBuffer.Of(stresses, Core.Scalar.F32));
            var cells = new SoftCell[centers.Length];
            for (int at = 0; at < cells.Length; at++)
                cells[at] = new SoftCell { Center = centers[at], Strain = strains[at], Stress = stresses[at] };
            return cells;
        }

        public static Vector3 ReactionOn(RunningBody body, int[] nodes) {
            var forces = new Core.Vec3[body.PinCounts.Length];
            body.World.GetReactions(body.Id, forces);
            var total = new Core.Vec3();
            foreach (int node in nodes) total += forces[node];
            return total.ToUnity();
        }
    }
}
