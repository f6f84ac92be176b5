using System;
using UnityEngine;

namespace Sinew {
    /// <summary>A spring between two vertices of a body's mesh.</summary>
    [Serializable]
    public struct SoftSpring {
        [Tooltip("An index into the mesh's vertices. Any of those at one place will do."), Min(0)]
        public int from, to;

        [Tooltip("In N/m."), Min(0)]
        public float stiffness;

        [Tooltip("With no tension, in the mesh's units. Zero is its length in the mesh."), Min(0)]
        public float length;

        public SoftSpring(int from, int to, float stiffness, float length = 0) {
            this.from = from;
            this.to = to;
            this.stiffness = stiffness;
            this.length = length;
        }
    }
}
