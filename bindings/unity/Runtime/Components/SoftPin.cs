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

        /// <summary>The indices of the nodes that are in the box, if they are placed by a pose.</summary>
        internal int[] Select(Core.Pose pose, Core.Vec3[] nodes) {
            var toBox = Geometry.PoseOf(transform, center).Inverse * pose;
            // A node on a face of the box is inside, however it is rounded.
            Vector3 reach = Geometry.Abs(Vector3.Scale(size, transform.lossyScale)) * 0.5001f;
            var inside = new List<int>();
            for (int node = 0; node < nodes.Length; node++) {
                Vector3 place = Geometry.Abs((toBox * nodes[node]).ToUnity());
                if (place.x <= reach.x && place.y <= reach.y && place.z <= reach.z) inside.Add(node);
            }
            return inside.ToArray();
        }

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
