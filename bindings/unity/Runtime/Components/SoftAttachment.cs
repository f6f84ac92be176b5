using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    /// <summary>Joins a patch of a soft body to a Rigidbody or to another soft body, so that both feel it.</summary>
    [AddComponentMenu("Sinew/Soft Attachment")]
    public sealed class SoftAttachment : MonoBehaviour {
        internal static readonly List<SoftAttachment> Enabled = new List<SoftAttachment>();

        [Tooltip("The body to attach. With none, it is the one on this object or its nearest parent.")]
        public SoftBody body;

        [Tooltip("What it is joined to. Set this or the connected soft body.")]
        public Rigidbody connectedRigidbody;

        public SoftBody connectedSoftBody;

        [Tooltip("Where the two are joined, in local space. This and all below are read when they are joined.")]
        public Vector3 anchor;

        [Tooltip("The nodes this near to the anchor are joined, in m, or else the nearest. One node is a ball joint.")]
        [Min(0)]
        public float radius = 0.1f;

        [Tooltip("In N/m.")]
        public float stiffness = float.PositiveInfinity;

        [Tooltip("The most force that it gives, in N.")]
        public float maxForce = float.PositiveInfinity;

        [Tooltip("Lets the two collide with each other.")]
        public bool enableCollision;

        [NonSerialized] AttachmentLink link;

        /// <summary>Whether the two are joined. That happens in a fixed step, once both are running.</summary>
        public bool IsAttached => link != null && link.IsAlive;

        internal SoftBody Body => body != null ? body : GetComponentInParent<SoftBody>(true);

        internal void Follow(Mirror mirror) => (link ?? (link = new AttachmentLink(this))).Follow(mirror);

        void OnEnable() => Enabled.Add(this);

        void OnDisable() {
            Enabled.Remove(this);
            link?.Release();
            link = null;
        }
    }
}
