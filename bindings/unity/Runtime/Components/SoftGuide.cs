using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    /// <summary>Makes a roller, a rail or a drive of the nodes of a soft body that are in a box. It has no friction.</summary>
    [AddComponentMenu("Sinew/Soft Guide")]
    public sealed class SoftGuide : MonoBehaviour {
        internal static readonly List<SoftGuide> Enabled = new List<SoftGuide>();

        [Tooltip("The body to guide. With none, it is the one on this object or its nearest parent.")]
        public SoftBody body;

        [Tooltip("The middle of the box, in local space. The box is read when the guide takes hold.")]
        public Vector3 center;

        [Tooltip("The sides of the box, in local space.")]
        public Vector3 size = new Vector3(0.25f, 0.25f, 0.25f);

        [Tooltip("Where the nodes may still move as they like: in the plane across the axis, along the axis, or nowhere.")]
        public Core.Freedom freedom;

        [Tooltip("In world space.")]
        public Vector3 axis = Vector3.up;

        [Tooltip("What the nodes keep in the directions that are not free, in world space and m/s.")]
        public Vector3 velocity;

        [NonSerialized] GuideHold hold;

        /// <summary>How many nodes it guides. It takes none that a pin or another guide has.</summary>
        public int NodeCount => hold?.Count ?? 0;

        internal SoftBody Body => body != null ? body : GetComponentInParent<SoftBody>(true);

        /// <summary>The force that it put on the body in the last step, in N.</summary>
        public Vector3 ReadReaction() => NodeCount == 0 ? Vector3.zero : hold.ReadReaction();

        internal int[] Select(Core.Pose pose, Core.Vec3[] nodes) => Geometry.Inside(transform, center, size, pose, nodes);

        internal void Follow() {
            var held = Body;
            if (hold == null && held == null) Report.Error(this, "it has no Body, and there is none on its object or a parent.");
            var running = held != null ? held.running : null;
            if (hold == null || hold.Body != running) {
                hold?.Release();
                hold = new GuideHold(this, running);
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
