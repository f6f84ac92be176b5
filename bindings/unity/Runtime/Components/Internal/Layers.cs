using UnityEngine;

namespace Sinew {
    /// <summary>Unity's layer collision matrix as filters. Each row is read at most once a step.</summary>
    internal sealed class Layers {
        readonly int[] masks = new int[32];
        int known;

        public void Forget() => known = 0;

        public Core.Filter FilterOf(Component component, int excluded = 0) {
            int layer = component.gameObject.layer;
            if ((known & 1 << layer) == 0) {
                known |= 1 << layer;
                masks[layer] = 0;
                for (int other = 0; other < 32; other++)
                    if (!Physics.GetIgnoreLayerCollision(layer, other)) masks[layer] |= 1 << other;
            }
            return new Core.Filter(1 << layer, masks[layer] & ~excluded);
        }

        public static bool AreSame(Core.Filter a, Core.Filter b) => a.Layers == b.Layers && a.Mask == b.Mask;
    }
}
