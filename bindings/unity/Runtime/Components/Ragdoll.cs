using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    public enum RagdollMode { Animated, Limp, Driven }

    /// <summary>Gives a skeleton capsules and joints, which Sinew moves together with its soft bodies.</summary>
    // It runs early, so that its LateUpdate is after the Animator and before the scripts that follow the bones.
    [AddComponentMenu("Sinew/Ragdoll"), DisallowMultipleComponent, DefaultExecutionOrder(-SinewWorld.Order)]
    public sealed class Ragdoll : MonoBehaviour {
        [Serializable]
        public sealed class Bone {
            [Tooltip("Its origin is the joint to the nearest of its parents that is in the list.")]
            public Transform transform;

            [Tooltip("The other end of its capsule, in local space.")]
            public Vector3 tip;

            [Tooltip("Of its capsule, in m, whatever its scale. With zero it has none, and follows its parent."), Min(0)]
            public float radius = 0.05f;

            [Tooltip("The axis of a hinge, in local space. Zero makes a ball, which twists about the way to its tip.")]
            public Vector3 hinge;

            [Tooltip("The least of that turn from rest, in degrees."), Range(-180, 180)]
            public float minAngle = -30;

            [Tooltip("The most of that turn from rest, in degrees."), Range(-180, 180)]
            public float maxAngle = 30;

            [Tooltip("The most that a ball swings, or that the rod which ends here bends, in degrees."), Range(1, 148)]
            public float swing = 45;
        }

        [Tooltip("Parents come before their children. They are read when it starts, and their pose then is its rest.")]
        public List<Bone> bones = new List<Bone>();

        [Tooltip("The bone at which the spine's rod starts. With none, the spine is jointed. It is read when it starts.")]
        public Transform rodBase;

        [Tooltip("The bone at which the rod ends. Those between get no capsule. It is read when it starts.")]
        public Transform rodTop;

        [Tooltip("Animated follows the bones, whatever is in its way. Limp falls. Driven falls, and pulls each joint " +
            "towards the animation.")]
        public RagdollMode mode;

        [Tooltip("How firmly Driven pulls, in Hz. About 3 is soft, and 10 is firm."), Range(0, 30)]
        public float frequency = 5;

        [NonSerialized] RunningRagdoll running;
        [NonSerialized] string problem;

        /// <summary>Its name in <see cref="SinewWorld.CoreWorld"/>, which is null while it does not run.</summary>
        public Core.RagdollId Id => running?.Id ?? new Core.RagdollId();

        /// <summary>Why it does not run, or null. It tries again when it is next enabled.</summary>
        public string Problem => problem;

        /// <summary>With no failure, it starts again in the next world.</summary>
        internal void Stop(Exception failure) {
            running?.Remove();
            running = null;
            problem = failure?.Message;
            if (failure != null) Report.Error(this, problem);
        }

        void Start() => Begin();

        void FixedUpdate() => Begin();

        void LateUpdate() {
            try {
                running?.Draw();
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Stop(failure);
            }
        }

        void OnDisable() => Stop(null);

        void Begin() {
            if (running != null || problem != null) return;
            try {
                running = new RunningRagdoll(SinewWorld.Current.Open(), this);
            } catch (Exception failure) when (Report.IsRefusal(failure)) {
                Stop(failure);
            }
        }
    }
}
