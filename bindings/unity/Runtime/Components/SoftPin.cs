using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    /// <summary>Holds the nodes of a soft body that are in a box to this transform, whatever force that takes.</summary>
    [AddComponentMenu("Sinew/Soft Pin")]
    public sealed class SoftPin : MonoBehaviour {
        internal static readonly List<SoftPin> Enabled = new List<SoftPin>();

        [Tooltip("The body to hold. With none, it is the one on this object or its nearest parent.")]
        public SoftBody body;

        [Tooltip("The middle of the box, in local space. The box is read when the pin takes hold.")]
        public Vector3 center;

        [Tooltip("The sides of the box, in local space.")]
        public Vector3 size = new Vector3(0.25f, 0.25f, 0.25f);

        [NonSerialized] internal PinHold hold;

        /// <summary>How many nodes it holds.</summary>
        public int NodeCount => hold?.Count ?? 0;

        internal SoftBody Body => body != null ? body : GetComponentInParent<SoftBody>(true);

        /// <summary>The force that it put on the body in the last step, in N.</summary>
        public Vector3 ReadReaction() => NodeCount == 0 ? Vector3.zero : hold.ReadReaction();

        internal int[] Select(Core.Pose pose, Core.Vec3[] nodes) => Geometry.Inside(transform, center, size, pose, nodes);

        internal void Follow() {
            var held = Body;
            // One whose body is destroyed later just lets go.
            if (hold == null && held == null) Report.Error(this, "it has no Body, and there is none on its object or a parent.");
            var running = held != null ? held.running : null;
            if (hold == null || hold.Body != running) {
                hold?.Release();
                hold = new PinHold(this, running);
            }
            hold.Follow();
        }

        void OnEnable() => Enabled.Add(this);

        void OnDisable() {
            Enabled.Remove(this);
            hold?.Release();
            hold = null;
        }
    }
}
