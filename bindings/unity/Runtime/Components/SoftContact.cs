using UnityEngine;

namespace Sinew {
    /// <summary>A soft body's meeting with a collider or with another soft body. The other of those is null.</summary>
    public struct SoftContact {
        public Collider Collider { get; internal set; }
        public SoftBody OtherBody { get; internal set; }

        /// <summary>The centre of pressure, in world space.</summary>
        public Vector3 Point { get; internal set; }

        /// <summary>From the other side into the body.</summary>
        public Vector3 Normal { get; internal set; }

        /// <summary>What the body got in the step that the contact began, in N s.</summary>
        public Vector3 Impulse { get; internal set; }
    }

    /// <summary>Where a ray met a soft body, in world space.</summary>
    public struct SoftHit {
        public SoftBody Body { get; internal set; }
        public Vector3 Point { get; internal set; }
        public Vector3 Normal { get; internal set; }
        public float Distance { get; internal set; }

        /// <summary>It stays on the same material, for a grab or for Sinew.Core.World.GetHandlePosition.</summary>
        public Core.Handle Handle { get; internal set; }
    }
}
