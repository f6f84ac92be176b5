using System;
using System.Collections.Generic;
using UnityEngine;

namespace Sinew {
    public enum Substeps { One = 1, Two = 2, Four = 4, Eight = 8, Sixteen = 16 }

    /// <summary>
    /// Steps all soft bodies, by Unity's fixed step and gravity. Without an enabled one, the first body makes one
    /// with the defaults.
    /// </summary>
    // It runs late, so that a step has what other scripts did in FixedUpdate, and before Unity's own physics.
    [AddComponentMenu("Sinew/Sinew World"), DisallowMultipleComponent, DefaultExecutionOrder(Order)]
    public sealed class SinewWorld : MonoBehaviour {
        internal const int Order = 10000;

        // OnDisable undoes all that is static, so nothing depends on whether Unity reloads the domain.
        static readonly List<SinewWorld> Enabled = new List<SinewWorld>();

        [Tooltip("How many threads step the bodies. Zero is one per core. It is read when the first body starts.")]
        [Range(0, 64)]
        public int threads = 1;

        [Tooltip("A step is cut into more parts, up to this many, after one that did not converge. " +
            "Each count needs its own factors. It is read when the first body starts.")]
        public Substeps maxSubsteps = Substeps.One;

        [Tooltip("Above zero, a step instead gets as many parts as fit in this much computing, in s, so that runs differ. " +
            "It is read when the first body starts."), Min(0)]
        public float stepBudget;

        [Tooltip("Draws bodies between the last two fixed steps, so that they move smoothly at any frame rate.")]
        public bool interpolate = true;

        [Tooltip("The layers whose colliders and rigidbodies soft bodies meet.")]
        public LayerMask colliderLayers = ~0;

        [Tooltip("Colliders this near to a body are mirrored, in m. It must exceed what they travel in a step."), Min(0)]
        public float searchDistance = 1;

        [Header("Air")]
        [Tooltip("Fills the world with air, which gives drag and lift.")]
        public bool air;

        [Tooltip("The air's velocity, in m/s. It can be animated, and a change wakes every body.")]
        public Vector3 wind;

        [Tooltip("In kg/m³."), Min(0)]
        public float airDensity = 1.2f;

        [SerializeField, HideInInspector] bool isAutomatic;
        [NonSerialized] Simulation simulation;

        /// <summary>The world that bodies run in.</summary>
        public static SinewWorld Current {
            get {
                if (Enabled.Count > 0) return Enabled[0];
                if (!Application.isPlaying) throw new InvalidOperationException("Sinew runs only in Play mode.");
                var holder = new GameObject("Sinew World");
                DontDestroyOnLoad(holder);
                var world = holder.AddComponent<SinewWorld>();
                world.isAutomatic = true;
                return world;
            }
        }

        /// <summary>
        /// For what the components lack, such as grabs. It is disposed when this is disabled. Leave
        /// stepping it and polling its events to this component.
        /// </summary>
        public Core.World CoreWorld => Open().World;

        /// <summary>Finds the first soft body that a ray meets, as it is deformed.</summary>
        public bool Raycast(Ray ray, out SoftHit hit, float maxDistance = float.PositiveInfinity, int layerMask = ~0) {
            hit = new SoftHit();
            if (Live == null) return false;
            var found = simulation.World.CastRay(ray.origin.ToCore(), ray.direction.ToCore(), maxDistance, layerMask);
            if (found.Body.IsNull) return false;
            hit = new SoftHit {
                Body = simulation.Bodies.Find(found.Body),
                Point = found.Point.ToUnity(),
                Normal = found.Normal.ToUnity(),
                Distance = (float)found.Distance,
                Handle = found.Handle,
            };
            return true;
        }

        internal Simulation Open() {
            if (Enabled.Count == 0 || Enabled[0] != this)
                throw new InvalidOperationException($"The Sinew World '{name}' is not SinewWorld.Current.");
            return Live ?? (simulation = new Simulation(this));
        }

        /// <summary>The simulation, or null. One whose world a script has disposed ends here.</summary>
        internal Simulation Live {
            get {
                if (simulation == null || !simulation.World.IsClosed) return simulation;
                Report.Error(this, "a script disposed its CoreWorld, so its bodies start again. Leave that to this component.");
                Close(null);
                return null;
            }
        }

        void OnEnable() {
            if (Enabled.Count > 0 && Enabled[0].isAutomatic) {
                var automatic = Enabled[0];
                automatic.enabled = false;
                Destroy(automatic.gameObject);
            }
            if (Enabled.Count > 0) Report.Warning(this, $"it waits, as the world '{Enabled[0].name}' is enabled too.");
            Enabled.Add(this);
        }

        // Unity calls this before it reloads scripts too, so no thread or callback outlives the domain.
        void OnDisable() {
            Enabled.Remove(this);
            Close(null);
        }

        void FixedUpdate() {
            try {
                Live?.Step();
            } catch (Core.SinewException failure) {
                Close(failure);
            }
        }

        // Not LateUpdate, in which cameras follow what this moves.
        void Update() {
            double sinceStep = (Time.timeAsDouble - Time.fixedTimeAsDouble) / Time.fixedDeltaTime;
            try {
                Live?.Draw(interpolate ? Mathf.Clamp01((float)sinceStep) : 1);
            } catch (Core.SinewException failure) {
                Close(failure);
            }
        }

        void Close(Exception failure) {
            simulation?.Close(failure);
            simulation = null;
        }
    }
}
